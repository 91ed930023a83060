using System.Net;
using System.Text.RegularExpressions;

namespace DengueEngine.Figures;

/// <summary>Mends the SVG that Skia writes.</summary>
internal static partial class SvgText
{
    /// <summary>
    /// Adds a view box, so that the picture scales, and a fallback font. Renumbers the clip paths, which Skia
    /// counts across the whole process, so that a figure's bytes do not depend on what was drawn before it.
    /// </summary>
    public static string Tidy(string svg, int width, int height)
    {
        var numbers = new Dictionary<string, int>();
        var renumbered = ClipName()
            .Replace(svg, match =>
            {
                numbers.TryAdd(match.Value, numbers.Count);
                return $"clip{numbers[match.Value]}";
            });
        return FontFamily()
            .Replace(renumbered, "$1, sans-serif\"")
            .Replace("<svg ", $"<svg viewBox=\"0 0 {width} {height}\" ", StringComparison.Ordinal);
    }

    /// <summary>Keeps texts that are drawn as outlines in a description, for searching and reading aloud.</summary>
    public static string Described(string svg, IReadOnlyCollection<string> texts)
    {
        var description = string.Concat(string.Join("; ", texts.Distinct()).Where(letter => !char.IsControl(letter)));
        return texts.Count == 0
            ? svg
            : svg.Replace(
                "</svg>",
                $"<desc>{WebUtility.HtmlEncode(description)}</desc></svg>",
                StringComparison.Ordinal
            );
    }

    /// <summary>Gives the picture a printed width, from which its view box gives the height.</summary>
    public static string Sized(string svg, double millimetres) =>
        Size().Replace(svg, $"width=\"{Cell.Text(millimetres)}mm\"", count: 1);

    [GeneratedRegex("width=\"[0-9]+\" height=\"[0-9]+\"")]
    private static partial Regex Size();

    [GeneratedRegex("""(?<=id="|url\(#)cl_[0-9a-f]+""")]
    private static partial Regex ClipName();

    [GeneratedRegex("(font-family=\"[^\"]*)\"")]
    private static partial Regex FontFamily();
}
