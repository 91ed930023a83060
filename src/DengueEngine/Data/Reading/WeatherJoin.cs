using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>Brings weather to a panel's own periods: rain is summed, the rest averaged.</summary>
internal sealed class WeatherJoin
{
    /// <summary>How many periods past the last case are kept as an outlook.</summary>
    private const int MostAhead = 104;

    /// <summary>How many periods before the first case are kept for a study's lags.</summary>
    private const int MostBefore = 104;

    private readonly PeriodCalendar calendar;
    private readonly List<WeatherTable> tables;
    private readonly DailyValues days;
    private readonly DailyValues wholePeriods;
    private readonly SortedSet<int> partial = [];

    /// <summary>How many stations have given each day of a series; null where a second value is a fault.</summary>
    private readonly Dictionary<(bool Whole, int Day), int>? stations;

    private bool hasAveraged;

    private WeatherJoin(PeriodCalendar calendar, int periods, List<WeatherTable> tables, bool averages)
    {
        stations = averages ? [] : null;
        (this.calendar, this.tables) = (calendar, tables);
        (days, wholePeriods) = (new DailyValues(calendar, periods), new DailyValues(calendar, periods));
    }

    /// <summary>The panel with the files' covariates, and those alone for the periods after and before it.</summary>
    public static (Panel Panel, Panel? Outlook, Panel? Earlier) Apply(
        Cases cases,
        IEnumerable<RawTable> files,
        ReadContext context
    )
    {
        var (panel, index) = (cases.Panel, cases.Index);
        var tables = WithoutStrays([.. files.Select(file => WeatherTable.Read(file, index, context))], panel, context);
        var reach = tables
            .Select(table => panel.Calendar.IndexOf(DateOnly.FromDayNumber(table.Dates.Distinct[^1] + 3)) + 1)
            .DefaultIfEmpty(0)
            .Max();
        var ahead = Math.Clamp(reach - panel.Periods, 0, MostAhead);
        var join = new WeatherJoin(panel.Calendar, panel.Periods + ahead, tables, context.Options.ForStudies);
        var names = tables
            .SelectMany(table => table.Covariates)
            .Select(covariate => covariate.Name)
            .Distinct()
            .ToList();
        DataLimits.Check(
            (long)panel.Locations.Count * (panel.Periods + ahead) * names.Count,
            DataLimits.Cells,
            "The weather",
            "cells"
        );
        tables.ForEach(table => Describe(table, panel, context));

        var joined = names.ConvertAll(name => (Name: name, Series: join.Series(name, panel.Locations.Count)));
        foreach (var (name, series) in joined)
        {
            var values = Array.ConvertAll(series, one => one[..panel.Periods]);
            Report(
                name,
                values,
                panel,
                tables.Find(table => table.Covariates.Exists(covariate => covariate.Name == name))!,
                context
            );
            panel = panel.WithCovariate(name, values);
        }

        if (join.partial.Where(period => period < panel.Periods).ToList() is [_, ..] partly)
        {
            context.Warn(
                "Weather",
                "only partly covered, and so missing for some covariate or location: "
                    + $"{Phrase.Periods(panel.Calendar, partly)}."
            );
        }

        if (join.hasAveraged)
        {
            context.Warn("Weather", "several stations or rows give the same day, so their mean was taken.");
        }

        return (panel, Outlook(panel, joined), context.Options.ForStudies ? Earlier(panel, tables, names) : null);
    }

    private static Panel? Earlier(Panel panel, List<WeatherTable> tables, List<string> names)
    {
        var firsts = tables.Select(table =>
            panel.Calendar.IndexOf(DateOnly.FromDayNumber(table.Dates.Distinct[0] + 3))
        );
        var count = Math.Min(-firsts.DefaultIfEmpty(0).Min(), MostBefore);
        if (count <= 0)
        {
            return null;
        }

        var join = new WeatherJoin(panel.Calendar.From(-count), count, tables, averages: true);
        return names.Aggregate(WithoutCounts(join.calendar, count, panel), (earlier, name) =>
            earlier.WithCovariate(name, join.Series(name, panel.Locations.Count))
        );
    }

