using DengueEngine.Figures;

namespace DengueEngine.Studies.Colombo;

/// <summary>
/// The figures of one model's forecasts, on a log scale because their bands span orders of magnitude.
/// </summary>
internal sealed class ColomboForecastFigures(Panel panel, IReadOnlyList<SeasonEndForecast> forecasts)
{
    private const string CasesLabel = "Cases a week (log scale)";

    /// <summary>Figure 8: ten weeks and a year ahead from one origin, under each protocol.</summary>
    public Figure From(int origin)
    {
        var shown = forecasts.Where(made => made.Origin == origin).ToList();
        var figure = new Figure(columns: 2, chartHeight: 310);
        foreach (var weeks in (int[])[ColomboForecasts.ShortHorizon, ColomboForecasts.Year])
        {
            var first = origin - Math.Max(10, weeks / 2);
            var counts = Sample.present(Counts(first, origin + weeks));
            var top =
                Logs([.. counts, .. shown.SelectMany(made => made.Forecast.Quantile(0.975).Take(weeks))]).Max() + 0.1;
            foreach (var made in shown)
            {
                var chart = figure.Add($"{weeks} weeks ahead, {made.Protocol}", "Date", CasesLabel).LimitY(-0.1, top);
                Draw(chart, [made], weeks, first, origin + weeks)
                    .VerticalLine(Chart.X(panel.Calendar.Start(origin)), Palette.Grey, "Origin");
            }
        }

        return figure;
    }

    /// <summary>The ten-week forecast from every origin.</summary>
    public Figure Short()
    {
        const int Weeks = ColomboForecasts.ShortHorizon;
        var figure = new Figure(chartHeight: 310);
        foreach (var same in forecasts.GroupBy(made => made.Protocol))
        {
            var chart = figure.Add($"{Weeks} weeks ahead from each season's end, {same.Key}", "Date", CasesLabel);
            Draw(chart, same, Weeks, same.Min(made => made.Origin) - Weeks, same.Max(made => made.Origin) + Weeks);
        }

        return figure;
    }

    /// <summary>The infected vectors a year ahead from one origin, beside those that the counts imply.</summary>
    public Figure Vectors(IReadOnlyList<VectorForecast> shown, double[] implied)
    {
        static double[] Rates(IEnumerable<double> shares) =>
            [.. shares.Select(share => Math.Log10(ColomboFitFigures.Per * share))];
        var figure = new Figure(columns: shown.Count, chartHeight: 310);
        var ends = Rates(shown.SelectMany(one => one.Shares).SelectMany(share => new[] { share.Lower, share.Upper }));
        foreach (var (made, shares) in shown)
        {
            var first = made.Origin - ColomboForecasts.Year / 2;
            var known = Rates(implied.Take(first..(made.Origin + shares.Count + 1)));
            var all = Sample.present([.. ends, .. known]);
            var (dates, colour) = (Chart.X(panel.Calendar, made.Origin + 1, shares.Count), Palette.Model(made.Model));
            double[] Part(Func<Credible, double> part) => Rates(shares.Select(part));
            figure
                .Add($"Infected vectors, {made.Protocol}", "Date", "Per 100,000 vectors (log scale)")
                .Band(dates, Part(share => share.Lower), Part(share => share.Upper), colour, "95% band")
                .Line(dates, Part(share => share.Value), colour, "Forecast median")
                .Line(
                    Chart.X(panel.Calendar, first, known.Length),
                    known,
                    Palette.Observed,
                    "Implied by the counts",
                    1.2f
                )
                .VerticalLine(Chart.X(panel.Calendar.Start(made.Origin)), Palette.Grey, "Origin")
                .LimitY(all.Min() - 0.1, all.Max() + 0.1)
                .LogAxis()
                .DateAxis();
        }

        return figure;
    }

    /// <summary>The counts of a run of weeks, which are missing after the data end.</summary>
    private double[] Counts(int first, int last) =>
        [.. Enumerable.Range(first, last - first + 1).Select(week => panel.CasesAt(0, week))];

    /// <summary>Values below one case are drawn at one.</summary>
    private static double[] Logs(IEnumerable<double> counts) =>
        [.. counts.Select(count => Math.Log10(Math.Max(1, count)))];

    private Chart Draw(Chart chart, IEnumerable<SeasonEndForecast> shown, int weeks, int first, int last)
    {
        foreach (var made in shown)
        {
            double[] At(double level) => Logs(made.Forecast.Quantile(level).Take(weeks));
            var (dates, colour) = (Chart.X(panel.Calendar, made.Origin + 1, weeks), Palette.Model(made.Model));
            chart
                .Band(dates, At(0.025), At(0.975), colour, "95% band", 0.18)
                .Band(dates, At(0.25), At(0.75), colour, "50% band", 0.34)
                .Line(dates, At(0.5), colour, "Forecast median");
        }

        var count = last - first + 1;
        var reported = Logs(Counts(first, last));
        return chart
            .Points(Chart.X(panel.Calendar, first, count), reported, Palette.Observed, "Reported", count > 100 ? 3 : 4)
            .LogAxis()
            .DateAxis();
    }
}
