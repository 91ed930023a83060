namespace DengueEngine.Data.Time;

/// <summary>From a year and a week number to a date.</summary>
internal static class WeekNumbers
{
    /// <summary>The week's first day, or null when the year has no such week.</summary>
    public static DateOnly? Start(WeekNumbering numbering, int year, int week)
    {
        var start = FirstWeek(numbering, year).AddDays(7 * (week - 1));
        return week >= 1 && start.AddDays(7) <= FirstWeek(numbering, year + 1) ? start : null;
    }

    public static DayOfWeek FirstDay(WeekNumbering numbering) =>
        numbering == WeekNumbering.Iso ? DayOfWeek.Monday : DayOfWeek.Sunday;

    public static DateOnly OnOrBefore(DateOnly date, DayOfWeek day) => date.AddDays(-((7 + date.DayOfWeek - day) % 7));

    private static DateOnly FirstWeek(WeekNumbering numbering, int year) =>
        numbering == WeekNumbering.January
            ? new DateOnly(year, 1, 1)
            : OnOrBefore(new DateOnly(year, 1, 4), FirstDay(numbering));
}
