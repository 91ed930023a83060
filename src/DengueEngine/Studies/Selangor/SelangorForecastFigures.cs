using DengueEngine.Figures;

namespace DengueEngine.Studies.Selangor;

/// <summary>Figures 7 to 12: the forecasts, with the seed that the tables report in bold.</summary>
internal static class SelangorForecastFigures
{
    /// <summary>
    /// When a forecast passes this multiple of the greatest count shown, the axis of cases is logarithmic.
    /// </summary>
    private const int Headroom = 2;

    private const int WeeksBefore = 26;

    /// <summary>
    /// The network's forecasts of the residuals, beside those that the later biting rates and weather gave.
    /// </summary>
    public static Figure Residuals(
        PeriodCalendar calendar,
        Entry entry,
        ClimateRegression.Weather weather,
        double[] rates
    )
    {
        var first = entry.Seeds[0].Stages!;
        double[] residuals =
        [
            .. rates.Zip(ClimateRegression.predict(first.Model, weather), (rate, fitted) => rate - fitted),
        ];
        var figure = new Figure(chartHeight: 380);
        var chart = figure
            .Add("As published", "Date", "Residual biting rate (per week)")
            .Line(Chart.X(calendar, 0, residuals.Length), residuals, Palette.Grey, "Residuals", 1)
            .Line(
                Chart.X(calendar, 0, first.Denoised.Length),
                first.Denoised,
                Palette.Observed,
                "Denoised training weeks",
                1.1f
            );
        AddSeeds(chart, calendar, entry, seed => seed.Stages!.Continued, "Forecast");
        return figure;
    }

    /// <summary>
    /// The entries of one window, a chart each, on one scale. Those in real time show the baselines too.
    /// </summary>
    public static Figure Cases(PeriodCalendar calendar, IReadOnlyList<Entry> entries, IReadOnlyList<Entry> baselines)
    {
        var several = entries.Count > 2;
        var figure = several ? new Figure(columns: 2, chartHeight: 255, width: 1000) : new Figure(chartHeight: 280);
        var window = entries[0].Window;
        var shown = new WeekRange(Math.Max(1, window.First - WeeksBefore), window.Last);
        var (x, ahead) = (
            Chart.X(calendar, shown.First - 1, shown.Count),
            Chart.X(calendar, window.First - 1, window.Whole.Count)
        );
        var observed = entries[0].Observed(shown);
        var greatest = Sample.present([1, .. observed]).Max();
        var drawn = Sample.present([
            .. observed,
            .. entries.Concat(baselines).SelectMany(entry => entry.Seeds).SelectMany(seed => seed.Point),
            .. entries
                .Select(entry => entry.Seeds[0].Distribution)
                .OfType<Forecast>()
                .SelectMany(band => band.Quantile(0.25).Concat(band.Quantile(0.75))),
        ]);
        var highest = Math.Max(greatest, drawn.Max());
        var logarithmic = highest > Headroom * greatest;
        double[] Y(params double[] cases) =>
            logarithmic ? [.. cases.Select(count => Math.Log10(Math.Max(1, count)))] : cases;
        foreach (var (index, entry) in entries.Index())
        {
            var title =
                $"({(char)('a' + index)}) {SelangorForecasts.Letter(entry.Model)}: {entry.Model}, {entry.Protocol}"
                + (entry.MedianMape(window.Parts.First()) is >= 0 and var mape ? $"; MAPE {mape:0}%" : "");
            var chart = figure.Add(
                title,
                index >= entries.Count - figure.Columns ? "Date" : "",
                SelangorDataFigures.CasesLabel + (logarithmic ? " (log)" : "")
            );
            if (entry.Seeds[0].Distribution is { } distribution)
            {
                chart.Band(
                    ahead,
                    Y(distribution.Quantile(0.25)),
                    Y(distribution.Quantile(0.75)),
                    Palette.Grey,
                    "50% interval"
                );
                foreach (var baseline in baselines)
                {
                    chart.Line(
                        ahead,
                        Y(baseline.Seeds[0].Point),
                        Palette.Model(baseline.Model),
                        baseline.Model,
                        1.4f,
                        dashed: true
                    );
                }
            }

            chart.Points(x, Y(observed), Palette.Observed, "Reported cases", several ? 3 : 4);
            AddSeeds(chart, calendar, entry, seed => Y(seed.Point), entry.Model);
            chart.LimitY(logarithmic ? Y(drawn.Min())[0] - 0.1 : 0, Y(1.1 * highest)[0]);
            if (logarithmic)
            {
                chart.LogAxis();
            }
        }

        return figure;
    }

    /// <summary>Each seed's MAPE in the first part of each window.</summary>
    public static Figure Spread(IReadOnlyList<Entry> entries)
    {
        var figure = new Figure(columns: 2, chartHeight: 270, width: 1000);
        foreach (var (index, window) in entries.GroupBy(entry => entry.Window).Index())
        {
            var weeks = window.Key.Parts.First();
            var models = window.Select(entry => entry.Model).Distinct().ToList();
            var chart = figure.Add(
                $"({(char)('a' + index)}) Weeks {weeks.First} to {weeks.Last}",
                "Approach or baseline",
                "MAPE (%)"
            );
            foreach (var entry in window)
            {
                var (published, errors) = (
                    entry.Protocol == Protocol.AsPublished,
                    entry.Errors(weeks, PointErrors.mape)
                );
                var position =
                    models.IndexOf(entry.Model)
                    + (
                        entry.IsBaseline ? 0
                        : published ? -0.12
                        : 0.12
                    );
                chart.Points(
                    [.. errors.Select(_ => position)],
                    [.. errors.Select(Math.Log10)],
                    published ? Palette.Vermilion : Palette.Blue,
                    published ? "A seed, as published" : "Real time, the seeds averaged",
                    6
                );
            }

            chart.Categories([.. models.Select(model => SelangorForecasts.Letter(model) ?? model)]).LogAxis();
        }

        return figure;
    }

    private static void AddSeeds(
        Chart chart,
        PeriodCalendar calendar,
        Entry entry,
        Func<Attempt, double[]> path,
        string label
    )
    {
        var (window, colour) = (entry.Window, Palette.Model(entry.Model));
        var x = Chart.X(calendar, window.First - 1, window.Whole.Count);
        foreach (var seed in entry.Seeds.Except(entry.MedianSeeds))
        {
            chart.Line(x, path(seed), colour.WithAlpha(0.4), width: 1);
        }

        foreach (var seed in entry.MedianSeeds)
        {
            chart.Line(x, path(seed), colour, label, 2);
        }

        if (window.Parts.Count() > 1)
        {
            chart.VerticalLine(
                Chart.X(calendar.End(window.Split - 1)),
                Palette.Observed,
                $"End of week {window.Split}"
            );
        }

        chart.DateAxis();
    }
}
