using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>Rows that are parts of one count: groups of age or sex, or places within the chosen level.</summary>
internal static class Groups
{
    private const int MostDiseases = 200;

    /// <summary>The columns that split a location's count into parts.</summary>
    public static List<Column> Of(RawTable table, Places places) =>
        [
            .. table.Columns.Where(column =>
                column.Role == Role.Group
                || (
                    column is { Role: Role.None, Certainty: not Certainty.Given, Cells.EntryCount: > 1 }
                    && column.Says("stratum")
                )
            ),
            .. places.Columns?.Others ?? [],
        ];

    /// <summary>Refuses a table that has other diseases beside dengue, which must never be added to it.</summary>
    public static void RequireOneDisease(RawTable table)
    {
        static bool Names(string list, string entry) => Vocabulary.HasAny(list, Words.Split(entry));
        foreach (
            var column in table.Columns.Where(column =>
                column.Certainty != Certainty.Given && column.Cells.EntryCount <= MostDiseases
            )
        )
        {
            var dengue = column.Cells.Entries.Where(entry => Names("dengue", entry)).ToList();
            var others = column.Cells.Entries.Except(dengue).Where(entry => Names("disease", entry)).ToList();
            if (dengue.Count > 0 && others.Count > 0)
            {
                var value = dengue is [var only]
                    ? only
                    : $"*{Words.Split(dengue[0]).First(word => Vocabulary.Has("dengue", word))}*";
                throw new InputException(
                    $"{table.Name} has other diseases beside dengue in {column.Quoted}: "
                        + $"{Phrase.Names(others, most: 5)}. "
                        + $"Keep dengue alone with {Phrase.Option("--where", column.Header, value)}."
                );
            }
        }
    }

    /// <summary>The rows to add up. Where a time has a row for all groups together, that row stands for them.</summary>
    public static Places WithoutOverlap(
        RawTable table,
        Places places,
        List<Column> groups,
        int[] times,
        double[] counts,
        ReadContext context
    )
    {
        var totals = groups.ConvertAll(column =>
        {
            var sum = SumOfOthers(column.Cells, places, times, counts);
            return column.Cells.Map(entry => entry == sum || Vocabulary.IsTotal(entry));
        });
        int Depth(int row) => totals.Count(column => column[row]);

        // A row that names no part, or the location itself, is the whole if it is the sum of the rest.
        bool IsWhole(int row, string place, int[] rows) =>
            2 * counts[row] == rows.Sum(other => counts[other])
            && (rows.Length > 2 || counts[row] > 2)
            && groups.Exists(column => context.IsMissing(column.Cells[row]) || Words.Same(column.Cells[row], place));
        var (stated, parts) = (0.0, 0.0);
        IEnumerable<int> Keep(int[] rows, string place)
        {
            var depth = rows.Max(Depth);
            var kept =
                depth > 0
                    ? Array.FindAll(rows, row => Depth(row) == depth)
                    : [.. rows.Where(row => IsWhole(row, place, rows)).Take(1)];
            if (depth > 0 && rows.Any(row => Depth(row) == 0))
            {
                stated += Subtotals.Sum([.. kept.Select(row => counts[row])]);
                parts += Subtotals.Sum([.. rows.Where(row => Depth(row) == 0).Select(row => counts[row])]);
            }

            return kept.Length > 0 ? kept : rows;
        }

        int[][] kept =
        [
            .. places.Rows.Zip(places.Names, (rows, place) =>
                rows.GroupBy(row => times[row]).SelectMany(same => Keep([.. same], place)).Order().ToArray()
            ),
        ];
        var names = Phrase.List(groups, column => column.Quoted);
        context.Warn(
            table.Name,
            stated == 0 ? $"rows that differ in {names} were added up."
                : stated == parts
                    ? $"the rows for all of {names} together were taken, and the other rows add up to them."
                : $"the rows for all of {names} together were taken: {Phrase.Cases(stated)}, "
                    + $"where the other rows add up to {Cell.Text(parts)}."
        );
        return places with { Rows = kept };
    }

    /// <summary>The group that in nine of ten times has half of all cases, whatever it is called; or null.</summary>
    private static string? SumOfOthers(TextCells groups, Places places, int[] times, double[] counts)
    {
        const int Fewest = 3;
        double Cases(IEnumerable<int> rows) => Subtotals.Sum([.. rows.Select(row => counts[row])]);
        var largest = groups.RowsOfEntries().Index().MaxBy(entry => Cases(entry.Item)).Index;
        var halves = places
            .Rows.SelectMany(rows => rows.GroupBy(row => times[row]))
            .Where(rows => Cases(rows) > 0)
            .Select(rows => 2 * Cases(rows.Where(row => groups.Code(row) == largest)) == Cases(rows))
            .ToList();
        var isSum =
            groups.EntryCount >= Fewest && halves.Count >= Fewest && halves.Count(half => half) >= 0.9 * halves.Count;
        return isSum ? groups.Entry(largest) : null;
    }
}
