using SkiaSharp;

namespace DengueEngine.Figures;

/// <summary>The sans-serif font of the figures. ScottPlot's own choice is a serif on a bare Linux.</summary>
internal static class Typeface
{
    private static readonly string[] Preferred =
    [
        "DejaVu Sans",
        "Arial",
        "Helvetica",
        "Liberation Sans",
        "Noto Sans",
        "Segoe UI",
    ];

    public static string Name { get; } =
        Preferred.Intersect(SKFontManager.Default.FontFamilies).FirstOrDefault() ?? ScottPlot.Fonts.Default;
}
