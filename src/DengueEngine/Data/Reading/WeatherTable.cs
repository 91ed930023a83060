using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>A file of weather or indices: its dates, its covariates, and its rows for each of the panel's locations.</summary>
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
        var dates = RowDates.Read(table, context);
        table = dates.Table;
        var covariates = Covariate.Read(table, [dates.Column, .. table.All(Role.Cases)], context).ConvertAll(covariate => WithoutNegativeRain(covariate, table, context));
        Require.that(covariates.Count > 0, $"{table.Name} has no column of numbers to join as weather. {table.Listing}");
        var places = Places.Read(table, dates.Days, context);
        var positions = places.IsUnnamed ? [locations.FindWithin(places.Names[0])]
            : places.Names.Length == 1 && locations.Names.Count == 1 ? [Math.Max(Everywhere, locations.Find(places.Names[0]))]
            : places.MatchTo(locations, table.Name, "weather", context);
        var rows = positions.Zip(places.Rows).Where(place => place.First >= 0 || positions.Length == 1 && (places.IsUnnamed || locations.Names.Count == 1));
        var times = dates.Column.Cells.Entries.Select(entry => entry.IndexOf(':') is > 1 and var colon ? entry[(colon - 2)..] : "").Distinct().Count();
        return new WeatherTable(dates, covariates, rows.ToLookup(place => place.First, place => place.Second)) { RowsPerDay = dates.Grain == Grain.Day ? times : 1 };
    }

    /// <summary>Each day's value at a location, with a row of that day. Hours are summed or averaged, and a day that lacks some is missing.</summary>
    public IEnumerable<(int Row, double Value)> Values(Covariate covariate, int location)
    {
        var rows = Rows[location].Concat(Rows[Everywhere]).SelectMany(some => some);
        return RowsPerDay == 1
            ? rows.Select(row => (row, covariate.Values[row]))
            : rows.GroupBy(row => Dates.Days[row]).Where(day => day.Count() == RowsPerDay)
                .Select(day => (day.First(), day.Sum(row => covariate.Values[row]) / (covariate.IsRain ? 1 : RowsPerDay)));
    }

    /// <summary>Gauges write faults as negative numbers. A weather model's rounding errors are far smaller, and stay.</summary>
    private static Covariate WithoutNegativeRain(Covariate covariate, RawTable table, ReadContext context)
    {
        const double Least = -0.01;
        var negative = covariate.IsRain ? Enumerable.Range(0, table.Rows).Where(row => covariate.Values[row] < Least).ToList() : [];
        if (negative.Count > 0)
        {
            context.Warn(table.Name, $"negative {covariate.Name}, such as {Cell.Text(covariate.Values[negative[0]])}, was taken as missing: {table.LinesOf(negative)}.");
            negative.ForEach(row => covariate.Values[row] = double.NaN);
        }

        return covariate;
    }
}
