using NetTopologySuite.Geometries;
using ScottPlot;
using ScottPlot.TickGenerators;
using Coordinates = ScottPlot.Coordinates;

namespace DengueEngine.Figures;

/// <summary>How values become colours. A diverging scale is white halfway between its ends.</summary>
internal sealed class ColourScale(string label, double least, double most, bool diverging = false) : IHasColorAxis
{
    public static readonly Color Missing = Color.FromHex("#D0D0D0");

    public string Label => label;

    public IColormap Colormap { get; set; } =
        new ScottPlot.Colormaps.CustomInterpolated([
            .. (diverging ? "#2166AC #92C5DE #F7F7F7 #F4A582 #B2182B" : "#FFFFD9 #FEC44F #EC7014 #993404 #4D1A03")
                .Split(' ')
                .Select(Color.FromHex),
        ]);

    /// <summary>A scale from the least of the values to the greatest.</summary>
    public static ColourScale Over(string label, double[] values)
    {
        var known = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        return new ColourScale(label, known.Min(), known.Max());
    }

    public ScottPlot.Range GetRange() => new(least, most > least ? most : least + 1);

    public Color Of(double value) =>
        double.IsNaN(value) ? Missing : Colormap.GetColor(Math.Clamp((value - least) / (GetRange().Max - least), 0, 1));
}

/// <summary>Charts that show a value by colour: maps and surfaces.</summary>
internal static class ColourCharts
{
    /// <summary>Fills each outline by its value. A missing value is grey.</summary>
    public static Chart Map(
        this Chart chart,
        IEnumerable<(string Name, Geometry Shape, double Value)> places,
        ColourScale scale
    )
    {
        var all = places.ToList();
        chart.MeaningOfX = position => all[(int)position].Name;
        chart.Plotted.Add(
            new("map", scale.Label, default, [.. all.Select((_, index) => (double)index)])
            {
                Value = [.. all.Select(place => place.Value)],
            }
        );
        var extent = all.Aggregate(new Envelope(), (box, place) => box.ExpandedBy(place.Shape.EnvelopeInternal));
        var squeeze = Squeeze(extent);
        var detail = Math.Max(extent.Width, extent.Height) / 1500;

        // The largest go first, so that an enclave is drawn over the hole in its neighbour.
        foreach (
            var (part, value) in all.SelectMany(place =>
                    NetTopologySuite
                        .Geometries.Utilities.PolygonExtracter.GetPolygons(place.Shape)
                        .Select(part => (Part: (Polygon)part, place.Value))
                )
                .OrderByDescending(piece => piece.Part.EnvelopeInternal.Area)
        )
        {
            var ring = NetTopologySuite.Simplify.DouglasPeuckerLineSimplifier.Simplify(
                part.ExteriorRing.Coordinates,
                detail
            );
            Coordinates[] outline = [.. ring.Select(point => new Coordinates(point.X * squeeze, point.Y))];
            chart.Plot.Add.Plottable(
                new Patch(outline, scale.Of(value), all.Count > 300 ? 0.1f : 0.6f, Color.FromHex("#555555"))
            );
        }

        foreach (var axis in (IAxis[])[chart.Plot.Axes.Bottom, chart.Plot.Axes.Left])
        {
            axis.TickGenerator = new EmptyTickGenerator();
            axis.FrameLineStyle.Width = 0;
        }

        chart.Plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(chart.Plot.Axes.Bottom, chart.Plot.Axes.Left));
        return chart
            .Key(all.Exists(place => double.IsNaN(place.Value)) ? "No value" : null, ColourScale.Missing, Mark.Area)
            .ColourBar(scale);
    }

    /// <summary>Colours a grid of evenly spaced cells, values[y][x].</summary>
    public static Chart Surface(this Chart chart, double[] x, double[] y, double[][] values, ColourScale scale)
    {
        var (halfWidth, halfHeight) = (HalfStep(x), HalfStep(y));
        for (var row = 0; row < y.Length; row++)
        {
            chart.Plotted.Add(
                new("cell", scale.Label, default, x) { Y = [.. x.Select(_ => y[row])], Value = values[row] }
            );
            for (var column = 0; column < x.Length; column++)
            {
                chart.Plot.Add.Plottable(
                    Patch.Rectangle(
                        x[column] - halfWidth,
                        x[column] + halfWidth,
                        y[row] - halfHeight,
                        y[row] + halfHeight,
                        scale.Of(values[row][column]),
                        0.6f
                    )
                );
            }
        }

        chart.Plot.Axes.Margins(0, 0);
        return chart.ColourBar(scale);
    }

    /// <summary>The factor by which a map of this extent shortens longitudes, to keep its shapes true.</summary>
    public static double Squeeze(Envelope extent) =>
        Math.Cos(double.DegreesToRadians(Math.Clamp(extent.Centre?.Y ?? 0, -80, 80)));

    private static double HalfStep(double[] centres) =>
        centres.Length > 1 ? (centres[^1] - centres[0]) / (centres.Length - 1) / 2 : 0.5;

    private static Chart ColourBar(this Chart chart, ColourScale scale)
    {
        chart.Plot.HideGrid();
        chart.Plot.Axes.Right.MinimumSize = 4;
        var bar = chart.Plot.Add.ColorBar(scale);
        bar.Width = 14;
        bar.MinimumSize = 86;
        chart.RightPadding = 12;
        Chart.Style(bar.LabelStyle, scale.Label, 12, bold: false);
        bar.Axis.TickLabelStyle.FontName = Typeface.Name;
        bar.Axis.MinorTickStyle.Length = 0;
        bar.Axis.TickGenerator = new NumericAutomatic
        {
            LabelFormatter = value => Cell.Text(Math.Round(value, 12)),
            MinimumTickSpacing = 28,
        };
        return chart;
    }
}
