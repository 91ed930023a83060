using System.Globalization;
using DengueEngine.Figures;
using ScottPlot;
using Palette = DengueEngine.Figures.Palette;

namespace DengueEngine.Studies.Colombo;

/// <summary>The figures of the seasonal fits. None of their curves is a forecast.</summary>
internal sealed class ColomboFitFigures(ColomboFit fit)
{
    public const double Per = 100_000;
    private const string InfectedLabel = "Infected per 100,000";
    private const string FitLabel = "Fit to these same weeks";
    private const string BandLabel = "95% credible band";
    private const string BridgedLabel = "Bridged season, not fitted";
    private const int Bins = 40;
    private static readonly Color Colour = Palette.Model("rainfall-sir");

    private readonly PeriodCalendar calendar = fit.Series.Calendar;

    /// <summary>Figure 4.</summary>
    public Figure FirstSeasons()
    {
        var figure = new Figure(columns: 2);
        foreach (var season in fit.Fitted.Take(2))
        {
            var dates = Chart.X(calendar, season.First, season.Fit.States.Length);
            var observed = SeasonalFit.observed(fit.Series.Weeks, season.First, season.Last);
            figure
                .Add($"Season {season.Number}: a = {Cell.Short(Math.Round(season.A!.Mean, 2))}", "Date", InfectedLabel)
                .Points(dates, [.. observed.Select(share => Per * share)], Palette.Observed, "Reported")
                .Line(dates, [.. season.Fit.States.Select(state => Per * state.Infected)], Colour, FitLabel, 2.2f)
                .LimitY(0)
                .DateAxis();
        }

        return figure;
    }

    /// <summary>Figure 5.</summary>
    public Figure Coefficients(IReadOnlyList<FittedSeason> seasons) =>
        Marginals(seasons, "Rainfall coefficient a (per metre of rain a week)", 1, season =>
            (season.Fit.Coefficients, season.A!)
        );

    /// <summary>Figure 9.</summary>
    public Figure Variances(IReadOnlyList<FittedSeason> seasons) =>
        Marginals(seasons, "Error variance (infected per 100,000, squared)", Per * Per, season =>
            (season.Fit.Variances, season.Variance!)
        );

    /// <summary>Figure 6, or with its band Figure 7.</summary>
    public Figure Infected(bool band)
    {
        var figure = new Figure(chartHeight: 400);
        Weekly(
                figure.Add($"Seasonal fits for {Ticks.Shorten(fit.Series.Location)}", "Date", InfectedLabel),
                week => week.Infected,
                Per,
                band
            )
            .Points(
                Dates(),
                [.. fit.Weeks.Select(week => Per * week.Observed)],
                Palette.Observed.WithAlpha(0.6),
                "Reported",
                3
            );
        return figure;
    }

    public Figure Vectors()
    {
        var figure = new Figure(chartHeight: 290);
        Weekly(
            figure.Add("(a) Vector density, z", "", "Vectors per person"),
            week => week.VectorsPerHost,
            1,
            band: true
        );
        Weekly(
            figure.Add("(b) Infected vectors, V", "Date", "Infected per 100,000 vectors"),
            week => week.Vectors,
            Per,
            band: true
        );
        return figure;
    }

    public Figure AgainstPaper()
    {
        double[] Logs(Func<FittedSeason, double> value) => [.. fit.Fitted.Select(season => Math.Log10(value(season)))];
        double[] all = [.. Logs(season => season.A!.Mean), .. Logs(season => fit.PaperRow(season)!.A)];
        double[] ends = [all.Min(), all.Max()];
        var figure = new Figure(chartHeight: 460, width: 620);
        figure
            .Add(
                "Rainfall coefficient by season",
                "The paper's a (municipal area)",
                $"Our a ({Ticks.Shorten(fit.Series.Location)})"
            )
            .Line(ends, ends, Palette.Grey, "1:1", 1.2f, dashed: true)
            .Intervals(
                Logs(season => fit.PaperRow(season)!.A),
                Logs(season => season.A!.Mean),
                Logs(season => season.A!.Lower),
                Logs(season => season.A!.Upper),
                Colour,
                "Posterior mean and 95% credible interval"
            )
            .LogAxis()
            .LogAxis(horizontal: true);
        return figure;
    }

    private double[] Dates() => Chart.X(calendar, fit.Weeks[0].Week, fit.Weeks.Count);

    private Chart Weekly(Chart chart, Func<FittedWeek, Credible> quantity, double scale, bool band)
    {
        double[] Values(Func<Credible, double> part) =>
            [.. fit.Weeks.Select(week => week.Season.Fit.IsFitted ? scale * part(quantity(week)) : double.NaN)];
        var dates = Dates();
        foreach (var season in fit.Seasons.Except(fit.Fitted))
        {
            chart.Shade(
                Chart.X(calendar.Start(season.First)),
                Chart.X(calendar.Start(season.Last)),
                Palette.Grey,
                BridgedLabel
            );
        }

        if (band)
        {
            chart.Band(
                dates,
                Values(estimate => estimate.Lower),
                Values(estimate => estimate.Upper),
                Colour,
                BandLabel,
                0.35
            );
        }

        return chart
            .Line(dates, Values(estimate => estimate.Value), Colour, FitLabel, band ? 1.2f : 1.8f)
            .LimitY(0)
            .DateAxis();
    }

    private Figure Marginals(
        IReadOnlyList<FittedSeason> seasons,
        string label,
        double scale,
        Func<FittedSeason, (double[] Draws, ParameterSummary Summary)> posterior
    )
    {
        var figure = new Figure(columns: 2, chartHeight: 280);
        foreach (var season in seasons)
        {
            var (draws, summary) = posterior(season);
            var ends = Sample.quantiles([0.001, 0.999], draws);
            var width = Math.Max(ends[1] - ends[0], 1e-9 * ends[1]) / Bins;
            var counts = draws
                .CountBy(draw => (int)Math.Floor((draw - ends[0]) / width))
                .Where(bin => bin.Key is >= 0 and < Bins)
                .OrderBy(bin => bin.Key)
                .ToList();
            figure
                .Add(
                    $"Season {season.Number}: {Month(season.First)} to {Month(season.Last)}",
                    label,
                    "Share of draws (%)"
                )
                .Bars(
                    [.. counts.Select(bin => scale * (ends[0] + (bin.Key + 0.5) * width))],
                    [.. counts.Select(bin => 100.0 * bin.Value / draws.Length)],
                    Colour,
                    "Posterior draws",
                    0.9 * scale * width
                )
                .VerticalLine(scale * summary.Mean, Palette.Vermilion, "Mean")
                .VerticalLine(scale * summary.Lower, Palette.Observed, "95% credible interval")
                .VerticalLine(scale * summary.Upper, Palette.Observed)
                .LimitY(0);
        }

        return figure;
    }

    private string Month(int week) => calendar.Start(week).ToString("MMM yyyy", CultureInfo.InvariantCulture);
}
