using ScottPlot;
using ScottPlot.TickGenerators;

namespace DengueEngine.Figures;

internal enum Mark
{
    Line,
    Dashes,
    Point,
    Area,
}

internal sealed record LegendEntry(string Label, Color Colour, Mark Mark);

/// <summary>One pair of axes in the engine's style. NaN leaves a gap; a series with a label goes into the legend.</summary>
internal sealed class Chart
{
    private readonly List<LegendEntry> legend = [];
    private readonly List<Action<int>> finishes = [];

    public Chart(string title, string xLabel, string yLabel)
    {
        Plot = new Plot();
        Style(Plot.Axes.Title.Label, title, 14, bold: true);
        Style(Plot.Axes.Bottom.Label, xLabel, 13, bold: false);
        Style(Plot.Axes.Left.Label, yLabel, 13, bold: false);
        Plot.Axes.Title.IsVisible = title.Length > 0;
        foreach (var axis in (IAxis[])[Plot.Axes.Bottom, Plot.Axes.Left])
        {
            axis.TickLabelStyle.FontName = Typeface.Name;
            axis.TickLabelStyle.FontSize = 12;
            axis.MinorTickStyle.Length = 0;
            axis.TickGenerator = new NumericAutomatic
            {
                LabelFormatter = value => Cell.Text(Math.Round(value, 12)),
                MinimumTickSpacing = 28,
            };
        }

        Plot.Axes.Top.FrameLineStyle.Width = 0;
        Plot.Axes.Right.FrameLineStyle.Width = 0;
        Plot.Axes.Left.MinimumSize = yLabel.Length > 0 ? 62 : 0;
        Plot.Axes.Right.MinimumSize = 32;
        Plot.Grid.MajorLineColor = Color.FromHex("#ECECEC");
        Plot.Axes.Margins(0.02, 0.06);
    }

    /// <summary>The ScottPlot plot, for what the methods here do not cover.</summary>
    public Plot Plot { get; }

    /// <summary>Empty pixels between this chart and the next to its right.</summary>
    public int RightPadding { get; set; }

    public IReadOnlyList<LegendEntry> Legend => legend;

    /// <summary>A date's position on an axis of dates.</summary>
    public static double X(DateOnly date) => date.DayNumber;

    /// <summary>The positions of a run of periods on an axis of dates.</summary>
    public static double[] X(PeriodCalendar calendar, int first, int count) =>
        [.. Enumerable.Range(first, count).Select(period => X(calendar.Start(period)))];

    public static void Style(LabelStyle label, string text, float size, bool bold)
    {
        label.Text = text;
        label.FontName = Typeface.Name;
        label.FontSize = size;
        label.Bold = bold;
    }

    public Chart Line(
        double[] x,
        double[] y,
        Color colour,
        string? label = null,
        float width = 1.8f,
        bool dashed = false
    )
    {
        foreach (var run in Runs(y))
        {
            Plot.Add.Plottable(new Stroke([.. x[run].Zip(y[run], Point)], colour, width, dashed));
            if (x[run].Length == 1)
            {
                Points(x[run], y[run], colour, size: 2 * width);
            }
        }

        return Key(label, colour, dashed ? Mark.Dashes : Mark.Line);
    }

    public Chart Points(double[] x, double[] y, Color colour, string? label = null, float size = 5)
    {
        var shown = Enumerable.Range(0, x.Length).Where(i => double.IsFinite(x[i]) && double.IsFinite(y[i])).ToArray();
        if (shown.Length > 0)
        {
            Plot
                .Add.ScatterPoints(shown.Select(i => x[i]).ToArray(), shown.Select(i => y[i]).ToArray(), colour)
                .MarkerSize = size;
        }

        return Key(label, colour, Mark.Point);
    }

    public Chart Band(
        double[] x,
        double[] lower,
        double[] upper,
        Color colour,
        string? label = null,
        double opacity = 0.22
    )
    {
        foreach (var run in Runs([.. lower.Zip(upper, (low, high) => low + high)]))
        {
            Plot.Add.Plottable(
                new Patch(
                    [.. x[run].Zip(lower[run], Point), .. x[run].Zip(upper[run], Point).Reverse()],
                    colour.WithAlpha(opacity)
                )
            );
        }

        return Key(label, colour.WithAlpha(opacity), Mark.Area);
    }

    public Chart Bars(double[] x, double[] y, Color colour, string? label = null, double width = 0.8)
    {
        foreach (var (at, height) in x.Zip(y).Where(bar => double.IsFinite(bar.Second)))
        {
            Plot.Add.Plottable(Patch.Rectangle(at - width / 2, at + width / 2, 0, height, colour));
        }

        return Key(label, colour, Mark.Area);
    }

