using System.Globalization;
using DengueEngine.Data.Files;

namespace DengueEngine.Studies.Colombo;

/// <summary>A user's seasons: a CSV file with first_week and last_week, each a week number from 1 or a date.</summary>
internal sealed class SeasonsFile
{
    private readonly string name;
    private readonly List<(long Line, Func<PeriodCalendar, int> First, Func<PeriodCalendar, int> Last)> rows = [];

    public SeasonsFile(string path)
    {
        using var file = DelimitedFile.Open(path);
        var (first, last) = (file.Column("first_week"), file.Column("last_week"));
        name = file.Name;
        while (file.Read())
        {
            rows.Add((file.Line, Week(file, first), Week(file, last)));
        }

        Require.that(rows.Count > 0, $"{name} lists no season.");
    }

    /// <summary>
    /// The seasons as positions in a panel. Each starts from the week in which the one before it ends.
    /// </summary>
    public RainSeasons.Season[] In(Panel panel)
    {
        List<RainSeasons.Season> seasons = [];
        foreach (var row in rows)
        {
            var (first, last, place) = (
                row.First(panel.Calendar),
                row.Last(panel.Calendar),
                $"{name}, line {row.Line}"
            );
            var start = seasons.Count > 0 ? seasons[^1].Last : first;
            Require.that(first < last, $"{place}: last_week must come after first_week.");
            Require.that(
                first >= 0 && last < panel.Periods,
                $"{place}: the season is not within the data's weeks, "
                    + $"1 ({Dates.iso(panel.Calendar.First)}) to {panel.Periods} ({Dates.iso(panel.Last)})."
            );
            Require.that(
                first == start || first == start + 1,
                $"{place}: the season must start in week {start + 1}, where the one before it ends, or in the next."
            );
            seasons.Add(new(start, last));
        }

        return [.. seasons];
    }

    private static Func<PeriodCalendar, int> Week(DelimitedFile file, int column)
    {
        if (int.TryParse(file[column], NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return _ => number - 1;
        }

        var date = file.Date(column);
        return calendar => calendar.IndexOf(date);
    }
}
