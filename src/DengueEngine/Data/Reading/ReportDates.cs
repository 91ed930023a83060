using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>The day on which each row became known: the date of its snapshot, or of its cases' report.</summary>
internal sealed record ReportDates(Column Column, int[] Days)
{
    /// <summary>With a greater share of rows undated, the rest say too little of what was known when.</summary>
    private const double MostUndated = 0.2;

    public bool AreSnapshots => Column.Role == Role.AsOf;

    /// <summary>
    /// Gives a column with a usual name its role, where it is a second axis of time: another column dates the cases,
    /// and neither follows from the other.
    /// </summary>
    public static RawTable Assign(RawTable table, bool isList, ReadOptions options)
    {
        var dated = table
            .Columns.Where(column =>
                column.Certainty > Certainty.Tidy
                && (column.TimeKind >= LabelKind.YearWeek || (column.HasSerialDates && column.Sample.Any()))
            )
            .OrderBy(column => column.IsMostlyNumbers)
            .ToList();
        var snapshot = dated.Find(column => Vocabulary.Has("snapshot", Words.Key(column.Header)));
        if (
            table.Columns.Any(column => column.Role is Role.AsOf or Role.Reported)
            || (
                snapshot
                ?? dated.Find(column => column.Says("entered"))
                ?? dated.Find(column => column.Says("notified"))
            )
                is not { } known
        )
        {
            return table;
        }

        var assigned = table.Replace(known, known with { Role = snapshot is null ? Role.Reported : Role.AsOf });
        if (TimeColumns.Peek(assigned, options) is not { } time)
        {
            return table;
        }

        int Distinct(params Column[] columns) => table.Classes([.. columns, .. table.All(Role.Location)]).Max();
        var datesOnset =
            TimeColumns.HasDates(time)
            && (time.Certainty <= Certainty.Name || time.Says("onset") || time.Says("notified"));
        var isSecondAxis = isList
            ? datesOnset || snapshot is not null
            : !known.Cells.Determines(time.Cells) && Distinct(time, known) > Distinct(time);
        return isSecondAxis ? assigned : table;
    }

    /// <summary>
    /// Null when the table has no such column, or one that cannot be used and that the user did not ask for.
    /// </summary>
    public static ReportDates? Read(RowDates dates, bool isList, ReadContext context)
    {
        var table = dates.Table;
        if (table.All(Role.AsOf).Concat(table.All(Role.Reported)).FirstOrDefault() is not { } column)
        {
            return null;
        }

        try
        {
            var mostFaults = column.Role == Role.AsOf ? 0 : (int)(MostUndated * table.Rows);
            var beside = new LabelReader(table, dates.Column, context);
            var days = column.Cells.Spread(new LabelReader(table, column, context).Days(beside, mostFaults));
            context.Note(
                table.Name,
                $"{column.Quoted} gives the date "
                    + $"{(column.Role == Role.AsOf ? "on which each row was known" : "of each report")}."
            );
            return new ReportDates(column, WithoutStrays(table, column, days, context));
        }
        catch (InputException fault)
            when (isList && column.Role == Role.Reported && column.Certainty != Certainty.Given)
        {
            context.Warn(table.Name, $"the dates of report were not used. {fault.Message}");
            return null;
        }
    }

    /// <summary>
    /// Counts that add up fall from one report to the next as often as not, and snapshots hardly ever.
    /// </summary>
    public void RequireKind(RowDates dates, Places places, double[] counts)
    {
        const int FewestChanges = 6;
        var changes = places
            .Rows.SelectMany(rows => rows.GroupBy(row => dates.Days[row]))
            .Select(period =>
                period
                    .GroupBy(row => Days[row])
                    .OrderBy(day => day.Key)
                    .Select(day => day.Sum(row => counts[row]))
                    .ToList()
            )
            .SelectMany(reports => reports.Zip(reports.Skip(1), (count, next) => next - count))
            .Where(change => Math.Abs(change) > 0)
            .ToList();
        var falls = (double)changes.Count(change => change < 0) / changes.Count;
        var (finding, role) = AreSnapshots ? ("mostly fall", "reported") : ("hardly ever fall", "as_of");
        Require.that(
            Column.Certainty == Certainty.Given
                || changes.Count < FewestChanges
                || (AreSnapshots ? falls < 0.6 : falls > 0.15),
            $"{dates.Table.Name}: a period's counts {finding} from one {Column.Quoted} to the next, so they look like "
                + $"{(AreSnapshots ? "cases to add up" : "the count as known on each date")}. "
                + $"Say so with {Phrase.Option("--column", role, Column.Header)}. "
                + $"If they are not, give it the role {Roles.NameOf(Column.Role)}."
        );
    }

