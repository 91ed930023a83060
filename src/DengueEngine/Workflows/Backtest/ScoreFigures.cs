using DengueEngine.Experiments;
using DengueEngine.Figures;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>The figures of a backtest.</summary>
internal static class ScoreFigures
{
    private const int MostNamedLocations = 70;

    public static Figure ByHorizon(ScoreBoard board, string unit)
    {
        var colours = Palette.Models(board.Models);
        var figure = new Figure(columns: 2);
        foreach (
            var (title, label, score) in new (string, string, Func<ScoreSummary, double>)[]
            {
                ("(a) On counts", "Mean WIS (cases)", summary => summary.Wis.Total),
                ("(b) On log(1 + cases)", "Mean WIS", summary => summary.LogWis.Total),
            }
        )
        {
            var chart = figure.Add(title, $"Horizon ({unit}s)", label).WholeX().LimitY(0);
            foreach (var model in board.Models)
            {
                var horizons = board.By(model, scored => scored.Horizon).OrderBy(group => group.Key).ToList();
                double[] x = [.. horizons.Select(group => (double)group.Key)],
                    y = [.. horizons.Select(group => score(group.Standing.Summary))];
                chart.Line(x, y, colours[model], model).Points(x, y, colours[model]);
            }
        }

        return figure;
    }

    /// <summary>A row for each location, or a sorted curve where there are too many to name.</summary>
    public static Figure ByLocation(ScoreBoard board, IReadOnlyList<string> locations)
    {
        var colours = Palette.Models(board.Models);
        var named = locations.Count <= MostNamedLocations;
        var label = $"WIS relative to {board.Baseline} (below 1 is better)";
        var figure = new Figure(chartHeight: named ? 110 + 18 * locations.Count : 340);
        var chart = figure
            .Add("", label, named ? "" : "Locations, sorted for each model")
            .LogAxis(horizontal: true)
            .VerticalLine(0, colours[board.Baseline], board.Baseline);
        List<string> rows = [.. locations.Reverse()];
        foreach (var model in board.Models.Where(model => model != board.Baseline))
        {
            var places = board.By(model, scored => scored.Location).ToList();
            double[] x = [.. places.Select(place => Math.Log10(place.Standing.RelativeWis))];
            _ = named
                ? chart.Points(
                    x,
                    [.. places.Select(place => (double)rows.IndexOf(place.Key))],
                    colours[model],
                    model,
                    8
                )
                : chart.Points([.. x.Order()], [.. x.Select((_, rank) => rank + 1.0)], colours[model], model, 3);
        }

        if (named)
        {
            chart.Categories(rows, vertical: true);
        }

        return figure;
    }

    public static Figure Calibration(ScoreBoard board)
    {
        var colours = Palette.Models(board.Models);
        var figure = new Figure(columns: 2, chartHeight: 400);
        var quantiles = figure
            .Add("(a) Quantiles", "Quantile level", "Share of counts below the quantile")
            .Line([0, 1], [0, 1], Palette.Observed, "Calibrated", 1, dashed: true);
        var intervals = figure
            .Add("(b) Central intervals", "Nominal coverage", "Share of counts in the interval")
            .Line([0, 1], [0, 1], Palette.Observed, width: 1, dashed: true);
        foreach (var model in board.Models)
        {
            TaskScore[] scores = [.. board.Of(model).Select(scored => scored.Score)];
            double[] widths = [.. scores[0].Levels.Where(level => level > 0.5).Select(level => 2 * level - 1)];
            quantiles.Line(scores[0].Levels, Comparison.calibration(scores), colours[model], model);
            intervals.Line(widths, [.. widths.Select(new ScoreSummary(scores).Coverage)], colours[model]);
        }

        return figure;
    }

    /// <summary>Each model's forecasts for one location at one horizon, against what was reported.</summary>
    public static Figure Forecasts(Panel panel, IEnumerable<ScoredForecast> scores, string location, int horizon)
    {
        var (calendar, counts) = (panel.Calendar, panel.Cases(panel.IndexOf(location)));
        var models = scores
            .Where(scored => scored.Location == location && scored.Horizon == horizon)
            .GroupBy(scored => scored.Model)
            .ToList();
        var colours = Palette.Models(models.Select(model => model.Key));
        var figure = new Figure(columns: models.Count > 2 ? 2 : 1, chartHeight: 260);
        foreach (var model in models)
        {
            var byTarget = model.ToDictionary(
                scored => calendar.IndexOf(scored.Origin) + horizon,
                scored => scored.Score.Quantiles
            );
            var known = byTarget.Keys.Order().ToList();
            var (first, count) = (known[0], known[^1] - known[0] + 1);

            // Targets without a count were not scored, and leave a gap.
            var spacing = known.Zip(known.Skip(1), (earlier, later) => later - earlier).DefaultIfEmpty(1).Min();
            int[] targets =
            [
                .. Enumerable
                    .Range(first, count)
                    .Where(period => (period - first) % spacing == 0 || byTarget.ContainsKey(period)),
            ];
            double[] x = [.. targets.Select(target => Chart.X(calendar.Start(target)))];
            double[] Each(Func<double[], double> value) =>
                [.. targets.Select(target => byTarget.TryGetValue(target, out var given) ? value(given) : double.NaN)];

            // The 90% interval, or the nearest to it that the forecasts have.
            var (lower, level) = model.First().Score.Levels.Index().MinBy(known => Math.Abs(known.Item - 0.05));
            var actual = counts[first..(first + count)];
            figure
                .Add(Ticks.Shorten(model.Key), "", $"Cases a {calendar.Unit}")
                .Band(x, Each(given => given[lower]), Each(given => given[^(lower + 1)]), colours[model.Key])
                .Line(Chart.X(calendar, first, count), actual, Palette.Observed, "Reported cases", 1)
                .Line(x, Each(QuantileScores.median), colours[model.Key])
                .Key("Median forecast", Palette.Grey, Mark.Line)
                .Key($"{Cell.Short(100 - 200 * level)}% interval", Palette.Grey.WithAlpha(0.25), Mark.Area)
                .LimitY(0, 1.5 * Sample.present([1, .. actual]).Max())
                .DateAxis();
        }

        return figure;
    }
}
