using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Time;

/// <summary>The time that one row covers.</summary>
internal enum Grain
{
    Day,
    Week,
    Month,
}

/// <summary>The day number on which each row of a table starts, and how long the rows last.</summary>
internal sealed record RowDates(RawTable Table, Column Column, int[] Days, Grain Grain)
{
    /// <summary>The days that occur, ascending.</summary>
    public int[] Distinct { get; } = [.. Days.ToHashSet().Order()];

    /// <summary>
    /// Rows of totals are left out of the table. Events, such as cases, are dated by the day unless they all fall on a calendar.
    /// </summary>
    public static RowDates Read(RawTable table, ReadContext context, bool events = false)
    {
        (table, var column) = WithoutUndated(table, TimeColumns.Demand(table, context), context);
        var reader = new LabelReader(table, column, context);
        var end =
            events || column.Role == Role.End || reader.Grain is not null
                ? null
                : table.Best(Role.End).Find(TimeColumns.HasDates);
        var endReader =
            end is null || end.Cells.Entries.Any(context.IsMissing) ? null : new LabelReader(table, end, context);
        var days = column.Cells.Spread(reader.Days(endReader));
        var spans = endReader is null
            ? (Array.Exists(reader.Spans, span => span is not null) ? column.Cells.Spread(reader.Spans) : [])
            : [.. end!.Cells.Spread(endReader.Days(reader)).Select((last, row) => (int?)(last - days[row]))];

        CompareWeekNumbers(table, column, days, context);
        var dates = new RowDates(table, column, days, default);
        var grain = reader.Grain
            ?? FromSpans(table, spans)
            ?? (
                events
                    ? OfEvents(dates.Distinct)
                    : FromSpacing(dates.Distinct, context.Options.Absent == AbsentRows.Zero)
            );
        context.Note(
            table.Name,
            $"{column.Quoted} gives the {(column.Role == Role.End ? "last day" : "time")} of each row, "
                + $"by the {grain.ToString().ToLowerInvariant()}."
        );
        return column.Role == Role.End && grain == Grain.Week && reader.Grain is null
            ? new RowDates(table, column, Array.ConvertAll(days, day => day - 6), grain)
            : dates with
            {
                Grain = grain,
            };
    }

    public InputException Fault(int day, string cause) => Table.Fault(Array.IndexOf(Days, day), cause);

    private static (RawTable Table, Column Column) WithoutUndated(RawTable table, Column column, ReadContext context)
    {
        if (!column.Cells.Entries.Any(entry => context.IsMissing(entry) || Vocabulary.IsTotal(entry)))
        {
            return (table, column);
        }

        var totals = column.Cells.Map(Vocabulary.IsTotal);
        var blank = column.Cells.Map(context.IsMissing);
        var others = table.Columns.Where(other => !other.IsMostlyNumbers).ToList();
        bool IsTotal(int row) =>
            totals[row] || (blank[row] && others.Exists(other => Vocabulary.IsTotal(other.Cells[row])));
        var kept = Incomplete.Rows(table, column, "date", row => blank[row], IsTotal, context);
        return (table.Take(kept), column with { Cells = column.Cells.Take(kept) });
    }

    /// <summary>A week may be cut short or drawn out at the turn of a year, and an end may be the next period's start.</summary>
    private static Grain? FromSpans(RawTable table, int?[] spans)
    {
        if (
            spans
                .OfType<int>()
                .CountBy(span => span)
                .OrderByDescending(span => span.Value)
                .Select(span => (int?)span.Key)
                .FirstOrDefault()
            is not { } usual
        )
        {
            return null;
        }

        var grain = usual switch
        {
            <= 1 => Grain.Day,
            < 20 => Grain.Week,
            _ => Grain.Month,
        };
        var (least, most) = grain switch
        {
            Grain.Day => (0, 1),
            Grain.Week => (0, 9),
            _ => (26, 31),
        };
        return Array.FindIndex(spans, span => span < least || span > most) is >= 0 and var odd
            ? throw table.Fault(
                odd,
                $"from its start to its end, the row covers {spans[odd] + 1} days. Rows must all be days, all weeks or all months. "
                    + "If only the end is wrong, leave its column out with --column ignore=NAME."
            )
            : grain;
    }

    /// <summary>Where rows without cases are absent, days may lie far apart.</summary>
    private static Grain FromSpacing(int[] days, bool sparse)
    {
        var gaps = days.Zip(days.Skip(1), (day, next) => next - day).Order().ToList();
        var weekdays = days.Select(day => day % 7).Distinct().Count();
        var gap = gaps.ElementAtOrDefault((gaps.Count - 1) / 2);
        var daysOfMonth = days.Select(day => DateOnly.FromDayNumber(day).Day).Distinct().ToList();
        var isMonthly =
            gap >= 28
            && (
                daysOfMonth is [1] || (weekdays > 1 && (gap <= 31 || daysOfMonth.TrueForAll(day => day is 1 or >= 28)))
            );
        var isDaily =
            weekdays >= 4
                ? gap < 4 || (sparse && !days.All(IsJanuaryWeek))
                : days.Length >= 3 && days[^1] - days[0] < 6;
        return isMonthly && (!sparse || daysOfMonth.Count <= 4) ? Grain.Month
            : isDaily ? Grain.Day
            : Grain.Week;
    }

    /// <summary>
    /// The date counts, as week numbers follow many standards. But a number far from its usual place hints at a mistyped date.
    /// </summary>
    private static void CompareWeekNumbers(RawTable table, Column column, int[] days, ReadContext context)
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

    private static Grain OfEvents(int[] days) =>
        days.Length < 4 ? Grain.Day
        : days.All(day => DateOnly.FromDayNumber(day).Day == 1) ? Grain.Month
        : days.All(day => day % 7 == days[0] % 7) || days.All(IsJanuaryWeek) ? Grain.Week
        : Grain.Day;

    private static bool IsJanuaryWeek(int day) => DateOnly.FromDayNumber(day).DayOfYear % 7 == 1;
}
