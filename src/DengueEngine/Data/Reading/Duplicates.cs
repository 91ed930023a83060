using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>Several rows for one location and time.</summary>
internal static class Duplicates
{
    /// <summary>Each later row with the first for its location and time.</summary>
    public static List<(int First, int Later, string Place)> Find(Places places, int[] times)
    {
        List<(int First, int Later, string Place)> repeats = [];
        Dictionary<int, int> seen = [];
        foreach (var (name, rows) in places.Names.Zip(places.Rows))
        {
            seen.Clear();
            foreach (var row in rows)
            {
                if (!seen.TryAdd(times[row], row))
                {
                    repeats.Add((seen[times[row]], row, name));
                }
            }
        }

        return repeats;
    }

    /// <summary>Refuses repeats, or does as the user said: drops the later rows, blanks the values, or leaves them to be added.</summary>
    public static Places Settle(
        RawTable table,
        Places places,
        int[] times,
        double[] values,
        Func<int, string> timeOfRow,
        ReadContext context
    )
    {
        if (Find(places, times) is not [_, ..] repeats)
        {
            return places;
        }

        var (first, later, place) = repeats.MinBy(repeat => repeat.Later);
        var choice = context.Options.Duplicates;
        if (choice == DuplicateRows.Refuse)
        {
            var differing = table.Columns.FirstOrDefault(column =>
                column.Role == Role.None && !column.IsMostlyNumbers && column.Cells[first] != column.Cells[later]
            );
            var hint =
                differing is not null
                    ? $" They differ in {differing.Quoted}: --where NAME=VALUE keeps one kind, and --column location=NAME takes them as locations."
                : places.IsUnnamed ? " If a column holds locations, name it with --column location=NAME."
                : "";
            throw new InputException(
                $"{table.Name}, lines {table.Lines[first]} and {table.Lines[later]}: "
                    + $"duplicate rows for {Phrase.Quote(place)} in {timeOfRow(first)}"
                    + (
                        repeats.Count > 1
                            ? $" (all repeats: {table.LinesOf(repeats.Select(repeat => repeat.Later).Order())})."
                            : "."
                    )
                    + " Give --duplicates sum to add them, missing to take the count as unknown, or first to keep the first."
                    + hint
            );
        }

        var done = choice switch
        {
            DuplicateRows.Sum => "added to the first",
            DuplicateRows.First => "left out",
            _ => "made missing",
        };
        context.Warn(
            table.Name,
            $"duplicate rows were {done}: {table.LinesOf(repeats.Select(repeat => repeat.Later).Order())}."
        );
        if (choice == DuplicateRows.Missing)
        {
            repeats.ForEach(repeat => values[repeat.First] = values[repeat.Later] = double.NaN);
        }

        var dropped = choice == DuplicateRows.First ? repeats.Select(repeat => repeat.Later).ToHashSet() : [];
        return places with
        {
            Rows = Array.ConvertAll(places.Rows, rows => Array.FindAll(rows, row => !dropped.Contains(row))),
        };
    }
}
