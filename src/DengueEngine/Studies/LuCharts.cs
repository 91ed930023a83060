using DengueEngine.Figures;

namespace DengueEngine.Studies;

/// <summary>The chart that both studies by Lu et al. draw.</summary>
internal static class LuCharts
{
    public const string RateLabel = "Biting rate (per week)";

    public static Figure AddBitingRate(
        this Figure figure,
        string title,
        PeriodCalendar calendar,
        CaseCoupling.Coupling coupling
    )
    {
        var rates = coupling.Inversion.Rates;
        figure
            .Add(title, "Date", RateLabel)
            .Line(Chart.X(calendar, 0, rates.Length), rates, Palette.Blue, "Biting rate", 1.3f)
            .HorizontalLine(
                SiSir.steadyBitingRate(coupling.Parameters),
                Palette.Observed,
                "Rate at which cases hold level"
            )
            .LimitY(0)
            .DateAxis();
        return figure;
    }
}
