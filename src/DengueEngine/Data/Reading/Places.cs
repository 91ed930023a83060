using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>A table's locations in ordinal order, the rows of each, and their other names.</summary>
internal sealed record Places(string[] Names, int[][] Rows, List<(string Alias, string Name)> Aliases)
{
    private const string Unknown = "Unknown";

    /// <summary>The columns that the locations came from; null when the one location is named after the file.</summary>
    public PlaceColumns? Columns { get; private init; }

    public bool IsUnnamed => Columns is null;

    /// <summary>
    /// <paramref name="times"/> tells two spellings of one place from two places: only the second share a time. The
    /// cases of a line list that name no place are kept as a location of their own.
    /// </summary>
    public static Places Read(RawTable table, int[] times, ReadContext context, bool isList = false)
    {
        if (PlaceColumns.Choose(table, isList, context) is not { Place: var column } columns)
        {
            return new Places(
                [context.Renamed(table.Stem)],
                [
                    [.. Enumerable.Range(0, table.Rows)],
                ],
                []
            );
        }

        DataLimits.Check(column.Cells.EntryCount, DataLimits.Locations, table.Name, "locations");
        var cells = isList ? WithUnknown(column, context) : column.Cells;
        if (cells.Has(""))
        {
            Incomplete.Rows(table, column, "location", row => cells[row].Length == 0, _ => false, context);
        }

        var spellings = cells
            .Entries.Zip(cells.RowsOfEntries())
            .Where(entry => entry.First.Length > 0)
            .GroupBy(entry => context.Renamed(Words.Tidy(Cell.Unguard(entry.First))), entry => entry.Second)
            .Select(same => (Name: same.Key, Rows: InOrder([.. same])));
        var places = spellings
            .GroupBy(place => PlaceCodes.Split(place.Name)?.Code ?? Words.Fold(Bare(place.Name)))
            .SelectMany(alike => Merge([.. alike], times, table, context))
            .OrderBy(place => place.Name, StringComparer.Ordinal)
            .ToList();

        var twins = table
            .All(Role.Location)
            .Where(other => other.Cells != cells && cells.Determines(other.Cells) && other.Cells.Determines(cells))
            .SelectMany(twin => places.Select(place => (twin.Cells[place.Rows[0]], place.Name)));
        var halves = places.SelectMany(place =>
            PlaceCodes.Split(place.Name) is var (code, name) ? new[] { (code, place.Name), (name, place.Name) } : []
        );
        context.Note(table.Name, $"{column.Quoted} gives the location.");
        return new Places(
            [.. places.Select(place => place.Name)],
            [.. places.Select(place => place.Rows)],
            [.. twins, .. halves]
        )
        {
            Columns = columns,
        };
    }

    /// <summary>The nearest larger unit of each location: from a column, or else from the location's code.</summary>
    public Dictionary<string, string> Parents(ReadContext context)
    {
        var units = (Columns?.Larger ?? [])
            .Select(larger =>
                Names
                    .Zip(Rows, (name, rows) => (Name: name, Parent: Words.Tidy(Cell.Unguard(larger.Cells[rows[^1]]))))
                    .Where(place => !context.IsMissing(place.Parent))
                    .ToDictionary()
            )
            .Append(Columns?.Place.Says("town") == true ? PlaceCodes.BrazilianStates(Names) : []);
        bool AreRegions(Dictionary<string, string> parents) =>
            parents.Values.Distinct().Count() is > 1 and var count && count < Names.Length;
        return Columns?.Larger is [{ Role: Role.Parent }, ..] ? units.First() : units.FirstOrDefault(AreRegions) ?? [];
    }

    /// <summary>Whether any of these places is one of another file's locations.</summary>
    public bool MatchesAny(NameIndex known) =>
        Names.Concat(Aliases.Select(pair => pair.Alias)).Any(name => known.Find(name) >= 0);

    /// <summary>
    /// The position here of each of another file's locations, or -1. The unmatched are reported with their nearest
    /// names.
    /// </summary>
    public int[] MatchTo(NameIndex known, string file, string what, ReadContext context)
    {
        var aliases = Aliases.ToLookup(pair => pair.Name, pair => pair.Alias);
        var found = Array.ConvertAll(Names, name =>
            aliases[name].Prepend(name).Select(known.Find).FirstOrDefault(position => position >= 0, -1)
        );
        var lacking = known
            .Names.Except(found.Where(position => position >= 0).Select(position => known.Names[position]))
            .ToList();
        var spare = Names.Where((_, place) => found[place] < 0).ToList();
        if (spare.Count > 0 && lacking.Count > 0)
        {
            var message =
                $"no location of the cases matches {Phrase.Unmatched(spare, lacking)}. "
                + "--rename OLD=NEW joins two names.";
            Require.that(spare.Count < Names.Length, $"{file}: {message}");
            context.Warn(file, message);
        }
        else if (spare.Count > 0)
        {
            context.Note(file, $"the {what} of {Phrase.Names(spare)} is not needed.");
        }

        return found;
    }

    private static int[] InOrder(List<int[]> parts) =>
        parts is [var only] ? only : [.. parts.SelectMany(part => part).Order()];

    /// <summary>A name without its spaces, and without a stray mark at its end.</summary>
    public static string Bare(string name) =>
        name.Replace(" ", "", StringComparison.Ordinal).TrimEnd('.', ',', ';', '*');

    /// <summary>Among two-letter codes, NA and SD are places like any other.</summary>
    private static TextCells WithUnknown(Column column, ReadContext context)
    {
        var areCodes = column.Cells.Entries.All(entry => entry.Length <= 2) && !column.IsMostlyNumbers;
        var unknown = context.Options.SkipIncomplete ? "" : Unknown;
        bool Lacks(string entry) => entry.Length == 0 || (!areCodes && context.IsMissing(entry));
        return column.Cells.Entries.Any(Lacks)
            ? column.Cells.Rewrite(entry => Lacks(entry) ? unknown : entry)
            : column.Cells;
    }

    /// <summary>
    /// Names that differ in case or spacing are one place, under the commonest spelling. So are those that differ in
    /// accents, or follow one code, unless they share a time.
    /// </summary>
    private static IEnumerable<(string Name, int[] Rows)> Merge(
        List<(string Name, int[] Rows)> alike,
        int[] times,
        RawTable table,
        ReadContext context
    )
    {
        if (alike.Count == 1)
        {
            return alike;
        }

        var overlap = alike
            .SelectMany(place => place.Rows.Select(row => times[row]).Distinct())
            .CountBy(time => time)
            .Any(time => time.Value > 1);
        return alike
            .GroupBy(place => overlap ? Bare(place.Name).ToUpperInvariant() : "")
            .Select(same =>
            {
                var name = same.OrderByDescending(place => place.Rows.Length)
                    .ThenBy(place => place.Name.Count(char.IsUpper) == place.Name.Count(char.IsLetter))
                    .ThenBy(place => place.Name, StringComparer.Ordinal)
                    .First()
                    .Name;
                if (same.Count() > 1)
                {
                    context.Warn(
                        table.Name,
                        $"{Phrase.Names(same.Select(place => place.Name))} were taken as one location, "
                            + $"{Phrase.Quote(name)}."
                    );
                }

                return (name, InOrder([.. same.Select(place => place.Rows)]));
            });
    }
}
