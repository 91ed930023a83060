using DengueEngine.Data;

namespace DengueEngine.Studies;

/// <summary>A paper's run of numbered weeks, found in any weekly data by date.</summary>
/// <param name="Day">A day of week 1, chosen so that the week that holds it is the paper's on whichever day weeks
/// start.</param>
/// <param name="Count">How many weeks the paper has.</param>
internal sealed record PaperWeeks(DateOnly Day, int Count)
{
    /// <summary>
    /// The data's number, from 1, for a week of the paper; it may lie outside the data. Data that start in the very
    /// next week are taken to start with week 1, since some calendars begin a year with its first whole week.
    /// </summary>
    public int In(Panel panel, int week) =>
        panel.Calendar.IndexOf(Day.AddDays(7 * (week - 1))) + (panel.Calendar.IndexOf(Day) == -1 ? 2 : 1);

    /// <summary>Whether the data are the paper's weeks, no more and no fewer.</summary>
    public bool AreAllOf(Panel panel) => In(panel, 1) == 1 && In(panel, Count) == panel.Periods;

    /// <summary>
    /// The data from the paper's week 1 to another of its weeks, as far as they reach. They must overlap.
    /// </summary>
    public DataSet Through(DataSet data, int week)
    {
        var (first, last) = (Math.Max(1, In(data.Panel, 1)), Math.Min(data.Panel.Periods, In(data.Panel, week)));
        return data.With(data.Panel.Slice(first - 1, last - first + 1));
    }
}
