namespace DengueEngine.Data.Text;

/// <summary>Parts of messages about files.</summary>
internal static class Phrase
{
    /// <summary>
    /// A user's text in quotation marks, cut short and without characters that would steer a terminal.
    /// </summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(60).Select(letter => char.IsControl(letter) ? ' ' : letter))}"
        + (text.Length > 60 ? "…\"" : "\"");

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Cases(double cases) => $"{Cell.Text(Math.Round(cases, 2))} case{(cases == 1 ? "" : "s")}";

    /// <summary>An option with its value, in quotation marks where a shell needs them.</summary>
    public static string Option(string option, string name, string value) =>
        $"{name}{value}".All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-' or '.')
            ? $"{option} {name}={value}"
            : $"{option} {Quote($"{name}={value}")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List<T>(IReadOnlyCollection<T> items, Func<T, string> describe, int most = 5) =>
        string.Join(", ", items.Take(most).Select(describe))
        + (items.Count > most ? $" and {items.Count - most} more" : "");

    public static string Names(IEnumerable<string> names, int most = 12) => List([.. names], Quote, most);

    public static string Files(IReadOnlyCollection<string> names) =>
        List(names, name => name, most: names.Count > 2 ? 1 : 2);

    public static string Lines(IReadOnlyCollection<int> lines) =>
        $"line{(lines.Count == 1 ? "" : "s")} {List(lines, line => $"{line}")}";

    /// <summary>"the week of 2023-01-07".</summary>
    public static string Periods(PeriodCalendar calendar, IReadOnlyCollection<int> periods) =>
        $"the {calendar.Unit}{(periods.Count == 1 ? "" : "s")} of "
        + $"{List(periods, period => Dates.iso(calendar.Start(period)))}";

    /// <summary>Names that matched nothing, each with the nearest one that was on offer.</summary>
    public static string Unmatched(IReadOnlyCollection<string> names, IReadOnlyCollection<string> offered) =>
        List(
            names,
            name =>
                Quote(name)
                + (Spelling.Nearest(name, offered) is { } nearest ? $" (did you mean {Quote(nearest)}?)" : ""),
            most: 30
        );
}
