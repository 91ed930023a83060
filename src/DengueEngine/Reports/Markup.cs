using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace DengueEngine.Reports;

/// <summary>HTML or SVG, written as an interpolated string. Every text in its holes is escaped.</summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength, int formattedCount)
{
    private readonly StringBuilder text = new(literalLength + 8 * formattedCount);

    public static Markup Empty => new(0, 0);

    public static Markup Of(Markup markup) => markup;

    /// <summary>A text with holes {0}, {1} and so on, which are filled with markup.</summary>
    public static Markup Fill(string template, IEnumerable<Markup> parts)
    {
        var filled = Empty;
        filled.text.AppendFormat(CultureInfo.InvariantCulture, Escape(template), args: [.. parts]);
        return filled;
    }

    public void AppendLiteral(string literal) => text.Append(literal);

    public void AppendFormatted(string? value) => text.Append(Escape(value ?? ""));

    public void AppendFormatted(int value) => text.Append(CultureInfo.InvariantCulture, $"{value}");

    public void AppendFormatted(Markup? part) => text.Append(part?.text);

    public void AppendFormatted(IEnumerable<Markup> parts)
    {
        foreach (var part in parts)
        {
            text.Append(part.text);
        }
    }

    public override string ToString() => text.ToString();

    /// <summary>XML has no way to hold a control character, so one becomes a space.</summary>
    private static string Escape(string value) =>
        WebUtility.HtmlEncode(
            value.Any(char.IsControl)
                ? string.Concat(value.Select(letter => char.IsControl(letter) ? ' ' : letter))
                : value
        );
}
