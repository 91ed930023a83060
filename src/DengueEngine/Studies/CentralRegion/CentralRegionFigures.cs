using DengueEngine.Data;
using DengueEngine.Figures;
using DengueEngine.Workflows;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>The study's figures that the explore command does not draw too.</summary>
internal static class CentralRegionFigures
{
    private const int MostNames = 16;

    public static Figure Population(DataSet data, Panel window)
    {
        var figure = RegionFigures.IsWide(data)
            ? new Figure(chartHeight: 300)
            : new Figure(chartHeight: 620, width: 700);
        var chart = RegionFigures.Map(
            figure,
            data,
            "Population (millions)",
            [.. DesignModule.exposure(window).Select(series => series[^1] / 10)]
        );
        var shapes = window
            .Locations.Where(data.Shapes.ContainsKey)
            .ToDictionary(name => name, name => data.Shapes[name]);

        // On a wide map the places are too small for their names.
        if (shapes.Count <= MostNames && !RegionFigures.IsWide(data))
        {
            var squeeze = ColourCharts.Squeeze(RegionFigures.Extent(data));
            foreach (var (name, shape) in shapes)
            {
                var text = chart.Plot.Add.Text(name, shape.Centroid.X * squeeze, shape.Centroid.Y);
                Chart.Style(text.LabelStyle, Ticks.Shorten(name), 11, bold: false);
                text.LabelAlignment = ScottPlot.Alignment.MiddleCenter;
                text.LabelBackgroundColor = ScottPlot.Colors.White.WithAlpha(0.8);
                text.LabelPadding = 1;
            }
        }

        return figure;
    }

    public static Figure ByYear(Region region)
    {
        var figure = new Figure(chartHeight: 400);
        var chart = OverTheYear(figure, region);
        var calendar = region.Panel.Calendar;
        foreach (
            var (index, year) in Enumerable
                .Range(0, region.Cases.Length)
                .GroupBy(period => StudyYears.YearOf(calendar, period))
                .Index()
        )
        {
            chart.Line(
                [.. year.Select(period => Season(calendar, period))],
                [.. year.Select(period => LogCases(region.Cases[period]))],
                Palette.Series(index),
                Cell.Text(year.Key)
            );
        }

        return figure;
    }

    /// <summary>Tukey's box plots of log counts, whose whiskers reach 1.5 interquartile ranges at most.</summary>
    public static Figure Boxes(Region region)
    {
        var figure = new Figure(chartHeight: 400);
        var chart = OverTheYear(figure, region);
        foreach (
            var season in region
                .Cases.Index()
                .Where(one => !double.IsNaN(one.Item))
                .GroupBy(one => Season(region.Panel.Calendar, one.Index), one => LogCases(one.Item))
        )
        {
            var (x, box) = (season.Key, Sample.quantiles([0.25, 0.5, 0.75], [.. season]));
            var near = season.ToLookup(count => Math.Abs(count - (box[0] + box[2]) / 2) <= 2 * (box[2] - box[0]));
            double[] across = [x - 0.35, x + 0.35];
            chart
                .Line([x, x], [near[true].Min(), near[true].Max()], Palette.Grey, width: 1)
                .Band(across, [box[0], box[0]], [box[2], box[2]], Palette.Sky, "Middle half of the years", opacity: 1)
                .Line(across, [box[1], box[1]], Palette.Observed, "Median")
                .Points([.. near[false].Select(_ => x)], [.. near[false]], Palette.Vermilion, "Outlying year", 4);
        }

        return figure;
    }

    /// <summary>Incidence over the mean of each Niño index in the four weeks before.</summary>
    public static Figure Enso(Region region)
    {
        var width = region.Panel.Calendar.FromWeeks(4);
        return RegionFigures.Series(
            region,
            from name in (string[])["nino4", "nino12"]
            where region.Covariates.ContainsKey(name)
            let values = region.Covariates[name]
            select KeyValuePair.Create(
                name,
                values.Select((_, t) => t < width ? double.NaN : values[(t - width)..t].Average()).ToArray()
            )
        );
    }

    /// <summary>The lower triangle of a scatter-plot matrix.</summary>
    public static Figure Pairs(Region region, IEnumerable<string> covariates)
    {
        var series = covariates
            .Select(name => (Label: RegionFigures.Label(name), Values: region.Covariates[name]))
            .Prepend((Label: region.IncidenceLabel, Values: Logs(region.Incidence)))
            .ToList();
        var side = series.Count - 1;
        var figure = new Figure(side, chartHeight: 195, width: Math.Max(420, 215 * side));
        for (var row = 1; row <= side; row++)
        {
            for (var column = 0; column < side; column++)
            {
                var (x, y) = (series[column], series[row]);
                if (column >= row)
                {
                    var blank = figure.Add("", "", "").Plot;
                    blank.Axes.Frameless();
                    blank.HideGrid();
                    continue;
                }

                var chart = figure
                    .Add("", row == side ? x.Label : " ", column == 0 ? y.Label : "")
                    .Points(x.Values, y.Values, Palette.Blue.WithAlpha(0.45), size: 3);
                if (column == 0)
                {
                    chart.LogAxis(horizontal: true);
                }

                Chart.Style(
                    chart.Plot.Axes.Title.Label,
                    $"r = {Cell.Text(Math.Round(Correlation.pearson(x.Values, y.Values).R, 2))}",
                    12,
                    bold: false
                );
                chart.Plot.Axes.Title.IsVisible = true;
                chart.Plot.Axes.Left.MinimumSize = column == 0 ? 68 : 48;
                chart.Plot.Axes.Right.MinimumSize = 10;
            }
        }

        return figure;
    }

