using DengueEngine.Figures;

namespace DengueEngine.Workflows;

/// <summary>The reported and estimated counts, and the delays.</summary>
internal static class NowcastFigures
{
    private const int MostNamedLocations = 5;
    private const int MostDrawnLocations = 60;

    /// <summary>A location's recent reports, under what they should come to.</summary>
    public static Figure Counts(Nowcast nowcast, int location)
    {
        var (reported, calendar) = (nowcast.Reported, nowcast.Reported.Calendar);
        var first = Math.Max(0, reported.Periods - (calendar.IsMonthly ? 18 : 26));
        var x = Chart.X(calendar, first, reported.Periods - first);
        var figure = new Figure(chartHeight: 220, width: 380);
        var chart = figure
            .Add(Ticks.Shorten(reported.Locations[location]), "", $"Cases a {calendar.Unit}")
            .Bars(x, reported.Cases(location)[first..], Palette.Grey, "Reported", 0.8 * 365 / calendar.PeriodsPerYear);
        Estimates(chart, nowcast, location, first);
        chart.LimitY(bottom: 0).DateAxis();
        return figure;
    }

    /// <summary>Adds the median and the 90% interval of each period that is uncertain, from the given one on.</summary>
    private static void Estimates(Chart chart, Nowcast nowcast, int location, int from)
    {
        if (nowcast.Counts(location) is not { } counts)
        {
            return;
        }

        var (low, high) = (counts.Quantile(0.05), counts.Quantile(0.95));
        var first = nowcast.Reported.Periods - counts.Horizon;
        int[] shown = [.. Enumerable.Range(0, counts.Horizon).Where(at => high[at] > low[at] && first + at >= from)];
        double[] Shown(double[] values) => [.. shown.Select(at => values[at])];
        if (shown.Length > 0)
        {
            var x = Shown(Chart.X(nowcast.Reported.Calendar, first, counts.Horizon));
            chart.Intervals(x, Shown(counts.Quantile(0.5)), Shown(low), Shown(high), Palette.Orange, "Nowcast, 90%");
        }
    }

    /// <summary>The share reported by delay. The locations come busiest first, and the first few are named.</summary>
    public static Figure Delays(Nowcast nowcast, IReadOnlyList<int> locations, int delays)
    {
        var figure = new Figure(width: 640);
        var chart = figure
            .Add(
                "",
                $"{(nowcast.Reported.Calendar.IsMonthly ? "Months" : "Weeks")} before the latest",
                "Reported so far (% of the final count)"
            )
            .WholeX()
            .LimitY(bottom: 0);
        double[] x = [.. Enumerable.Range(0, delays).Select(delay => (double)delay)];
        double[] Shares(int location) => [.. x.Select(delay => 100 * nowcast.ShareReported(location, (int)delay))];
        if (nowcast.IsJudged)
        {
            chart.Line(x, Shares(locations[0]), Palette.Blue, "Judged from one export");
            return figure;
        }

        foreach (var (index, location) in locations.Take(MostDrawnLocations).Skip(MostNamedLocations).Index())
        {
            chart.Line(x, Shares(location), Palette.Grey.WithAlpha(0.5), index == 0 ? "Other locations" : null, 1);
        }

        foreach (var (index, location) in locations.Take(MostNamedLocations).Index())
        {
            chart.Line(x, Shares(location), Palette.Series(index), Ticks.Shorten(nowcast.Reported.Locations[location]));
        }

        return figure;
    }
}
