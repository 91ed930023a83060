using System.Globalization;

namespace DengueEngine.Reports;

/// <summary>
/// A page's sentences, numbers and dates in one language, from words-LANGUAGE.tsv. A key may have a .week and a .month
/// form. A text with a bar holds the singular and then the plural, and the first value chooses between them.
/// </summary>
internal sealed class Words
{
    private readonly Dictionary<string, string> texts = [];
    private readonly NumberFormatInfo numbers;
    private readonly string[] months;
    private readonly bool isMonthly;

    public Words(string language, bool isMonthly = false)
    {
        if (!Languages.Contains(language))
        {
            throw Spelling.Unknown("language", language, Languages);
        }

        (Language, this.isMonthly) = (language, isMonthly);
        var (own, other) = isMonthly ? (".month", ".week") : (".week", ".month");
        foreach (var (key, text) in Read(language).Where(entry => !entry.Key.EndsWith(other, StringComparison.Ordinal)))
        {
            texts.Add(key.EndsWith(own, StringComparison.Ordinal) ? key[..^own.Length] : key, text);
        }

        months = texts["months"].Split(' ');
        numbers = new() { NumberGroupSeparator = texts["thousands"], NumberDecimalSeparator = texts["decimal"] };
    }

    public static IReadOnlyList<string> Languages { get; } = ["en", "es", "pt"];

    public static Words English { get; } = new("en");

    public string Language { get; }

    /// <summary>A text with its holes filled. A double is written as a whole number.</summary>
    public string this[string key, params object[] values] =>
        string.Format(CultureInfo.InvariantCulture, Template(key, values), args: [.. values.Select(Text)]);

    public static IEnumerable<(string Key, string Text)> Read(string language) =>
        from line in Product.Resource($"words-{language}.tsv").ReplaceLineEndings("\n").Split('\n')
        where line.Length > 0
        let cells = line.Split('\t')
        select (cells[0], cells[1]);

    /// <summary>The same as the indexer, where some values are markup.</summary>
    public Markup Marked(string key, params object[] values) =>
        Markup.Fill(Template(key, values), values.Select(value => value as Markup ?? Markup.Of($"{Text(value)}")));

    /// <summary>A sentence that was written in English. One that is not among ours stays as it is.</summary>
    public string Translate(string english) =>
        English.texts.FirstOrDefault(entry => entry.Value == english).Key is { } key ? texts[key] : english;

    public string Number(double value, int decimals = 0) =>
        double.IsNaN(value) ? "–" : value.ToString($"N{decimals}", numbers);

    /// <summary>A table's cell, with this language's decimal mark.</summary>
    public string Short(object? cell) =>
        cell is double
            ? Cell.Short(cell).Replace(".", numbers.NumberDecimalSeparator, StringComparison.Ordinal)
            : Cell.Short(cell);

    public string Month(DateOnly date) => months[date.Month - 1];

    /// <summary>A day, or for monthly data its month.</summary>
    public string Date(DateOnly date) => $"{(isMonthly ? "" : $"{date.Day} ")}{Month(date)} {date.Year}";

    /// <summary>The first few items, and how many more there are.</summary>
    public string List(IReadOnlyCollection<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" {this["more", items.Count - most]}" : "");

    private string Template(string key, object[] values) =>
        texts[key].Split('|') is [var one, var many] ? (values is [1 or 1.0, ..] ? one : many) : texts[key];

    private string Text(object value) =>
        value switch
        {
            double number => Number(number),
            int count => Number(count),
            DateOnly date => Date(date),
            _ => Cell.Text(value),
        };
}
