using DengueEngine.Data.Text;

namespace DengueEngine.Data.Tables;

/// <summary>
/// Reads a table's columns as numbers. Whether 1,234 is above a thousand is decided from its column, then from the
/// table.
/// </summary>
internal sealed class NumberReader(RawTable table, ReadContext context)
{
    /// <summary>Whether every entry of a column is a number or missing.</summary>
    public bool IsNumeric(Column column) =>
        column.Cells.Entries.All(entry => context.IsMissing(entry) || NumberText.IsNumber(entry));

    /// <summary>A number for each row, NaN where it is missing. Anything else is refused.</summary>
    public double[] Read(Column column)
    {
        var values = new double[column.Cells.EntryCount];
        List<int> twoWays = [];
        HashSet<char> marks = [];
        for (var entry = 0; entry < values.Length; entry++)
        {
            var text = column.Cells.Entry(entry);
            if (
                context.IsMissing(text)
                || (column.Role == Role.Rainfall && text.ToUpperInvariant() is "TRACE" or "TR" or "T")
            )
            {
                values[entry] = context.IsMissing(text) ? double.NaN : 0;
                continue;
            }

            var (point, comma) = BothWays(text);
            values[entry] = double.IsNaN(point) ? comma : point;
            if (double.IsNaN(values[entry]))
            {
                throw table.Fault(
                    column,
                    entry,
                    "is not a number. If it stands for a missing value, say so with --missing TEXT."
                );
            }

            if (MarkShownBy(point, comma) is { } shown)
            {
                marks.Add(shown);
            }
            else if (point != comma)
            {
                twoWays.Add(entry);
            }
        }

        if (
            twoWays.Count > 0
            && (marks.Count == 1 ? marks.First() : Decide(column, twoWays, mixed: marks.Count > 1)) == ','
        )
        {
            twoWays.ForEach(entry => values[entry] = NumberText.Parse(column.Cells.Entry(entry), ','));
        }

        return column.Cells.Spread(values);
    }

    private static (double Point, double Comma) BothWays(string text)
    {
        var point = NumberText.Parse(text, '.');
        return (point, text.AsSpan().ContainsAny('.', ',') ? NumberText.Parse(text, ',') : point);
    }

    private static char? MarkShownBy(double point, double comma) =>
        double.IsNaN(point) == double.IsNaN(comma) ? null
        : double.IsNaN(comma) ? '.'
        : ',';

    /// <summary>The decimal mark of a column that does not show it.</summary>
    private char Decide(Column column, List<int> twoWays, bool mixed)
    {
        if (context.Options.DecimalMark is { } given)
        {
            return given == DecimalMark.Point ? '.' : ',';
        }

        var written = twoWays.Select(entry => column.Cells.Entry(entry).Contains('.') ? '.' : ',').Distinct().ToList();
        var shown = table
            .Columns.Where(other => !Roles.IsTime(other.Role) && other.Role != Role.Location && other.IsMostlyNumbers)
            .SelectMany(other => other.Cells.Entries.Take(1000))
            .Select(BothWays)
            .Select(both => MarkShownBy(both.Point, both.Comma))
            .OfType<char>()
            .Distinct()
            .ToList();

        // People are counted whole, so a mark among them can only group thousands. Semicolons go with decimal commas.
        var isCount = column.Role is Role.Cases or Role.Population;
        var mark =
            shown is [var only] ? only
            : table.Separator == ';' ? ','
            : '.';
        var isSure = isCount ? written[0] != mark : shown.Count == 1 || (written[0] == '.' && mark == '.');
        if (mixed || written.Count > 1 || !isSure)
        {
            throw table.Fault(
                column,
                twoWays[0],
                "may have a decimal mark or a thousands separator. Name the decimal mark with --decimal point "
                    + "or --decimal comma."
            );
        }

        if (written[0] != mark && shown.Count != 1)
        {
            context.Warn(
                table.Name,
                $"in {column.Quoted}, the mark in {Phrase.Quote(column.Cells.Entry(twoWays[0]))} was taken to "
                    + "group thousands. "
                    + "--decimal says otherwise."
            );
        }

        return mark;
    }
}
