using ScottPlot;

namespace DengueEngine.Figures;

/// <summary>The numbers behind one line, band, set of bars or map, as positions on the chart's axes.</summary>
internal sealed record PlottedSeries(string Kind, string? Label, Color Colour, double[] X)
{
    public double[]? Y { get; init; }

    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>What a colour stands for, on a map or a surface.</summary>
    public double[]? Value { get; init; }
}

/// <summary>What a figure shows, as a table in the units of its axes' labels.</summary>
internal static class PlottedNumbers
{
    public static Table Tabulate(Figure figure)
    {
        // A series without a label of its own goes by the legend's entry for its colour.
        var legend = figure.Charts.SelectMany(chart => chart.Legend).ToList();
        string Name(PlottedSeries series) =>
            series.Label
            ?? legend.Find(entry => entry.Colour.Equals(series.Colour))?.Label
            ?? legend.Find(entry => entry.Colour.WithAlpha(1.0).Equals(series.Colour))?.Label
            ?? "";
        static object? Read(double[]? values, int index, Func<double, object> meaning) =>
            values is null || !double.IsFinite(values[index]) ? null : meaning(values[index]);

        var points =
            from chart in figure.Charts.Index()
            from series in chart.Item.Plotted
            let name = Name(series)
            from index in Enumerable.Range(0, series.X.Length)
            select (Number: chart.Index + 1, Chart: chart.Item, Series: series, Name: name, Index: index);
        return Table
            .Of(points)
            .With("chart", point => point.Number)
            .With("title", point => point.Chart.Plot.Axes.Title.Label.Text)
            .With("series", point => point.Name)
            .With("mark", point => point.Series.Kind)
            .With("x", point => Read(point.Series.X, point.Index, point.Chart.MeaningOfX))
            .With("y", point => Read(point.Series.Y, point.Index, point.Chart.MeaningOfY))
            .With("lower", point => Read(point.Series.Lower, point.Index, point.Chart.MeaningOfY))
            .With("upper", point => Read(point.Series.Upper, point.Index, point.Chart.MeaningOfY))
            .With("value", point => Read(point.Series.Value, point.Index, value => value));
    }
}
