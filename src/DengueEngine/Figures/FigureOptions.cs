namespace DengueEngine.Figures;

/// <summary>How a report writes its figures. Each is always a PNG, an SVG and a CSV of the plotted numbers.</summary>
public sealed record FigureOptions
{
    /// <summary>Also writes each figure as a PDF, which embeds its fonts.</summary>
    public bool Pdf { get; init; }

    /// <summary>
    /// The printed width in millimetres, such as 85 for a journal's column. By default each has its own.
    /// </summary>
    public double? Millimetres
    {
        get;
        init
        {
            FigureLayout.Check(value);
            field = value;
        }
    }

    internal IEnumerable<string> Formats => FigureRenderer.Formats.Where(format => Pdf || format != "pdf");
}
