using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>A table's locations in ordinal order, the rows of each, and their other names.</summary>
internal sealed record Places(string[] Names, int[][] Rows, List<(string Alias, string Name)> Aliases)
{
    /// <summary>Whether the table has no column of locations, and its one location is named after the file.</summary>
    public bool IsUnnamed { get; private init; }

    /// <summary>The larger unit of each location for which the table names one.</summary>
    public Dictionary<string, string> Parents { get; private init; } = [];

    /// <summary><paramref name="times"/> tells two spellings of one place from two places: only the second share a time.</summary>
    public static Places Read(RawTable table, int[] times, ReadContext context)
    {
        if (Choose(table, context) is not { } column)
        {
            return new Places(
                [context.Renamed(table.Stem)],
                [
                    [.. Enumerable.Range(0, table.Rows)],
                ],
                []
            )
            {
                IsUnnamed = true,
            };
        }

        DataLimits.Check(column.Cells.EntryCount, DataLimits.Locations, table.Name, "locations");
        var blank = column.Cells.Map(entry => entry.Length == 0);
        var rows = blank.Contains(true)
            ? Incomplete.Rows(table, column, "location", row => blank[row], _ => false, context)
            : Enumerable.Range(0, table.Rows);
        var written = column.Cells.Entries.Select(entry => context.Renamed(Words.Tidy(Cell.Unguard(entry)))).ToArray();
        var spellings = rows.GroupBy(column.Cells.Code)
            .GroupBy(entry => written[entry.Key])
            .Select(same => (Name: same.Key, Rows: same.SelectMany(entry => entry).Order().ToArray()));
        var places = spellings
            .GroupBy(place => Words.Fold(place.Name).Replace(" ", "", StringComparison.Ordinal))
            .SelectMany(alike => Merge([.. alike], times, table, context))
            .OrderBy(place => place.Name, StringComparer.Ordinal)
            .ToList();

        var twins = table
            .All(Role.Location)
            .Where(other =>
                other.Cells != column.Cells
                && column.Cells.Determines(other.Cells)
                && other.Cells.Determines(column.Cells)
            );
        var named = table.Find("parent") is { } chaps && column.Cells.Determines(chaps.Cells) ? chaps : null;
        var parent = named
            ?? table
                .All(Role.Location)
                .Where(other =>
                    other.Cells.EntryCount > 1
                    && other.Cells.EntryCount < places.Count
                    && column.Cells.Determines(other.Cells)
                )
                .MaxBy(other => other.Cells.EntryCount);
        context.Note(table.Name, $"{column.Quoted} gives the location.");
        return new Places(
            [.. places.Select(place => place.Name)],
            [.. places.Select(place => place.Rows)],
            [.. twins.SelectMany(twin => places.Select(place => (twin.Cells[place.Rows[0]], place.Name)))]
        )
        {
            Parents = parent is null
                ? []
                : places.ToDictionary(place => place.Name, place => parent.Cells[place.Rows[0]]),
        };
    }

    /// <summary>Whether any of these places is one of another file's locations.</summary>
    public bool MatchesAny(NameIndex known) =>
        Names.Concat(Aliases.Select(pair => pair.Alias)).Any(name => known.Find(name) >= 0);

    /// <summary>The position here of each of another file's locations, or -1. The unmatched are reported with their nearest names.</summary>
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
                $"no location of the cases matches {Phrase.Unmatched(spare, lacking)}. --rename OLD=NEW joins two names.";
            Require.that(spare.Count < Names.Length, $"{file}: {message}");
            context.Warn(file, message);
        }
        else if (spare.Count > 0)
        {
            context.Note(file, $"the {what} of {Phrase.Names(spare)} is not needed.");
        }

        return found;
    }

    /// <summary>The finest column, or a code beside it. A name that occurs in two larger units gets that unit after it.</summary>
    private static Column? Choose(RawTable table, ReadContext context)
    {
        var all = table.All(Role.Location);
        var surest = RawTable.Surest(all);
        var columns = surest is [{ Certainty: <= Certainty.Tidy }, ..]
            ? surest
            : all.FindAll(column => column.Cells.Entries.Any(entry => !context.IsMissing(entry)) || all.Count == 1);
        if (columns.Count <= 1)
        {
            return columns.FirstOrDefault();
        }

        var ranked = columns
            .OrderByDescending(column => column.Cells.EntryCount)
            .ThenBy(column => Vocabulary.HasAny("larger", Roles.WordsOf(column.Header)))
            .ThenByDescending(Roles.IsCode)
            .ToList();
        var finest = ranked[0];
        foreach (var larger in ranked.Skip(1).Where(larger => !finest.Cells.Determines(larger.Cells)))
        {
            if (
                Roles.IsCode(finest)
                && finest.Cells.EntryCount > 1
                && columns.Exists(other => other != finest && other.Cells.Determines(finest.Cells))
            )
            {
                continue; // A code whose name is spelt in two ways.
            }

            var sameLevel = Roles
                .WordsOf(larger.Header)
                .Intersect(Roles.WordsOf(finest.Header))
                .Any(word => Vocabulary.Has("location.word", word));
            Require.that(
                larger.Certainty == Certainty.Given || !sameLevel,
                $"{table.Name} has columns of locations that disagree: {finest.Quoted} and {larger.Quoted}. "
                    + "Choose one with --column location=NAME."
            );
            finest = Qualify(finest, larger, table, context);
        }

        return finest;
    }

    private static Column Qualify(Column place, Column larger, RawTable table, ReadContext context)
    {
        var shared = Enumerable
            .Range(0, table.Rows)
            .DistinctBy(row => (place.Cells.Code(row), larger.Cells.Code(row)))
            .Select(row => (Name: place.Cells[row], Within: Words.Key(larger.Cells[row])))
            .Where(pair => pair.Name.Length > 0 && pair.Within.Length > 0)
            .Distinct()
            .CountBy(pair => pair.Name)
            .Where(name => name.Value > 1)
            .Select(name => name.Key)
            .ToHashSet();
        if (shared.Count == 0)
        {
            return place;
        }

        context.Warn(
            table.Name,
            $"{Phrase.Names(shared, most: 5)} in {place.Quoted} occur under more than one {larger.Quoted}, which was added to the name. "
                + "--column location=NAME takes one column alone."
        );
        return place with
        {
            Cells = place.Cells.Pair(larger.Cells, (name, within) =>
                shared.Contains(name) ? $"{name} ({within})" : name
            ),
        };
    }

    /// <summary>
    /// Names that differ in case or spacing are one place, under the commonest spelling. So are those that differ in accents,
    /// unless they share a time.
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
            .GroupBy(place => overlap ? place.Name.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() : "")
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
                        $"{Phrase.Names(same.Select(place => place.Name))} were taken as one location, {Phrase.Quote(name)}."
                    );
                }

                return (name, same.SelectMany(place => place.Rows).Order().ToArray());
            });
    }
}
