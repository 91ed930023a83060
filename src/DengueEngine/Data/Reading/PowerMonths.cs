using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>
/// NASA POWER's monthly files, which have a row for each parameter and year, and a column for each month.
/// </summary>
internal static class PowerMonths
{
    private const int Months = 12;

    /// <summary>
    /// The table with a row for each month and a column for each parameter; any other table as it is.
    /// </summary>
    public static RawTable Stack(RawTable table, ReadContext context)
    {
        var months = table.Columns.Where(column => PeriodLabel.Parse(column.Header).Kind == LabelKind.Month).ToList();
        if (
            table.Find("PARAMETER") is not { } parameter
            || table.Find("YEAR") is not { } year
            || months.Count != Months
        )
        {
            return table;
        }

        var rows = Enumerable.Range(0, table.Rows).ToLookup(row => (parameter.Cells[row], year.Cells[row]));
        Require.that(
            rows.Count == table.Rows && year.Cells.Entries.All(HeaderRow.IsYear),
            $"{table.Name} needs one row for each parameter and year. --where NAME=VALUE keeps one point of a region."
        );
        var cells = (
            from text in year.Cells.Entries
            from month in months
            select (
                Year: text,
                Month: month,
                Start: new DateOnly(PeriodLabel.Parse(text).Year, PeriodLabel.Parse(month.Header).Number, 1)
            )
        ).ToList();

        Column Values(string name)
        {
            var isDailyRain = name is "PRECTOTCORR" or "PRECTOT";
            if (isDailyRain)
            {
                context.Warn(table.Name, $"{name} is in mm a day, and was multiplied by the days of each month.");
            }

            var values = cells.Select(cell =>
                rows[(name, cell.Year)].Select(row => cell.Month.Cells[row]).FirstOrDefault("") is var text
                && isDailyRain
                && NumberText.Parse(text, '.') is >= 0 and var rain
                    ? NumberText.Unambiguous(rain * DateTime.DaysInMonth(cell.Start.Year, cell.Start.Month))
                    : text
            );
            return Roles.Assign(new Column(name, TextCells.Of(values)), context.Options);
        }

        context.Saw(parameter.Cells.Entries);
        var starts = TextCells.Of(cells.Select(cell => Dates.iso(cell.Start)));
        return new RawTable(
            table.Name,
            table.Stem,
            [new Column("month", starts, Role.Date, Certainty.Given), .. parameter.Cells.Entries.Select(Values)],
            [.. cells.Select(cell => table.Lines[rows.First(same => same.Key.Item2 == cell.Year).First()])]
        );
    }
}
