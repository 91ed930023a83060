using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>
/// Holds a sheet with a column for each period against its own totals, along its rows and down its columns.
/// </summary>
internal static class WideTotals
{
    /// <summary>The share of rows that must add up for the sheet to balance. Typed totals have slips.</summary>
    private const double MostRows = 0.9;

    /// <summary>
    /// The table without its totals and subtotals, and without its columns of cases that have no period. A subtotal
    /// becomes the parent of its rows.
    /// </summary>
    public static RawTable Remove(RawTable table, List<Column> periods, Column? total, ReadContext context)
    {
        var figures = periods.ConvertAll(column => column.Figures());
        var rows = Enumerable
            .Range(0, table.Rows)
            .Select(row => figures.Select(column => column[row]).ToArray())
            .ToArray();
        var (isTotal, parents, balances) = Down(table, rows, context);
        int[] kept = [.. Enumerable.Range(0, table.Rows).Where(row => !isTotal[row])];

        var others = table
            .Columns.Except(periods)
            .Where(column => column.Certainty != Certainty.Given && column.IsMostlyNumbers)
            .ToList();
        total ??= others.FindAll(column => Vocabulary.IsTotal(column.Header)) is [.., var last] ? last : null;
        var undated = others.FindAll(column => Vocabulary.IsUnknown(column.Header));
        var sums = Array.ConvertAll(rows, Subtotals.Sum);
        foreach (var column in undated)
        {
            var counts = column.Figures();
            Subtotals.AddTo(sums, counts);
            context.LeaveOut(
                table.Name,
                $"for want of a period, in {column.Quoted}",
                Subtotals.Sum(Array.ConvertAll(kept, row => counts[row]))
            );
        }

        balances = total is null ? balances : Along(table, periods, total, sums, kept, context);
        var columns = table.Columns.Except(undated).Where(column => column != total).ToList();
        if (parents.Any(parent => parent is not null) && table.All(Role.Location) is [var place])
        {
            columns[columns.IndexOf(place)] = place with { Cells = place.Cells.Rewrite(WithoutIndent) };
            var names = TextCells.Of(parents.Select(parent => WithoutIndent(parent ?? "")));
            columns.Add(new Column("subtotal", names, Role.Parent, Certainty.Given));
        }

        return (table with { Columns = columns, Balances = balances }).Where(row => !isTotal[row]);
    }

    private static string WithoutIndent(string name) => name.TrimStart('.', ' ');

    /// <summary>Each year's block of rows has totals of its own.</summary>
    private static (bool[] IsTotal, string?[] Parents, bool Balances) Down(
        RawTable table,
        double[][] rows,
        ReadContext context
    )
    {
        var (isTotal, parents, balances) = (new bool[table.Rows], new string?[table.Rows], true);
        var places = table.All(Role.Location);
        if (places.Count == 0)
        {
            return (isTotal, parents, false);
        }

        string Name(int row) =>
            places
                .Select(column => column.Cells[row])
                .OrderByDescending(Vocabulary.IsTotal)
                .FirstOrDefault(name => name.Length > 0, "");
        var years = table.Best(Role.Year).FirstOrDefault()?.Cells ?? table.TitleYears;
        foreach (
            var block in Enumerable.Range(0, table.Rows).GroupBy(row => years?.Code(row)).Select(same => same.ToArray())
        )
        {
            var ledger = new Ledger(Array.ConvertAll(block, Name), Array.ConvertAll(block, row => rows[row]));
            ledger.Check(table.Name, context);
            balances &= ledger.Balances;

            // One sum over all the rest may be a total with slips in another block: the whole panel decides.
            var sums = ledger.Sums.Where(sum => ledger.Called.Count > 0 || sum.All.Count() < block.Length).ToList();
            foreach (var (sum, part) in sums.SelectMany(sum => sum.Parts.Select(part => (sum, part))))
            {
                parents[block[part.Index]] = Name(block[sum.Index]);
            }

            foreach (var row in ledger.Called.Concat(sums.Select(sum => sum.Index)).Select(index => block[index]))
            {
                isTotal[row] = !context.Wants(Name(row));
            }
        }

        if (
            Enumerable.Range(0, table.Rows).Where(row => isTotal[row]).Select(Name).Distinct().ToList()
            is [_, ..] totals
        )
        {
            context.Warn(table.Name, $"left out as totals: {Phrase.Names(totals, most: 5)}.");
        }

        return (isTotal, parents, balances);
    }

    private static bool Along(
        RawTable table,
        List<Column> periods,
        Column total,
        double[] sums,
        int[] rows,
        ReadContext context
    )
    {
        var stated = total.Figures();
        var totalled = Array.FindAll(rows, row => !double.IsNaN(stated[row]));
        var odd = Array.FindAll(totalled, row => Math.Abs(stated[row] - sums[row]) >= 0.5);
        if (odd.Length == 0)
        {
            context.Note(table.Name, $"each row adds up to its {total.Quoted}.");
        }
        else
        {
            var (found, said) = (odd.Sum(row => sums[row]), odd.Sum(row => stated[row]));
            var cause =
                found < said ? "It may include cases without a period" : "A figure may be mistyped, or a running total";
            context.Warn(
                table.Name,
                $"the periods add up to {Phrase.Cases(found)} on {table.LinesOf(odd)}, "
                    + $"but {total.Quoted} says {Cell.Text(said)}. "
                    + $"{cause}. The periods' own counts were taken."
            );
        }

        // A row with a gap may well miss its total, and says nothing of the dashes.
        bool HasGap(int row) =>
            periods.Exists(column => context.IsMissing(column.Cells[row]) && !Vocabulary.IsDash(column.Cells[row]));
        var agreeing = totalled.Length - odd.Length;
        return agreeing > 0 && agreeing >= MostRows * (totalled.Length - odd.Count(HasGap));
    }
}
