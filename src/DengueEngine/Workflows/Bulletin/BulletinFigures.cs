using DengueEngine.Figures;

namespace DengueEngine.Workflows;

/// <summary>Figures small enough to read on a phone without zooming.</summary>
internal static class BulletinFigures
{
    /// <summary>The highest chance of an outbreak, or the highest median where no location has a threshold.</summary>
    public static Figure Map(ForecastRequest request, IReadOnlyList<LocationRisk> risks, bool chances)
    {
        var values = risks.ToDictionary(risk => risk.Name, risk => chances ? 100 * risk.Chance : risk.Medians.Max());
        var scale = chances
            ? new ColourScale("Highest chance of an outbreak (%)", 0, 100)
            : new ColourScale($"Highest median (cases a {request.Calendar.Unit})", 0, values.Values.Max());
        var shapes = request.Data.Shapes;
        var figure = new Figure(chartHeight: 420, width: 460);
        figure
            .Add("", "", "")
            .Map(
                request
                    .History.Locations.Where(shapes.ContainsKey)
                    .Select(name => (name, shapes[name], values.GetValueOrDefault(name, double.NaN))),
                scale
            );
        return figure;
    }

    /// <summary>The recent counts and the forecast, over the epidemic channel.</summary>
    public static Figure Fan(ForecastRequest request, LocationRisk risk)
    {
        var (history, calendar) = (request.History, request.Calendar);
        var first = Math.Max(0, history.Periods - (calendar.IsMonthly ? 12 : 26));
        var periods = Enumerable.Range(first, history.Periods + request.Horizon - first).ToArray();
        var channel = periods.Select(period => EpidemicChannel.at(history, risk.Location, period)).ToArray();
        var x = Chart.X(calendar, first, periods.Length);
        double[] Counts(Func<int, bool> shown) =>
            [
                .. periods.Select(period =>
                    shown(period) ? request.Data.Panel.CasesAt(risk.Location, period) : double.NaN
                ),
            ];
        var known = channel.Any(level => level.IsKnown);
        var figure = new Figure(chartHeight: 220, width: 380);
        var chart = figure
            .Add(Title(risk), "", $"Cases a {calendar.Unit}")
            .Band(x, new double[x.Length], [.. channel.Select(level => level.Threshold)], Palette.Grey, opacity: 0.15)
            .Line(
                x,
                [.. channel.Select(level => level.Threshold)],
                Palette.Vermilion,
                known ? "Threshold" : null,
                1.2f
            );
        if (request.Nowcast is { } nowcast)
        {
            NowcastFigures.Estimates(chart, nowcast, risk.Location, first);
        }

        Forecast(chart, x[^request.Horizon..], risk)
            .Points(x, Counts(period => period <= request.Origin), Palette.Observed, "Reported", 4)
            .Points(
                x,
                Counts(period => period > request.Origin),
                Palette.Orange,
                request.ReportingLag > 0 ? "Set aside" : null,
                4
            )
            .LimitY(bottom: 0)
            .DateAxis();
        return figure;
    }

    private static string Title(LocationRisk risk) =>
        Ticks.Shorten(risk.Name) + (risk.HasAlert ? $": {risk.Level}, {BulletinTables.Percent(risk.Chance)}%" : "");

    private static Chart Forecast(Chart chart, double[] x, LocationRisk risk)
    {
        var (forecast, colour) = (risk.Forecast, Palette.Model(risk.Issued.Model));
        return x.Length == 1
            ? chart.Intervals(
                x,
                risk.Medians,
                forecast.Quantile(0.05),
                forecast.Quantile(0.95),
                colour,
                "Median and 90% interval"
            )
            : chart
                .Band(x, forecast.Quantile(0.05), forecast.Quantile(0.95), colour, "90%", 0.2)
                .Band(x, forecast.Quantile(0.25), forecast.Quantile(0.75), colour, "50%", 0.35)
                .Line(x, risk.Medians, colour, "Median");
    }
}
