using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Time;

/// <summary>Holds dates against the week numbers beside them.</summary>
internal static class WeekCheck
{
    /// <summary>A greater share of odd dates is another calendar, not slips of the pen.</summary>
    private const double MostMended = 0.2;

    /// <summary>Moves a mistyped date to the place that its week number has between the weeks around it.</summary>
    public static void Mend(RawTable table, Column column, int[] days, ReadContext context)
    {
        if (YearsAndWeeks(table, column) is not { } weeks)
        {
            return;
        }

        var rowsOn = days.CountBy(day => day).ToDictionary();
        var usual = weeks
            .Zip(days)
            .CountBy(row => row)
            .GroupBy(same => same.Key.First)
            .ToDictionary(week => week.Key, week => week.MaxBy(same => same.Value).Key.Second);
        int? On(int week) => usual.TryGetValue(week, out var day) ? day : null;

        // Standards differ at the turn of the year, where a year's column may also follow the date and not the week.
        int? Expected(int week) =>
            week % 100 is <= 1 or >= 52 ? null
            : On(week + 1) - On(week - 1) == 14 ? On(week - 1) + 7
            : On(week + 1) is null && On(week - 1) - On(week - 2) == 7 ? On(week - 1) + 7
            : On(week - 1) is null && On(week + 2) - On(week + 1) == 7 ? On(week + 1) - 7
            : null;
        bool LacksARow(int day) =>
            rowsOn.GetValueOrDefault(day)
            < Math.Max(rowsOn.GetValueOrDefault(day - 7), rowsOn.GetValueOrDefault(day + 7));
        var expected = usual.Keys.ToDictionary(week => week, Expected);
        var odd = Enumerable
            .Range(0, days.Length)
            .Where(row => expected[weeks[row]] is { } day && Math.Abs(days[row] - day) > 1 && LacksARow(day))
            .ToList();
        var onOneWeekday = days.CountBy(day => day % 7).Max(weekday => weekday.Value);
        if (odd.Count == 0 || odd.Count > MostMended * days.Length || onOneWeekday < (1 - MostMended) * days.Length)
        {
            return;
        }

        odd.ForEach(row => days[row] = expected[weeks[row]]!.Value);
        context.Warn(
            table.Name,
            $"{column.Quoted} disagrees with the week number beside it, which was taken: {table.LinesOf(odd)}. "
                + $"{Phrase.Quote(column.Cells[odd[0]])} became {Dates.iso(DateOnly.FromDayNumber(days[odd[0]]))}."
        );
    }

    /// <summary>
    /// The date counts, as week numbers follow many standards. But a number far from its usual place hints at a
    /// mistyped date.
    /// </summary>
    public static void Compare(RawTable table, Column column, int[] days, ReadContext context)
    {
        if (
            table.Best(Role.Week) is not [{ TimeKind: LabelKind.Number or LabelKind.Week } week]
            || !TimeColumns.HasDates(column)
        )
        {
            return;
        }

        var numbers = week.Cells.Map(entry => PeriodLabel.Parse(entry).Number);
        var offsets = days.Zip(numbers, (day, number) =>
                ((DateOnly.FromDayNumber(day).DayOfYear / 7) + 104 - number) % 52
            )
            .ToArray();
        var usual = offsets.CountBy(offset => offset).MaxBy(offset => offset.Value).Key;
        var odd = Enumerable
            .Range(0, days.Length)
            .Where(row => numbers[row] > 0 && Math.Abs(offsets[row] - usual) is > 2 and < 50)
            .ToList();
        if (odd.Count > 0 && numbers.Max() <= 53)
        {
            context.Warn(
                table.Name,
                $"{week.Quoted} disagrees with {column.Quoted}, which was taken: {table.LinesOf(odd)}."
            );
        }
    }

    /// <summary>Each row's week as 202307, where the table numbers its weeks beside a column of dates.</summary>
    private static int[]? YearsAndWeeks(RawTable table, Column dates)
    {
        if (
            !TimeColumns.HasDates(dates)
            || table.Best(Role.Week).Find(column => !TimeColumns.HasDates(column)) is not { } week
        )
        {
            return null;
        }

        var labels = week.Cells.Map(PeriodLabel.Parse);
        var years =
            week.TimeKind >= LabelKind.YearWeek
                ? labels
                : table.Best(Role.Year).FirstOrDefault()?.Cells.Map(PeriodLabel.Parse);
        return years is null ? null : [.. years.Zip(labels, (year, label) => (100 * year.Year) + label.Number)];
    }
}
