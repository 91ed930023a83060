using System.Globalization;
using DengueEngine.Data;

namespace DengueEngine.Figures;

/// <summary>
/// One pair of axes in the engine's style. An x may be numbers, dates or the names of categories, and NaN leaves a
/// gap. A label goes into the legend, and has a colour of its own throughout the figure.
/// </summary>
public sealed partial class Chart
{
    private readonly List<string> categories = [];
    private bool logarithmic;

    /// <summary>Puts the y axis on a log scale, on which zeros leave gaps. Call it before adding a series.</summary>
    public Chart OnLogScale()
    {
        Require.that(Plotted.Count == 0, "Call OnLogScale before adding a series to the chart.");
        logarithmic = true;
        return LogAxis();
    }

    /// <summary>Adds a line.</summary>
    public Chart Line<TX>(string label, IEnumerable<TX> x, IEnumerable<double> y) =>
        Add(x, at => Line(at, Heights(y, at), figure.ColourOf(label), label));

    /// <summary>Adds a point at each x.</summary>
    public Chart Points<TX>(string label, IEnumerable<TX> x, IEnumerable<double> y) =>
        Add(x, at => Points(at, Heights(y, at), figure.ColourOf(label), label));

    /// <summary>Adds a bar at each x.</summary>
    public Chart Bars<TX>(string label, IEnumerable<TX> x, IEnumerable<double> y) =>
        Add(x, at => Bars(at, Heights(y, at), figure.ColourOf(label), label, BarShare * LeastStep(at)));

    /// <summary>Shades the range between two curves. A line with the same label has the same colour.</summary>
    public Chart Band<TX>(string label, IEnumerable<TX> x, IEnumerable<double> lower, IEnumerable<double> upper) =>
        Add(x, at => Band(at, Heights(lower, at), Heights(upper, at), figure.ColourOf(label), label));

    /// <summary>Adds a point with a vertical interval at each x.</summary>
    public Chart Intervals<TX>(
        string label,
        IEnumerable<TX> x,
        IEnumerable<double> y,
        IEnumerable<double> lower,
        IEnumerable<double> upper
    ) =>
        Add(x, at =>
            Intervals(at, Heights(y, at), Heights(lower, at), Heights(upper, at), figure.ColourOf(label), label)
        );

    /// <summary>Colours each of the data's outlines by a value, given in the order of the panel's locations.</summary>
    /// <exception cref="InputException">The data have no map.</exception>
    public Chart Map(string label, DataSet data, IEnumerable<double> values)
    {
        var (names, all) = (data.Panel.Locations, values.ToArray());
        Require.that(data.Shapes.Count > 0, $"{data.Name} has no map. Give one with ReadOptions.ShapesFile.");
        Require.that(all.Length == names.Count, $"A map of {names.Count} locations cannot show {all.Length} values.");
        return ColourCharts.Map(
            this,
            from place in names.Zip(all)
            where data.Shapes.ContainsKey(place.First)
            select (place.First, data.Shapes[place.First], place.Second),
            ColourScale.Over(label, all)
        );
    }

    /// <summary>Colours a grid of evenly spaced cells by a function of x and y.</summary>
    public Chart Surface(string label, IEnumerable<double> x, IEnumerable<double> y, Func<double, double, double> value)
    {
        var (across, up) = (x.ToArray(), y.ToArray());
        double[][] values = [.. up.Select(row => Array.ConvertAll(across, column => value(column, row)))];
        var scale = ColourScale.Over(label, [.. values.SelectMany(row => row)]);
        return ColourCharts.Surface(this, across, up, values, scale);
    }

    private static double LeastStep(double[] x)
    {
        var rising = x.Distinct().Order().ToList();
        return rising.Zip(rising.Skip(1), (left, right) => right - left).DefaultIfEmpty(1).Min();
    }

    private Chart Add<TX>(IEnumerable<TX> x, Action<double[]> draw)
    {
        List<object?> given = [.. x.Cast<object?>()];
        draw([.. given.Select(Position)]);
        return given.FirstOrDefault() switch
        {
            DateOnly or DateTime => DateAxis(),
            string => Categories(categories),
            int => WholeX(),
            _ => this,
        };
    }

    private double Position(object? x)
    {
        if (x is string name && !categories.Contains(name))
        {
            categories.Add(name);
        }

        return x switch
        {
            DateOnly date => X(date),
            DateTime moment => X(DateOnly.FromDateTime(moment)),
            string category => categories.IndexOf(category),
            IConvertible number => number.ToDouble(CultureInfo.InvariantCulture),
            _ => throw new InputException(
                $"An x must be a number, a date or a name, not {x?.GetType().Name ?? "null"}."
            ),
        };
    }

    private double[] Heights(IEnumerable<double> y, double[] x)
    {
        double[] heights = [.. logarithmic ? y.Select(value => Math.Log10(value)) : y];
        Require.that(heights.Length == x.Length, $"A series has {x.Length} values of x and {heights.Length} of y.");
        return heights;
    }
}