    /// <summary>Each location's rows of each snapshot, as a series of its own.</summary>
    public Places Split(Places places)
    {
        var series = places
            .Names.Zip(places.Rows)
            .SelectMany(place =>
                place.Second.GroupBy(row => Days[row]).Select(rows => (Name: place.First, Rows: rows.ToArray()))
            )
            .ToList();
        return places with { Names = [.. series.Select(one => one.Name)], Rows = [.. series.Select(one => one.Rows)] };
    }

    /// <summary>Each location's rows from the latest snapshot that has their time.</summary>
    public int[][] Latest(Places places, int[] times) =>
        Array.ConvertAll(places.Rows, rows =>
            rows.GroupBy(row => times[row])
                .SelectMany(same => same.GroupBy(row => Days[row]).MaxBy(snapshot => snapshot.Key)!)
                .ToArray()
        );

    /// <summary>
    /// The latest counts and all the snapshots. <paramref name="gather"/> makes each location's series from its rows.
    /// </summary>
    public (double[][] Latest, Vintages? Vintages) Snapshots(
        Places places,
        PeriodCalendar calendar,
        Func<int[][], double[][]> gather
    )
    {
        var byDay = Array.ConvertAll(places.Rows, rows => rows.ToLookup(row => Days[row]));
        double[][]? latest = null;
        (DateOnly, Panel) Snapshot(int day)
        {
            var series = gather(Array.ConvertAll(byDay, rows => rows[day].ToArray()));
            latest ??= series;
            foreach (var (place, counts) in series.Index())
            {
                // A location that has been heard of, and is wholly absent from this export, keeps its counts.
                if (!byDay[place].Contains(day) && byDay[place].Any(earlier => earlier.Key < day))
                {
                    Array.Fill(counts, double.NaN);
                }

                latest[place] = [.. counts.Zip(latest[place], (now, before) => double.IsNaN(now) ? before : now)];
            }

            return (DateOnly.FromDayNumber(day), new Panel(calendar, places.Names, series));
        }

        int[] days = [.. byDay.SelectMany(rows => rows.Select(snapshot => snapshot.Key)).Distinct().Order()];
        var vintages = Vintages.FromSnapshots(days.Select(Snapshot));
        return (latest!, days.Length > 1 ? vintages : null);
    }

    public Vintages Register(Places places, Schedule schedule, double[] counts) =>
        Vintages.FromReports(
            schedule.Calendar,
            schedule.Periods,
            places.Names,
            places.Rows.SelectMany(
                (rows, place) =>
                    rows.Where(row => !double.IsNaN(counts[row]))
                        .Select(row => new CaseReport(
                            place,
                            schedule.PeriodOfRow[row],
                            DateOnly.FromDayNumber(Days[row]),
                            counts[row]
                        ))
            )
        );

    /// <summary>A report with no possible date counts as the latest, so that no earlier date knows of it.</summary>
    private static int[] WithoutStrays(RawTable table, Column column, int[] days, ReadContext context)
    {
        var end = column.Role == Role.AsOf ? int.MaxValue : Strays.SpanOfEvents(days).Last;
        var undated = Enumerable
            .Range(0, days.Length)
            .Where(row => days[row] == LabelReader.NoDay || days[row] > end)
            .ToList();
        if (undated.Count > 0)
        {
            var last = days.Where(day => day <= end).Max();
            Require.that(last != LabelReader.NoDay, $"{table.Name} has no date in {column.Quoted}.");
            undated.ForEach(row => days[row] = last);
            context.Warn(
                table.Name,
                $"taken as reported on the last date, {Dates.iso(DateOnly.FromDayNumber(last))}, "
                    + $"as their {column.Quoted} is missing or a stray: {table.Loss(undated)}."
            );
        }

        return days;
    }
}
