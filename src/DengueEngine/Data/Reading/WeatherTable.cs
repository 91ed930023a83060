using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>
/// A file of weather or indices: its dates, its covariates, and its rows for each of the panel's locations.
/// </summary>
internal sealed record WeatherTable(RowDates Dates, List<Covariate> Covariates, ILookup<int, int[]> Rows)
{
    /// <summary>The key in <see cref="Rows"/> of a file that holds for every location.</summary>
    public const int Everywhere = -1;

    public string Name => Dates.Table.Name;

    /// <summary>How many rows make a whole day: 24 in an hourly file.</summary>
    public int RowsPerDay { get; private init; } = 1;

    /// <summary>Without a column of locations, a file is for the location in its name, or else for all.</summary>
    public static WeatherTable Read(RawTable table, NameIndex locations, ReadContext context)
    {
        var dates = RowDates.Read(PowerMonths.Stack(table, context), context);
        table = dates.Table;
        var covariates = Covariate
            .Read(table, [dates.Column, .. table.All(Role.Cases)], context)
            .ConvertAll(covariate => WithoutNegativeRain(covariate, table, context));
        Require.that(
            covariates.Count > 0,
            $"{table.Name} has no column of numbers to join as weather. {table.Listing}"
        );
        var places = Places.Read(table, dates.Days, context);
        var mayBeForAll = places.IsUnnamed || (places.Names.Length == 1 && locations.Names.Count == 1);
        var areStations = context.Options.ForStudies && !mayBeForAll && !places.MatchesAny(locations);
        var positions =
            mayBeForAll ? [locations.FindWithin(places.Names[0])]
            : areStations ? Array.ConvertAll(places.Names, _ => Everywhere)
            : places.MatchTo(locations, table.Name, "weather", context);
        if (mayBeForAll && !places.IsUnnamed && positions[0] == Everywhere)
        {
            context.Warn(
                table.Name,
                $"the weather of {Phrase.Quote(places.Names[0])} was taken for {Phrase.Quote(locations.Names[0])}."
            );
        }

        var stampsPerDay = Math.Round((double)dates.Column.Cells.EntryCount / dates.Distinct.Length);
        var isHourly = stampsPerDay > 1 && dates.Column.Cells[0].Contains(':');
        if (!isHourly && !context.Options.ForStudies)
        {
            SettleRepeats(dates, places, covariates, context);
        }

        var rows = positions.Zip(places.Rows).Where(place => place.First >= 0 || mayBeForAll || areStations);
        return new WeatherTable(dates, covariates, rows.ToLookup(place => place.First, place => place.Second))
        {
            RowsPerDay = isHourly ? UsualRowsPerDay(dates, places.Rows[0]) : 1,
        };
    }

    /// <summary>
    /// A location's values, each with its row. Hours are summed or averaged, and a day that lacks some is missing.
    /// </summary>
    public IEnumerable<(int Row, double Value)> Values(Covariate covariate, int location)
    {
        var rows = Rows[location].Concat(Rows[Everywhere]).SelectMany(some => some);
        return RowsPerDay == 1
            ? rows.Select(row => (row, covariate.Values[row]))
            : rows.GroupBy(row => Dates.Days[row])
                .Where(day => day.Count() == RowsPerDay)
                .Select(day =>
                    (day.First(), day.Sum(row => covariate.Values[row]) / (covariate.IsRain ? 1 : RowsPerDay))
                );
    }

    /// <summary>
    /// A few dates that come twice with other values are missing. Many are several stations, and are refused.
    /// </summary>
    private static void SettleRepeats(RowDates dates, Places places, List<Covariate> covariates, ReadContext context)
    {
        const double Few = 0.05;
        bool Differ(Covariate covariate, Repeat repeat) =>
            Math.Abs(covariate.Values[repeat.First] - covariate.Values[repeat.Later]) > 0;
        var (table, choice) = (dates.Table, context.Options.Duplicates);
        var repeats = Duplicates
            .Find(places, dates.Days)
            .FindAll(repeat => covariates.Exists(covariate => Differ(covariate, repeat)));
        if (repeats is not [var first, ..])
        {
            return;
        }

        var what =
            $"{table.LinesOf([first.First, first.Later])} differ for "
            + $"{Core.Dates.iso(DateOnly.FromDayNumber(dates.Days[first.First]))}"
            + (repeats.Count > 1 ? $", among {repeats.Count} repeated dates" : "");
        Require.that(
            choice is DuplicateRows.First or DuplicateRows.Missing || repeats.Count <= Few * table.Rows,
            $"{table.Name}: {what}. For several places, give --column location=NAME; "
                + "--where NAME=VALUE keeps one station."
        );
        context.Warn(
            table.Name,
            $"{what}. {(choice == DuplicateRows.First ? "The first was kept" : "Both were taken as missing")}."
        );
        foreach (var covariate in covariates)
        {
            foreach (var repeat in repeats)
            {
                covariate.Values[repeat.Later] = double.NaN;
                covariate.Values[repeat.First] =
                    choice == DuplicateRows.First ? covariate.Values[repeat.First] : double.NaN;
            }
        }
    }

    private static int UsualRowsPerDay(RowDates dates, int[] rows) =>
        rows.CountBy(row => dates.Days[row]).CountBy(day => day.Value).MaxBy(size => size.Value).Key;

    /// <summary>
    /// Gauges write faults as negative numbers. A weather model's rounding errors are far smaller, and stay.
    /// </summary>
    private static Covariate WithoutNegativeRain(Covariate covariate, RawTable table, ReadContext context)
    {
        const double Least = -0.01;
        var negative = covariate.IsRain
            ? Enumerable.Range(0, table.Rows).Where(row => covariate.Values[row] < Least).ToList()
            : [];
        if (negative.Count > 0)
        {
            context.Warn(
                table.Name,
                $"negative {covariate.Name}, such as {Cell.Text(covariate.Values[negative[0]])}, was taken as missing: "
                    + $"{table.LinesOf(negative)}."
            );
            negative.ForEach(row => covariate.Values[row] = double.NaN);
        }

        return covariate;
    }
}
