using DengueEngine.Data.Text;

namespace DengueEngine.Data.Time;

/// <summary>The calendar that a table's dates follow, and the period of each row.</summary>
internal sealed record Schedule(PeriodCalendar Calendar, int Periods, int[] PeriodOfRow)
{
    public static Schedule Fit(RowDates dates, ReadContext context, bool events = false)
    {
        var options = context.Options;
        Require.that(
            dates.Grain == Grain.Day
                || options.Period is null
                || (options.Period == ReportingPeriod.Month) == (dates.Grain == Grain.Month),
            $"{dates.Table.Name} has a row for each {dates.Grain.ToString().ToLowerInvariant()}, "
                + "and weeks do not fit into months. "
                + "Leave out --period."
        );
        var (grid, periods) = dates.Grain switch
        {
            Grain.Day => ForDays(dates, context, events),
            Grain.Week => ForWeeks(dates, context),
            _ => ForMonths(dates, context),
        };
        var gap = periods
            .Distinct()
            .Zip(periods.Distinct().Skip(1), (period, next) => next - period)
            .DefaultIfEmpty(1)
            .Min();
        Require.that(
            gap == 1 || periods.Length < 4 || events || options.Absent == AbsentRows.Zero,
            $"{dates.Table.Name}: the dates in {dates.Column.Quoted} are at least {gap} {grid.Unit}s apart, "
                + "but counts must be daily, weekly or monthly."
                + (
                    periods[^1] - periods[0] == gap * (periods.Distinct().Count() - 1)
                        ? ""
                        : " If the periods between had no cases, give --absent zero."
                )
        );

        var byDay = new int[dates.Distinct[^1] - dates.Distinct[0] + 1];
        for (var i = 0; i < periods.Length; i++)
        {
            byDay[dates.Distinct[i] - dates.Distinct[0]] = periods[i] - periods[0];
        }

        return new Schedule(
            grid.From(periods[0]),
            periods[^1] - periods[0] + 1,
            Array.ConvertAll(dates.Days, day => byDay[day - dates.Distinct[0]])
        );
    }

    private static DateOnly Date(int day) => DateOnly.FromDayNumber(day);

    private static PeriodCalendar Yearly(PeriodKind kind) => new(kind, new DateOnly(2000, 1, 1));

    private static PeriodCalendar Weekly(DayOfWeek start) =>
        new(PeriodKind.Week, WeekNumbers.OnOrBefore(new DateOnly(2000, 1, 1), start));

    /// <summary>
    /// Without an option, whole weeks of daily counts start on their first day, and anything else on Sundays.
    /// </summary>
    private static (PeriodCalendar Grid, int[] Periods) ForDays(RowDates dates, ReadContext context, bool events)
    {
        var wholeWeeks = !events && (dates.Distinct[^1] - dates.Distinct[0] + 1) % 7 == 0;
        var grid = context.Options switch
        {
            { Period: ReportingPeriod.Month } => Yearly(PeriodKind.Month),
            { WeekStart: { } start } => Weekly(start),
            { Weeks: WeekNumbering.January } => Yearly(PeriodKind.WeekOfYear),
            { Weeks: { } numbering } => Weekly(WeekNumbers.FirstDay(numbering)),
            _ => Weekly(wholeWeeks ? Date(dates.Distinct[0]).DayOfWeek : DayOfWeek.Sunday),
        };
        if (context.Options is { Period: not ReportingPeriod.Month, WeekStart: null, Weeks: null })
        {
            context.Warn(
                dates.Table.Name,
                $"days were counted up to weeks from {grid.First.DayOfWeek}. --week-start DAY or --period month "
                    + "chooses otherwise."
            );
        }

        return (grid, Array.ConvertAll(dates.Distinct, day => grid.IndexOf(Date(day))));
    }

    /// <summary>Any day names its month, but among firsts, a month's last day is a first that slipped.</summary>
    private static (PeriodCalendar Grid, int[] Periods) ForMonths(RowDates dates, ReadContext context)
    {
        var grid = Yearly(PeriodKind.Month);
        var others = dates.Distinct.Where(day => Date(day).Day != 1).ToList();
        var slack = 2 * others.Count < dates.Distinct.Length ? 1 : 0;
        if (others.Count > 0 && dates.Column.Role != Tables.Role.End)
        {
            var month = Dates.iso(grid.Start(grid.IndexOf(Date(others[0] + slack))));
            context.Warn(
                dates.Table.Name,
                $"the dates are a month apart, so {Dates.iso(Date(others[0]))} was taken as the month of {month}."
            );
        }

        return (grid, Array.ConvertAll(dates.Distinct, day => grid.IndexOf(Date(day + slack))));
    }

    /// <summary>The calendar on which most rows start: weeks from one weekday, or 52 a year from 1 January.</summary>
    private static (PeriodCalendar Grid, int[] Periods) ForWeeks(RowDates dates, ReadContext context)
    {
        var rows = dates.Days.CountBy(day => day).ToDictionary();
        var grid = context.Options.WeekStart is { } start
            ? Weekly(start)
            : Enum.GetValues<DayOfWeek>()
                .Select(Weekly)
                .Append(Yearly(PeriodKind.WeekOfYear))
                .OrderBy(calendar => context.Options.Weeks == WeekNumbering.January && calendar.Kind == PeriodKind.Week)
                .MaxBy(calendar => dates.Distinct.Sum(day => Slip(calendar, day) == 0 ? rows[day] : 0))!;
        var slipped = dates.Distinct.Where(day => Slip(grid, day) != 0).ToList();
        if (context.Options.WeekStart is null && slipped.Exists(day => Math.Abs(Slip(grid, day)) > 1))
        {
            throw ChangeOfWeekday(dates, grid, slipped.Find(day => Math.Abs(Slip(grid, day)) > 1));
        }

        foreach (var same in slipped.GroupBy(day => Date(day).DayOfWeek))
        {
            var target = grid.Kind == PeriodKind.Week ? $"{grid.First.DayOfWeek}" : "start of a week";
            context.Warn(
                dates.Table.Name,
                $"{Phrase.Count(same.Count(), "week")} from a {same.Key} moved to the nearest {target}: "
                    + $"{Phrase.List([.. same], day => Dates.iso(Date(day)))}."
            );
        }

        return (grid, Array.ConvertAll(dates.Distinct, day => Nearest(grid, day)));
    }

    private static int Nearest(PeriodCalendar grid, int day) =>
        grid.IndexOf(Date(day)) is var period
        && grid.Start(period + 1).DayNumber - day < day - grid.Start(period).DayNumber
            ? period + 1
            : period;

    private static int Slip(PeriodCalendar grid, int day) => day - grid.Start(Nearest(grid, day)).DayNumber;

    private static InputException ChangeOfWeekday(RowDates dates, PeriodCalendar grid, int day)
    {
        var usual =
            grid.Kind == PeriodKind.Week ? $"on a {grid.First.DayOfWeek}" : "a whole number of weeks after 1 January";
        return dates.Fault(
            day,
            $"the weekday changes: {Dates.iso(Date(day))} is a {Date(day).DayOfWeek}, but most weeks start {usual}. "
                + $"--week-start {grid.First.DayOfWeek.ToString().ToLowerInvariant()} moves each week to the "
                + "nearest one from that day. "
                + (
                    dates.Distinct.CountBy(other => other % 7).Max(weekday => weekday.Value)
                    < 0.5 * dates.Distinct.Length
                        ? "If the rows are single days, give --absent zero."
                        : "If the date is mistyped, mend it."
                )
        );
    }
}
