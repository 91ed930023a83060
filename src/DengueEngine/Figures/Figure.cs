using ScottPlot;

namespace DengueEngine.Figures;

/// <summary>One or more charts in a grid, with one legend beneath them.</summary>
public sealed class Figure
{
    private readonly List<Chart> charts = [];
    private readonly Dictionary<string, Color> colours = [];

    /// <summary>An empty figure. Its sizes are in CSS pixels, of which five make a millimetre in print.</summary>
    public Figure(int columns = 1, int chartHeight = 340, int width = 900)
    {
        Require.that(
            columns >= 1 && chartHeight >= 1 && width >= columns,
            "A figure needs a column, a height and a width."
        );
        (Columns, ChartHeight, Width) = (columns, chartHeight, width);
    }

    internal int Columns { get; }

    internal int ChartHeight { get; }

    internal int Width { get; }

    internal IReadOnlyList<Chart> Charts => charts;

    /// <summary>Adds a chart in the next free cell, row by row.</summary>
    public Chart Add(string title, string xLabel, string yLabel)
    {
        charts.Add(new Chart(this, title, xLabel, yLabel));
        return charts[^1];
    }

    /// <summary>
    /// Writes the figure as .png, .svg or .pdf, or its plotted numbers as .csv, by the path's ending.
    /// </summary>
    /// <param name="path">The file to write.</param>
    /// <param name="credit">The data's source, for the figure's corner.</param>
    /// <param name="millimetres">The printed width, such as a column's 85. 0 keeps the figure's own.</param>
    public void Save(string path, string credit = "", double millimetres = 0)
    {
        var ending = Path.GetExtension(path).TrimStart('.').ToLowerInvariant();
        if (ending == "csv")
        {
            AtomicFile.Write(path, stream =>
            {
                using var writer = new StreamWriter(stream, leaveOpen: true);
                PlottedNumbers.Tabulate(this).WithColumn("data", credit).WriteCsv(writer);
            });
            return;
        }

        Require.that(
            FigureRenderer.Formats.Contains(ending),
            $"{path}: a figure's file must end in .png, .svg, .pdf or .csv."
        );
        using var renderer = new FigureRenderer(this, credit, millimetres == 0 ? null : millimetres);
        AtomicFile.Write(path, stream => renderer.Write(ending, stream));
    }

    /// <summary>A label's colour, which no other label of this figure has.</summary>
    internal Color ColourOf(string label) =>
        colours.TryGetValue(label, out var colour) ? colour : colours[label] = Palette.Unused(label, colours.Values);
}