    /// <summary>A point with a vertical interval at each x.</summary>
    public Chart Intervals(double[] x, double[] y, double[] lower, double[] upper, Color colour, string? label = null)
    {
        for (var i = 0; i < x.Length; i++)
        {
            Line([x[i], x[i]], [lower[i], upper[i]], colour, width: 1.4f);
        }

        return Points(x, y, colour, label, 6);
    }

    public Chart VerticalLine(double x, Color colour, string? label = null)
    {
        Plot.Add.Plottable(
            new Stroke([new(x, double.NegativeInfinity), new(x, double.PositiveInfinity)], colour, 1.2f, dashed: true)
        );
        return Key(label, colour, Mark.Dashes);
    }

    public Chart HorizontalLine(double y, Color colour, string? label = null)
    {
        Plot.Add.Plottable(
            new Stroke([new(double.NegativeInfinity, y), new(double.PositiveInfinity, y)], colour, 1.2f, dashed: true)
        );
        return Key(label, colour, Mark.Dashes);
    }

    /// <summary>Shades the whole height between two positions.</summary>
    public Chart Shade(double from, double to, Color colour, string? label = null)
    {
        Plot.Add.HorizontalSpan(from, to, colour.WithAlpha(0.14)).LineWidth = 0;
        return Key(label, colour.WithAlpha(0.14), Mark.Area);
    }

    /// <summary>Adds an entry to the legend.</summary>
    public Chart Key(string? label, Color colour, Mark mark)
    {
        if (label is not null)
        {
            legend.Add(new LegendEntry(label, colour, mark));
        }

        return this;
    }

    /// <summary>Labels the x axis with dates. Its positions come from <see cref="X(DateOnly)"/>.</summary>
    public Chart DateAxis() =>
        Later(width => Plot.Axes.Bottom.TickGenerator = Ticks.Dates(Plot.Axes.Bottom.Min, Plot.Axes.Bottom.Max, width));

    /// <summary>Labels the x axis with whole numbers alone.</summary>
    public Chart WholeX()
    {
        ((NumericAutomatic)Plot.Axes.Bottom.TickGenerator).IntegerTicksOnly = true;
        return this;
    }

    /// <summary>Labels an axis whose positions are base-10 logarithms with the values that they stand for.</summary>
    public Chart LogAxis(bool horizontal = false) =>
        Later(_ =>
        {
            IAxis axis = horizontal ? Plot.Axes.Bottom : Plot.Axes.Left;
            axis.TickGenerator = Ticks.Logarithms(axis.Min, axis.Max);
        });

    /// <summary>Names the positions 0, 1, 2 and so on of the x axis, or of the y axis.</summary>
    public Chart Categories(IReadOnlyList<string> names, bool vertical = false)
    {
        IAxis axis = vertical ? Plot.Axes.Left : Plot.Axes.Bottom;
        axis.TickGenerator = new NumericManual(
            [.. names.Select((_, index) => (double)index)],
            [.. names.Select(Ticks.Shorten)]
        );
        return Later(_ => axis.Range.Set(-0.6, names.Count - 0.4));
    }

    /// <summary>Fixes either end of the y axis.</summary>
    public Chart LimitY(double? bottom = null, double? top = null) =>
        Later(_ => Plot.Axes.SetLimitsY(bottom ?? Plot.Axes.Left.Min, top ?? Plot.Axes.Left.Max));

    /// <summary>Fixes either end of the x axis. Call it before <see cref="DateAxis"/>.</summary>
    public Chart LimitX(double? left = null, double? right = null) =>
        Later(_ => Plot.Axes.SetLimitsX(left ?? Plot.Axes.Bottom.Min, right ?? Plot.Axes.Bottom.Max));

    /// <summary>Fits the axes to the data, then applies what had to wait for that and for the chart's width.</summary>
    public void Finish(int width)
    {
        Plot.Axes.AutoScale();
        finishes.ForEach(finish => finish(width));
    }

    private Chart Later(Action<int> finish)
    {
        finishes.Add(finish);
        return this;
    }

    private static Coordinates Point(double x, double y) => new(x, y);

    private static IEnumerable<System.Range> Runs(double[] values)
    {
        for (int start = 0, end = 0; start < values.Length; start = ++end)
        {
            while (end < values.Length && double.IsFinite(values[end]))
            {
                end++;
            }

            if (end > start)
            {
                yield return start..end;
            }
        }
    }
}