    /// <summary>A chart for each window of the trials, which all have a curve.</summary>
    public static Figure Curves(IEnumerable<WarningTrial> trials, double cutOff)
    {
        var windows = trials.GroupBy(trial => $"{trial.Window}, {trial.Protocol}").ToList();
        var figure = new Figure(windows.Count, chartHeight: 460, width: 480 * windows.Count);
        foreach (var window in windows)
        {
            var none = window.First().Curve[0];
            var chart = figure
                .Add(
                    $"{window.Key}\nOutbreaks in {none.Misses} of {none.Misses + none.CorrectQuiet} counts",
                    "1 − specificity",
                    "Sensitivity"
                )
                .Line([0, 1], [0, 1], Palette.Observed, width: 0.8f, dashed: true)
                .LimitX(-0.02, 1.02)
                .LimitY(-0.02, 1.02);
            foreach (var trial in window)
            {
                var (curve, alerts, colour) = (trial.Curve, trial.At(cutOff), Palette.Model(trial.Model));
                chart
                    .Line(
                        [.. curve.Select(point => 1 - point.Specificity)],
                        [.. curve.Select(point => point.Sensitivity)],
                        colour,
                        trial.Model
                    )
                    .Points([1 - alerts.Specificity], [alerts.Sensitivity], colour, size: 9);
            }
        }

        figure.Charts[^1].Key($"At a cut-off of {Cell.Text(cutOff)}", Palette.Observed, Mark.Point);
        return figure;
    }

    /// <summary>The forecasts against the channel in the four locations with the most cases.</summary>
    public static Figure Channel(Panel panel, WarningTrial trial, double cutOff)
    {
        var figure = new Figure(columns: 2, chartHeight: 280, width: 960);
        var colour = Palette.Model(trial.Model);
        foreach (
            var place in trial
                .Forecasts.GroupBy(one => one.Location)
                .OrderByDescending(place => place.Sum(one => one.Score.Observed))
                .Take(4)
        )
        {
            var latest = place
                .OrderByDescending(one => one.Origin)
                .DistinctBy(one => one.Target)
                .OrderBy(one => one.Target)
                .ToArray();
            var chart = figure.Add(Ticks.Shorten(panel.Locations[place.Key]), "", $"Cases a {panel.Calendar.Unit}");
            foreach (var round in latest.GroupBy(one => one.Origin))
            {
                chart
                    .Band(Days(round), Level(round, 0.025), Level(round, 0.975), colour, $"{trial.Model}, 95% interval")
                    .Line(Days(round), Level(round, 0.5), colour, $"{trial.Model}, median");
            }

            var alerts = latest.Where(one => one.Probability >= cutOff).ToArray();
            var (first, count) = (latest[0].Target, latest[^1].Target - latest[0].Target + 1);
            double[] thresholds =
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(period => EpidemicChannel.at(panel, place.Key, period).Threshold),
            ];
            chart
                .Line(
                    Chart.X(panel.Calendar, first, count),
                    thresholds,
                    Palette.Vermilion,
                    "Five-year mean + 2 SD",
                    1.3f,
                    dashed: true
                )
                .Points(Days(alerts), [.. alerts.Select(one => one.Score.Observed)], Palette.Orange, "Alert raised", 10)
                .Points(Days(latest), [.. latest.Select(one => one.Score.Observed)], Palette.Observed, "Reported", 4)
                .LimitY(0)
                .DateAxis();
        }

        return figure;

        double[] Days(IEnumerable<JudgedForecast> some) =>
            [.. some.Select(one => Chart.X(panel.Calendar.Start(one.Target)))];

        static double[] Level(IEnumerable<JudgedForecast> some, double level) =>
            [.. some.Select(one => one.Score.Quantiles[QuantileLevels.indexOf(level)])];
    }

    private static Chart OverTheYear(Figure figure, Region region) =>
        figure
            .Add(
                "",
                region.Panel.Calendar.IsMonthly ? "Month of the year" : "Week of the year",
                $"Cases a {region.Panel.Calendar.Unit} (log scale)"
            )
            .WholeX()
            .LogAxis();

    /// <summary>A period without cases is drawn at one.</summary>
    private static double LogCases(double cases) => Math.Log10(Math.Max(1, cases));

    /// <summary>A period without cases is left out.</summary>
    private static double[] Logs(double[] incidence) =>
        Array.ConvertAll(incidence, rate => rate > 0 ? Math.Log10(rate) : double.NaN);

    private static double Season(PeriodCalendar calendar, int period) =>
        calendar.IsMonthly ? calendar.Start(period).Month : (calendar.Start(period).AddDays(3).DayOfYear + 6) / 7;
}