    private static Panel WithoutCounts(PeriodCalendar calendar, int periods, Panel like) =>
        new(
            calendar,
            like.Locations,
            [.. like.Locations.Select(_ => Enumerable.Repeat(double.NaN, periods).ToArray())]
        );

    private static Panel? Outlook(Panel panel, List<(string Name, double[][] Series)> joined)
    {
        var known =
            joined.SelectMany(covariate => covariate.Series).Select(TimeSeries.lastPresent).DefaultIfEmpty(-1).Max()
            + 1;
        if (known <= panel.Periods)
        {
            return null;
        }

        return joined.Aggregate(
            WithoutCounts(panel.Calendar.From(panel.Periods), known - panel.Periods, panel),
            (outlook, covariate) =>
                outlook.WithCovariate(
                    covariate.Name,
                    Array.ConvertAll(covariate.Series, one => one[panel.Periods..known])
                )
        );
    }

    /// <summary>
    /// Among files named after locations, one with the same covariates and an unknown name is for some other place, not
    /// for all.
    /// </summary>
    private static List<WeatherTable> WithoutStrays(List<WeatherTable> tables, Panel panel, ReadContext context)
    {
        var local = tables.Where(table => !table.Rows.Contains(WeatherTable.Everywhere)).ToList();
        var names = local.SelectMany(table => table.Covariates).Select(covariate => covariate.Name).ToHashSet();
        var strays = tables
            .Except(local)
            .Where(table => table.Covariates.Exists(covariate => names.Contains(covariate.Name)))
            .ToList();
        if (strays.Count > 0)
        {
            var lacking = panel
                .Locations.Where((_, location) => !local.Exists(table => table.Rows.Contains(location)))
                .ToList();
            context.Warn(
                "Weather",
                "left out, as no location has the file's name: "
                    + $"{Phrase.Unmatched(strays.ConvertAll(table => table.Dates.Table.Stem), lacking)}. "
                    + "--rename OLD=NEW joins two names."
            );
        }

        return [.. tables.Except(strays)];
    }

    private static void Describe(WeatherTable table, Panel panel, ReadContext context)
    {
        var everywhere = table.Rows.Contains(WeatherTable.Everywhere);
        var place = everywhere
            ? "every location"
            : Phrase.Names(table.Rows.Select(rows => panel.Locations[rows.Key]), most: 3);
        var local = table.Covariates.Exists(covariate =>
            covariate.Name is CovariateNames.Rainfall or CovariateNames.Temperature
        );
        Action<string, string> say = everywhere && local && panel.Locations.Count > 1 ? context.Warn : context.Note;
        say(table.Name, $"joined as the weather of {place}.");
        var shifted = table
            .Dates.Distinct.Select(DateOnly.FromDayNumber)
            .Where(day => panel.Calendar.Start(panel.Calendar.IndexOf(day)) != day)
            .Take(1)
            .ToList();
        if (table.Dates.Grain == Grain.Month && !panel.Calendar.IsMonthly)
        {
            context.Warn(
                table.Name,
                "monthly values were spread over their weeks, so a week's value rests partly on later days."
            );
        }
        else if (table.Dates.Grain == Grain.Week && !panel.Calendar.IsMonthly && local && shifted is [var start, ..])
        {
            context.Warn(
                table.Name,
                $"its weeks, such as that from {start.DayOfWeek} {Dates.iso(start)}, "
                    + "went to the cases' weeks that they overlap most. "
                    + "If its dates end the weeks, give --column end=NAME."
            );
        }
    }

