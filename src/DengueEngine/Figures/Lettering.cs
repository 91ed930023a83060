using System.Collections.Concurrent;
using System.Text;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace DengueEngine.Figures;

/// <summary>
/// Sets a line of text in any script. What the figures' own font cannot set letter by letter is shaped in an installed
/// font that has it, and drawn as outlines, so that an SVG or a PDF shows it on a machine without that font.
/// </summary>
internal sealed class Lettering(float size, bool bold = false)
{
    private static readonly ConcurrentDictionary<(string Family, bool Bold), SKTypeface> Faces = [];
    private static readonly ConcurrentDictionary<Rune, string?> Families = [];

    /// <summary>Whether the figures' own font sets all of a text without shaping.</summary>
    public static bool IsPlain(string text) => text.EnumerateRunes().All(IsPlain);

    /// <summary>Whether every letter is in some installed font.</summary>
    public static bool CanSet(string text) =>
        text.EnumerateRunes().All(rune => IsPlain(rune) || Family(rune) is not null);

    public float Width(string text) => Set(null, text, 0, 0, SKColors.Empty);

    /// <summary>Draws from the left end of the baseline.</summary>
    public void Draw(SKCanvas canvas, string text, float x, float y, SKColor colour) => Set(canvas, text, x, y, colour);

    /// <summary>Latin, Greek and Cyrillic need no shaping, and nor do punctuation and symbols.</summary>
    private static bool IsPlain(Rune rune) =>
        rune.IsAscii
        || (rune.Value is < 0x0530 or (>= 0x1E00 and < 0x2C00) and not (0x200C or 0x200D) && Has(Typeface.Name, rune));

    private static bool Has(string family, Rune rune)
    {
        using var font = new SKFont(Face(family, bold: false));
        return font.ContainsGlyph(rune.Value);
    }

    private static SKTypeface Face(string family, bool bold) =>
        Faces.GetOrAdd((family, bold), _ =>
            SKTypeface.FromFamilyName(family, bold ? SKFontStyle.Bold : SKFontStyle.Normal)
        );

    /// <summary>Skia's own search needs fontconfig, which its Linux build lacks. Sans-serif comes first.</summary>
    private static string? Family(Rune rune) =>
        Families.GetOrAdd(rune, _ =>
            SKFontManager.Default.MatchCharacter(rune.Value)?.FamilyName is { } matched && Has(matched, rune)
                ? matched
                : SKFontManager
                    .Default.FontFamilies.Order(StringComparer.Ordinal)
                    .OrderByDescending(family => family.Contains("Sans", StringComparison.Ordinal))
                    .FirstOrDefault(family => Has(family, rune))
        );

    /// <summary>Stretches of one font each; a plain one has no family. Spaces stay inside a script's stretch.</summary>
    private static List<(string? Family, StringBuilder Text)> Runs(string text)
    {
        List<(string? Family, StringBuilder Text)> runs = [];
        Rune[] runes = [.. text.EnumerateRunes()];
        foreach (var (index, rune) in runes.Index())
        {
            var current = runs.Count > 0 ? runs[^1].Family : null;
            var isInnerSpace = Rune.IsWhiteSpace(rune) && index + 1 < runes.Length && !IsPlain(runes[index + 1]);
            var family =
                IsPlain(rune) && !(isInnerSpace && current is not null) ? null
                : current is not null && Has(current, rune) ? current
                : Family(rune);
            if (runs.Count == 0 || family != current)
            {
                runs.Add((family, new StringBuilder()));
            }

            runs[^1].Text.Append(rune.ToString());
        }

        return runs;
    }

    /// <summary>Gives the text's width, and draws it if there is a canvas.</summary>
    private float Set(SKCanvas? canvas, string text, float x, float y, SKColor colour)
    {
        using var paint = new SKPaint { Color = colour, IsAntialias = true };
        var width = 0f;
        foreach (var (family, run) in Runs(text))
        {
            using var font = new SKFont(Face(family ?? Typeface.Name, bold), size) { Subpixel = true };
            if (family is null)
            {
                canvas?.DrawText(run.ToString(), x + width, y, font, paint);
                width += font.MeasureText(run.ToString());
                continue;
            }

            using var shaper = new SKShaper(font.Typeface);
            var shaped = shaper.Shape(run.ToString(), x + width, y, font);
            using var outlines = new SKPath();
            foreach (var (glyph, at) in shaped.Codepoints.Zip(shaped.Points))
            {
                using var outline = font.GetGlyphPath((ushort)glyph) ?? new SKPath();
                outlines.AddPath(outline, at.X, at.Y);
            }

            canvas?.DrawPath(outlines, paint);
            width += shaped.Width;
        }

        return width;
    }
}
