using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>A panel as one table gave it, with its locations' other names.</summary>
internal sealed record Cases(Panel Panel, List<(string Alias, string Name)> Aliases)
{
    /// <summary>The larger unit of each location for which the table names one.</summary>
    public IReadOnlyDictionary<string, string> Parents { get; init; } = new Dictionary<string, string>();

    public NameIndex Index => new(Panel.Locations, Aliases);
}

/// <summary>Makes a panel from a table of cases in any layout.</summary>
internal sealed class CaseTable
{
    private readonly ReadContext context;
    private readonly RowDates dates;
    private readonly Schedule schedule;
    private readonly Column? countColumn;
    private readonly double[] counts;
    private readonly Places places;
    private readonly SortedSet<int> partial = [];

    private CaseTable(RawTable table, ReadContext context)
    {
        this.context = context;
        var isList = context.Options.Layout == TableLayout.LineList || CountColumn.Find(table, Role.Cases) is null;
        dates = RowDates.Read(table, context, events: isList);
        countColumn = isList ? null : CountColumn.Find(Table, Role.Cases);
        places = Places.Read(Table, dates.Days, context);
        if (isList && context.Options.Layout != TableLayout.LineList)
        {
            RequireLineList();
        }

        schedule = Schedule.Fit(dates, context, events: isList);
        DataLimits.Check(
            (long)places.Names.Length * schedule.Periods,
            DataLimits.Counts,
            Table.Name,
            "counts (locations times periods)"
        );
        counts = countColumn is null
            ? [.. Enumerable.Repeat(1.0, Table.Rows)]
            : CountColumn.Cases(Table, countColumn, context);
        if (!isList)
        {
            string TimeOf(int row) =>
                IsDaily
                    ? Dates.iso(DateOnly.FromDayNumber(dates.Days[row]))
                    : Phrase.Periods(Calendar, [schedule.PeriodOfRow[row]]);
            places = Duplicates.Settle(
                Table,
                places,
                IsDaily ? dates.Days : schedule.PeriodOfRow,
                counts,
                TimeOf,
                context
            );
        }
    }

    private enum Combine
    {
        Sum,
        Mean,

        /// <summary>Rows that repeat one figure give that figure, and other rows are parts to add.</summary>
        SumOfParts,
    }

    private RawTable Table => dates.Table;

    private PeriodCalendar Calendar => schedule.Calendar;

    private bool IsDaily => dates.Grain == Grain.Day && countColumn is not null;

    public static Cases Read(RawTable table, ReadContext context)
    {
        var isTidy = table.All(Role.Cases).Exists(column => column.Certainty == Certainty.Tidy);
        var stacked =
            OpenDengue.Is(table) ? OpenDengue.OneGrain(table, context)
            : context.Options.Layout == TableLayout.Wide || (context.Options.Layout is null && !isTidy)
                ? WideTable.OfCases(table, context)
            : null;
        var reader = new CaseTable(stacked ?? table, context);
        return new Cases(Totals.Remove(reader.Assemble(), table.Name, keepSum: isTidy, context), reader.places.Aliases)
        {
            Parents = reader.places.Parents,
        };
    }

    /// <summary>
    /// With no column of counts, rows are cases only if they look like people. Else the counts have a name that is not known.
    /// </summary>
    private void RequireLineList()
    {
        var hasFigures = Table.Columns.Any(column =>
            column.Role <= Role.Humidity && column.Sample.Any() && column.IsMostlyNumbers
        );
        var repeats = Duplicates.Find(places, dates.Days).Count > 0;
        Require.that(
            context.Options.Layout is null
                && (
                    WideTable.HasPeople(Table)
                        ? repeats || dates.Grain == Grain.Day
                        : !hasFigures && repeats && dates.Grain == Grain.Day
                ),
            $"{Table.Name} has no column of cases, such as disease_cases. "
                + "Name it with --column cases=NAME, or give --layout line-list if each row is one case, "
                + $"or --layout wide if each column is a location. {Table.Listing}"
        );
        context.Warn(
            Table.Name,
            "with no column of counts, each row was taken as one case, and a period without rows as zero. "
                + "The first and last periods may be incomplete."
        );
    }

