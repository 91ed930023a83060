using DengueEngine.Data;
using DengueEngine.Figures;
using NetTopologySuite.Geometries;

namespace DengueEngine.Workflows;

/// <summary>Pictures of a region's series, lag surfaces and maps.</summary>
internal static class RegionFigures
{
    private const int SurfaceRows = 15;

    /// <summary>A covariate's name for people, with its unit where the name implies one.</summary>
    public static string Label(string covariate) =>
        covariate switch
        {
            CovariateNames.Temperature => "Temperature (°C)",
            CovariateNames.Rainfall => "Rainfall (mm)",
            CovariateNames.Humidity => "Humidity (%)",
            "ozone" => "Ozone",
            "omega" => "Omega (Pa/s)",
            "nino12" => "Niño 1+2 (°C)",
            "nino4" => "Niño 4 (°C)",
            _ => Ticks.Shorten(covariate),
        };

    /// <summary>Incidence, with each of some other series in a chart of its own beneath it.</summary>
    public static Figure Series(Region region, IEnumerable<KeyValuePair<string, double[]>> covariates)
    {
        var figure = new Figure(chartHeight: 190);
        var dates = Chart.X(region.Panel.Calendar, 0, region.Panel.Periods);
        Add(region.IncidenceLabel, region.Incidence, Palette.Observed).LimitY(0);
        foreach (var (name, values) in covariates)
        {
            Add(Label(name), values, Palette.Blue);
        }

        return figure;

        Chart Add(string label, double[] values, ScottPlot.Color colour)
        {
            var chart = figure
                .Add("", "", label)
                .Line(dates, values, colour, width: 1.3f)
                .LimitX(dates[0], dates[^1] + 1)
                .DateAxis();
            chart.Plot.Axes.Left.MinimumSize = 76;
            return chart;
        }
    }

    public static Figure Correlations(Region region, int longest)
    {
        var figure = new Figure();
        var chart = figure
            .Add("", LagLabel(region), "Correlation with incidence")
            .HorizontalLine(0, Palette.Grey)
            .WholeX();
        foreach (var (index, (name, values)) in region.Covariates.Index())
        {
            chart.Line(
                Lags(longest),
                [.. Correlation.byLag(longest, values, region.Incidence).Select(test => test.R)],
                Palette.Series(index),
                Label(name)
            );
        }

        return figure;
    }

    /// <summary>Relative risk by lag and value, between the covariate's 5th and 95th percentiles.</summary>
    public static Figure Surfaces(Region region, IReadOnlyList<(string Name, Dlnm.Surface Surface)> surfaces)
    {
        var figure = ChartEach(surfaces.Count);
        foreach (var (name, surface) in surfaces)
        {
            var (low, high, lags) = (surface.Quantile(0.05), surface.Quantile(0.95), Lags(surface.Longest));
            double[] values =
            [
                .. Enumerable.Range(0, SurfaceRows).Select(row => double.Lerp(low, high, row / (SurfaceRows - 1.0))),
            ];
            var risks = Array.ConvertAll(values, value =>
                Array.ConvertAll(lags, lag => surface.At(value, (int)lag).Ratio)
            );
            var reach = Math.Clamp(risks.Max(row => row.Max(risk => Math.Abs(risk - 1))), 1e-3, 1);
            figure
                .Add("", LagLabel(region), Label(name))
                .Surface(lags, values, risks, new ColourScale("Relative risk", 1 - reach, 1 + reach, diverging: true))
                .Points(
                    [surface.Peak.Lag],
                    [surface.Peak.Exposure],
                    Palette.Observed,
                    "Greatest risk at the 90th percentile",
                    8
                )
                .WholeX();
        }

        return figure;
    }

    public static Figure CumulativeRisks(Region region, IReadOnlyList<(string Name, Dlnm.Surface Surface)> surfaces)
    {
        var figure = ChartEach(surfaces.Count);
        foreach (var (name, surface) in surfaces)
        {
            var lags = Lags(surface.Longest);
            var chart = figure.Add(Label(name), LagLabel(region), "Cumulative risk (log scale)");
            foreach (var (percentile, colour) in Region.LowAndHigh.Zip([Palette.Blue, Palette.Vermilion]))
            {
                var value = surface.Quantile(percentile / 100.0);
                var risks = Array.ConvertAll(lags, lag => surface.Cumulative(value, (int)lag));
                double[] Logs(Func<Dlnm.Risk, double> part) => [.. risks.Select(risk => Math.Log10(part(risk)))];
                chart
                    .Band(lags, Logs(risk => risk.Lower), Logs(risk => risk.Upper), colour)
                    .Line(lags, Logs(risk => risk.Ratio), colour, $"At the {percentile}th percentile");
            }

            chart.HorizontalLine(0, Palette.Grey).LogAxis().WholeX();
        }

        return figure;
    }

    /// <summary>Whether there is anything to draw a map of.</summary>
    public static bool HasMap(DataSet data) =>
        data.Panel.Locations.Count > 1 && data.Panel.Locations.Any(data.Shapes.ContainsKey);

    /// <summary>The box around the locations' shapes, in degrees.</summary>
    public static Envelope Extent(DataSet data) =>
        data
            .Panel.Locations.Where(data.Shapes.ContainsKey)
            .Aggregate(new Envelope(), (box, name) => box.ExpandedBy(data.Shapes[name].EnvelopeInternal));

    public static bool IsWide(DataSet data) => Extent(data) is var box && box.Width > 2 * box.Height;

    /// <summary>
    /// Each location's mean incidence, and its mean of each of the covariates that differ between locations.
    /// </summary>
    public static Figure Maps(DataSet data, Region region, IEnumerable<string> covariates)
    {
        var panel = region.Panel;
        var layers = covariates
            .Where(panel.HasCovariate)
            .Select(name =>
                (Label: Label(name), Means: DesignModule.covariate(panel, name).Select(Sample.mean).ToArray())
            )
            .Where(layer => layer.Means.Max() > layer.Means.Min())
            .Prepend(
                (region.IncidenceLabel, [.. Enumerable.Range(0, panel.Locations.Count).Select(region.MeanIncidence)])
            )
            .ToList();
        var columns =
            IsWide(data) ? 1
            : layers.Count == 4 ? 2
            : Math.Min(3, layers.Count);
        var figure = new Figure(
            columns,
            chartHeight: IsWide(data) ? 300 : 420,
            width: IsWide(data) ? 900 : Math.Max(560, 350 * columns)
        );
        layers.ForEach(layer => Map(figure, data, layer.Item1, layer.Item2));
        return figure;
    }

    /// <summary>Adds a map of a value for each of the data's locations.</summary>
    public static Chart Map(Figure figure, DataSet data, string label, double[] values) =>
        figure.Add("", "", "").Map(label, data, values);

    private static Figure ChartEach(int covariates) =>
        covariates == 1 ? new Figure(width: 560) : new Figure(columns: 2, chartHeight: 290, width: 960);

    private static string LagLabel(Region region) => $"Lag ({region.Panel.Calendar.Unit}s)";

    private static double[] Lags(int longest) => [.. Enumerable.Range(0, longest + 1).Select(lag => (double)lag)];
}
