using DengueEngine.Data.Files;
using DengueEngine.Data.Maps;

namespace DengueEngine.Data;

/// <summary>Reads a tidy panel, with the shapes beside it.</summary>
internal static class TidyReader
{
    public static DataSet Read(string path)
    {
        using var file = DelimitedFile.Open(path);
        var (time, place) = (file.Column("time_period"), file.Column("location"));
        string[] names = ["disease_cases", .. file.Header.Except(["", "time_period", "location", "disease_cases", "location_name"])];
        var columns = Array.ConvertAll(names, file.Column);
        List<(DateOnly Date, string Place, double[] Values)> rows = [];
        while (file.Read())
        {
            rows.Add((file.Date(time), file[place], Array.ConvertAll(columns, file.Number)));
        }

        Require.that(rows.Count > 0, $"{file.Name} has no rows below its header.");
        var dates = rows.Select(row => row.Date).Distinct().Order().ToList();
        var kind = dates.All(date => date.Day == 1) ? PeriodKind.Month : dates.All(date => date.DayOfWeek == dates[0].DayOfWeek) ? PeriodKind.Week : PeriodKind.WeekOfYear;
        var calendar = new PeriodCalendar(kind, dates[0]);
        var groups = rows.GroupBy(row => row.Place).OrderBy(group => group.Key, StringComparer.Ordinal).ToList();
        double[][] Series(int column) => [.. groups.Select(group =>
        {
            var values = Enumerable.Repeat(double.NaN, calendar.IndexOf(dates[^1]) + 1).ToArray();
            group.ToList().ForEach(row => values[calendar.IndexOf(row.Date)] = row.Values[column]);
            return values;
        })];

        var panel = names.Index().Skip(1).Aggregate(
            new Panel(calendar, groups.ConvertAll(group => group.Key), Series(0)),
            (built, column) => column.Item == "population" ? built.WithPopulation(Series(column.Index)) : built.WithCovariate(column.Item, Series(column.Index)));
        var map = Path.ChangeExtension(path, ".geojson");
        var shapes = (File.Exists(map) ? GeoJson.Read(map, File.ReadAllText(map)) : []).ToDictionary(feature => feature.Labels["id"], feature => feature.Outline);
        panel = shapes.Count == 0 ? panel : panel.WithNeighbours(Borders.Find([.. panel.Locations.Select(shapes.GetValueOrDefault)]));
        var simulated = SimulatedData.Made(panel);
        return new DataSet(Path.GetFileNameWithoutExtension(path), panel, simulated ? SimulatedData.Source : file.Name)
        {
            IsSimulated = simulated,
            Shapes = shapes,
            Inputs = new Dictionary<string, string> { [file.Name] = AtomicFile.Sha256(path) },
        };
    }
}