    private Panel Assemble()
    {
        var absentIsZero = countColumn is null || context.Options.Absent == AbsentRows.Zero;
        var panel = new Panel(Calendar, places.Names, Gather(counts, Combine.Sum, summed: true, absentIsZero));
        var anyCount = Enumerable
            .Range(0, places.Names.Length)
            .Any(location => TimeSeries.lastPresent(panel.Cases(location)) >= 0);
        var remedy = IsDaily ? " If days without a row had no cases, give --absent zero." : "";
        Require.that(anyCount, $"{Table.Name} has no count for any whole {Calendar.Unit}.{remedy}");
        if (partial.Count > 0)
        {
            context.Warn(
                Table.Name,
                $"only some days have a count in {Phrase.Periods(Calendar, partial)}, taken as missing.{remedy}"
            );
        }

        var absent = ((long)places.Names.Length * schedule.Periods) - places.Rows.Sum(rows => (long)rows.Length);
        if (absent > 0 && !absentIsZero && !IsDaily)
        {
            context.Warn(
                Table.Name,
                $"no row for {Phrase.Count(absent, "count")}, taken as missing. If such {Calendar.Unit}s had no cases, give --absent zero."
            );
        }

        var population = CountColumn.Find(Table, Role.Population);
        if (population is not null)
        {
            panel = panel.WithPopulation(
                Gather(CountColumn.Population(Table, population, context), Combine.SumOfParts, summed: false)
            );
        }

        // The other columns of a line list describe a person, not a period.
        var covariates = countColumn is null
            ? []
            : Covariate.Read(Table, [countColumn, population, dates.Column], context);
        DataLimits.Check(
            (long)places.Names.Length * schedule.Periods * covariates.Count,
            DataLimits.Cells,
            Table.Name,
            "cells"
        );
        return covariates.Aggregate(panel, (built, covariate) =>
            built.WithCovariate(covariate.Name, Gather(covariate.Values, Combine.Mean, covariate.IsRain))
        );
    }

    /// <summary>Each location's series: rows of one time are combined, then days are summed or averaged up to periods.</summary>
    private double[][] Gather(double[] values, Combine combine, bool summed, bool absentIsZero = false)
    {
        var daily = IsDaily ? new DailyValues(Calendar, schedule.Periods) : null;
        var (slots, offset) = daily is null ? (schedule.PeriodOfRow, 0) : (dates.Days, daily.FirstDay);
        var met = new int[daily?.Values.Length ?? schedule.Periods];
        var areParts = new bool[met.Length];
        return Array.ConvertAll(places.Rows, rows =>
        {
            var series = daily?.Values ?? new double[schedule.Periods];
            Array.Fill(series, double.NaN);
            Array.Clear(met);
            Array.Clear(areParts);
            if (absentIsZero)
            {
                (
                    daily is null
                        ? series
                        : series.AsSpan(dates.Distinct[0] - offset, dates.Distinct[^1] - dates.Distinct[0] + 1)
                ).Clear();
            }

            foreach (var row in rows)
            {
                var (slot, value) = (slots[row] - offset, values[row]);
                if (
                    combine == Combine.SumOfParts
                    && countColumn is not null
                    && met[slot] > 0
                    && !areParts[slot]
                    && value != series[slot]
                )
                {
                    // The equal figures so far were parts too.
                    (series[slot], areParts[slot]) = (series[slot] * met[slot], true);
                }

                series[slot] =
                    met[slot]++ == 0 ? value
                    : combine == Combine.Mean ? series[slot] + ((value - series[slot]) / met[slot])
                    : combine == Combine.SumOfParts && !areParts[slot] ? value
                    : series[slot] + value;
            }

            // A population holds on the days that have no row, too.
            return (combine == Combine.SumOfParts ? daily?.MeanByPeriod() : daily?.ByPeriod(summed, partial)) ?? series;
        });
    }
}
