using System.Buffers;
using System.Globalization;

namespace DengueEngine.Support;

/// <summary>How a value is written in a table, the same in every locale.</summary>
internal static class Cell
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    /// <summary>For files: ten significant digits, ISO dates, and nothing for a missing value.</summary>
    public static string Text(object? value) =>
        value switch
        {
            null or double.NaN => "",
            double number => (number + 0.0).ToString("G10", CultureInfo.InvariantCulture),
            DateOnly date => Dates.iso(date),
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>For people: about four significant digits.</summary>
    public static string Short(object? value) =>
        value is double number && double.IsFinite(number)
            ? (number + 0.0).ToString(
                Math.Abs(number) switch
                {
                    >= 1000 => "0",
                    >= 1 => "G4",
                    >= 0.001 or 0 => "0.####",
                    _ => "0.##e0",
                },
                CultureInfo.InvariantCulture
            )
            : Text(value);

    /// <summary>The day that YYYY-MM-DD names, or the first of YYYY-MM; null for any other text.</summary>
    public static DateOnly? Date(string text) =>
        DateOnly.TryParseExact(
            text,
            ["yyyy-MM-dd", "yyyy-MM"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var date
        )
            ? date
            : null;

    /// <summary>A CSV field. Text that a spreadsheet would run as a formula gets an apostrophe before it.</summary>
    public static string Csv(object? value) =>
        value is string text ? Quote(IsFormula(text) ? $"'{text}" : text) : Text(value);

    /// <summary>A CSV field for another program, which must get the text unchanged.</summary>
    public static string Quote(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    /// <summary>Takes off the apostrophe that <see cref="Csv"/> adds.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') && IsFormula(text) ? text[1..] : text;

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
