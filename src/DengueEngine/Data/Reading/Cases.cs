using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>A panel as its tables gave it, with its locations' other names.</summary>
internal sealed record Cases(Panel Panel, List<(string Alias, string Name)> Aliases)
{
    /// <summary>The larger unit of each location for which the tables name one.</summary>
    public IReadOnlyDictionary<string, string> Parents { get; init; } = new Dictionary<string, string>();

    /// <summary>The counts as known at each date, where the tables have snapshots or dates of report.</summary>
    public Vintages? Vintages { get; init; }

    /// <summary>The columns that gave the counts and the locations, as a clause for the user.</summary>
    public string? Basis { get; init; }

    /// <summary>The name in words of each location that goes by a code, where a second column gives one.</summary>
    public Dictionary<string, string> Labels =>
        Aliases
            .Where(pair => IsCode(pair.Name) && !IsCode(pair.Alias))
            .DistinctBy(pair => pair.Name)
            .ToDictionary(pair => pair.Name, pair => Words.Tidy(pair.Alias));

    public NameIndex Index => new(Panel.Locations, Aliases);

    /// <summary>What was known on a date. Without a history of revisions, the periods that had ended by then.</summary>
    public Cases AsOf(DateOnly date, string name, ReadContext context)
    {
        if (Vintages is not null)
        {
            return this with { Panel = Vintages.AsOf(date, Panel), Vintages = Vintages.Through(date) };
        }

        var ended =
            date >= Panel.Calendar.End(Panel.Periods - 1) ? Panel.Periods : Panel.Calendar.IndexOf(date.AddDays(1));
        Require.that(ended > 0, $"{name}: no {Panel.Calendar.Unit} had ended by {Dates.iso(date)}.");
        context.Warn(
            name,
            $"with no snapshots or dates of report, --as-of keeps the {Panel.Calendar.Unit}s that had ended by "
                + $"{Dates.iso(date)}, with counts that may have been revised since."
        );
        return this with { Panel = Panel.Slice(0, ended) };
    }

    private static bool IsCode(string text) =>
        text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
        && (text.Any(char.IsAsciiDigit) || text.Split('-').All(part => part.Length <= 3 && !part.Any(char.IsLower)));
}
