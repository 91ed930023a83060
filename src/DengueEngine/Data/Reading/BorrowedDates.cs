using Deedle;
using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>
/// Dates a table of week numbers from weather tables that have the same numbers beside dates, whatever standard those
/// follow.
/// </summary>
internal static class BorrowedDates
{
    /// <summary>
    /// The table with a column of dates, if it has none and some of the others can lend them; else as it is.
    /// </summary>
    public static RawTable Join(RawTable table, List<RawTable> others, ReadContext context)
    {
        var keys = table.Columns.Where(column => column.Role is Role.Year or Role.Week or Role.Location).ToList();
        if (
            others.Count == 0
            || !keys.Exists(column => column.Role == Role.Week)
            || table.Columns.Any(column => Roles.IsTime(column.Role) && TimeColumns.HasDates(column))
        )
        {
            return table;
        }

        var lenders = others
            .Where(other =>
                keys.TrueForAll(key => key.Role == Role.Location || other.Find(key.Header) is not null)
                && DateOf(other) is not null
            )
            .ToList();
        var shared = keys.Select(key => key.Header)
            .Where(header => lenders.TrueForAll(other => other.Find(header) is not null))
            .ToList();
        var lent = lenders
            .SelectMany(other => Keys(other, shared).Zip(DateOf(other)!.Cells.Map(date => date), KeyValuePair.Create))
            .Distinct()
            .ToList();

        // Daily weather has several dates for each week number, and lends none.
        return lent.Count > 0 && lent.DistinctBy(pair => pair.Key).Count() == lent.Count
            ? LeftJoin(table, shared, lent, lenders[0], context)
            : table;
    }

    private static RawTable LeftJoin(
        RawTable table,
        List<string> shared,
        List<KeyValuePair<string, string>> lent,
        RawTable lender,
        ReadContext context
    )
    {
        var dates = new Series<string, string>(lent);
        var joined = Array.ConvertAll(Keys(table, shared), dates.TryGet);
        if (Array.FindIndex(joined, date => !date.HasValue) is >= 0 and var row)
        {
            return context.Options.Weeks is not null
                ? table
                : throw table.Fault(
                    row,
                    $"{lender.Name} has no date for this {Phrase.Names(shared)}. "
                        + "Give weather for every week, or number the weeks with --weeks."
                );
        }

        context.Warn(table.Name, $"the dates come from {lender.Name}, joined on {Phrase.Names(shared)}.");
        var column = DateOf(lender)! with
        {
            Cells = TextCells.Of(joined.Select(date => date.Value)),
            Certainty = Certainty.Given,
        };
        return table with { Columns = [.. table.Columns, column] };
    }

    private static Column? DateOf(RawTable table) => table.Best(Role.Date).Find(TimeColumns.HasDates);

    private static string[] Keys(RawTable table, List<string> headers) =>
        headers
            .Select(header => table.Find(header)!.Cells.Map(Words.Key))
            .Aggregate((left, right) => [.. left.Zip(right, (one, other) => $"{one}\t{other}")]);
}