    private static void Report(string name, double[][] values, Panel panel, WeatherTable source, ReadContext context)
    {
        var lacking = panel.Locations.Where((_, location) => TimeSeries.lastPresent(values[location]) < 0).ToList();
        var (first, last) = (
            DateOnly.FromDayNumber(source.Dates.Distinct[0]),
            DateOnly.FromDayNumber(source.Dates.Distinct[^1])
        );
        Require.that(
            lacking.Count < values.Length
                || (first <= panel.Calendar.End(panel.Periods - 1) && last >= panel.Calendar.First),
            $"{source.Name} runs from {Dates.iso(first)} to {Dates.iso(last)}, "
                + $"and shares no {panel.Calendar.Unit} with the cases ({Dates.iso(panel.Calendar.First)} to "
                + $"{Dates.iso(panel.Last)})."
        );
        if (lacking.Count > 0 && (name == source.Covariates[0].Name || lacking.Count == values.Length))
        {
            context.Warn("Weather", $"there is no {name} for {Phrase.Names(lacking)}.");
        }

        if (panel.HasCovariate(name))
        {
            context.Warn(source.Name, $"its {name} takes the place of that in the table of cases.");
        }
    }

    private double[][] Series(string name, int locations)
    {
        var sources = tables
            .SelectMany(table =>
                table
                    .Covariates.Where(covariate => covariate.Name == name)
                    .Select(covariate => (Table: table, Covariate: covariate))
            )
            .ToList();
        double[]? shared = null;
        return
        [
            .. Enumerable
                .Range(0, locations)
                .Select(location =>
                    sources.Exists(source => source.Table.Rows.Contains(location))
                        ? At(sources, location)
                        : shared ??= At(sources, location)
                ),
        ];
    }

    private double[] At(List<(WeatherTable Table, Covariate Covariate)> sources, int location)
    {
        days.Clear();
        wholePeriods.Clear();
        stations?.Clear();
        foreach (var (table, covariate) in sources)
        {
            foreach (var (row, value) in table.Values(covariate, location).Where(day => !double.IsNaN(day.Value)))
            {
                Place(table, covariate, row, value);
            }
        }

        return
        [
            .. days.ByPeriod(sources[0].Covariate.IsRain, partial)
                .Zip(wholePeriods.MeanByPeriod(), (daily, whole) => double.IsNaN(whole) ? daily : whole),
        ];
    }

    /// <summary>
    /// A week among weeks, or a month among months, is kept whole at its middle day. Any other row is spread over its
    /// days.
    /// </summary>
    private void Place(WeatherTable table, Covariate covariate, int row, double value)
    {
        var date = DateOnly.FromDayNumber(table.Dates.Days[row]);
        var (first, length) = table.Dates.Grain switch
        {
            Grain.Day => (date.DayNumber, 1),
            Grain.Week => (date.DayNumber, 7),
            _ => (date.DayNumber - date.Day + 1, DateTime.DaysInMonth(date.Year, date.Month)),
        };
        var whole = table.Dates.Grain == (calendar.IsMonthly ? Grain.Month : Grain.Week);
        (var target, first, length) = whole
            ? (wholePeriods.Values, first + (length / 2), 1)
            : (days.Values, first, length);
        value /= covariate.IsRain ? length : 1;
        for (
            var day = Math.Max(0, first - days.FirstDay);
            day < Math.Min(target.Length, first - days.FirstDay + length);
            day++
        )
        {
            if (stations is not null)
            {
                var count = stations[(whole, day)] = stations.GetValueOrDefault((whole, day)) + 1;
                hasAveraged |= count > 1 && target[day] != value;
                target[day] = count == 1 ? value : target[day] + (value - target[day]) / count;
                continue;
            }

            if (!double.IsNaN(target[day]) && target[day] != value)
            {
                throw table.Dates.Table.Fault(
                    row,
                    $"a second {covariate.Name} for {Dates.iso(date)}, unlike the first. "
                        + "For several places, name each file after its location or give --column location=NAME; "
                        + "--where NAME=VALUE keeps one station."
                );
            }

            target[day] = value;
        }
    }
}
