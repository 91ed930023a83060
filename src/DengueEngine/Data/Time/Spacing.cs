using DengueEngine.Data.Tables;

namespace DengueEngine.Data.Time;

/// <summary>Tells from their dates whether rows are days, weeks or months.</summary>
internal static class Spacing
{
    private const int ShortestMonth = 28;
    private const int LongestMonth = 31;

    /// <summary>So few dates could fall on a calendar by chance.</summary>
    private const int FewestForCalendar = 4;

    /// <summary>
    /// A week may be cut short or drawn out at the turn of a year, and an end may be the next period's start.
    /// </summary>
    public static Grain? FromSpans(RawTable table, int?[] spans)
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
                $"from its start to its end, the row covers {spans[odd] + 1} days. Rows must all be days, "
                    + "all weeks or all months. "
                    + "If only the end is wrong, leave its column out with --column ignore=NAME."
            )
            : grain;
    }

    /// <summary>
    /// From distinct days in order. In a <paramref name="sparse"/> table, rows without cases are absent.
    /// </summary>
    public static Grain OfCounts(int[] days, bool sparse)
    {
        var gaps = days.Zip(days.Skip(1), (day, next) => next - day).Order().ToList();
        var usualGap = gaps.ElementAtOrDefault((gaps.Count - 1) / 2);
        var weekdays = days.Select(day => day % 7).Distinct().Count();
        var daysOfMonth = days.Select(day => DateOnly.FromDayNumber(day).Day).Distinct().ToList();

        var areFirsts = daysOfMonth is [1];
        var areEndsOfMonths = daysOfMonth.TrueForAll(day => day is 1 or >= ShortestMonth);
        var followMonths = weekdays > 1 && (usualGap <= LongestMonth || areEndsOfMonths);
        var areScatteredDays = sparse && daysOfMonth.Count > FewestForCalendar;
        if (usualGap >= ShortestMonth && (areFirsts || followMonths) && !areScatteredDays)
        {
            return Grain.Month;
        }

        var fallOnAnyWeekday = weekdays >= FewestForCalendar;
        var areCloserThanWeeks = usualGap < FewestForCalendar;
        var areSparseDays = sparse && !days.All(IsJanuaryWeek);
        var lieWithinAWeek = days.Length >= 3 && days[^1] - days[0] < 6;
        var isDaily = fallOnAnyWeekday ? areCloserThanWeeks || areSparseDays : lieWithinAWeek;
        return isDaily ? Grain.Day : Grain.Week;
    }

    public static Grain OfEvents(int[] days) =>
        days.Length < FewestForCalendar ? Grain.Day
        : days.All(day => DateOnly.FromDayNumber(day).Day == 1) ? Grain.Month
        : days.All(day => day % 7 == days[0] % 7) || days.All(IsJanuaryWeek) ? Grain.Week
        : Grain.Day;

    private static bool IsJanuaryWeek(int day) => DateOnly.FromDayNumber(day).DayOfYear % 7 == 1;
}
