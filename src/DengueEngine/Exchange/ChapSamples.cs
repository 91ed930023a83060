using DengueEngine.Data.Files;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>A CHAP model's answer: a row of samples for each future period and location.</summary>
internal static class ChapSamples
{
    private const string Prefix = "sample_";

    /// <summary>A forecast for each location. Each future row must be there once; other periods are dropped.</summary>
    public static IReadOnlyList<Forecast> Read(string path, IReadOnlyList<string> locations, Future future)
    {
        using var file = DelimitedFile.Open(path);
        var (period, place) = (file.Column("time_period"), file.Column("location"));
        int[] samples =
        [
            .. Enumerable
                .Range(0, file.Header.Count)
                .Where(column => file.Header[column].StartsWith(Prefix, StringComparison.Ordinal)),
        ];
        Require.that(samples.Length > 0, $"{file.Name} has no {Prefix}0 column.");
        var rows = locations.ToDictionary(location => location, _ => new double[]?[future.Horizon]);

        // R and pandas read a code such as 05001 as a number, and write it back without its zero.
        var codes = locations.Where(name => name.All(char.IsAsciiDigit)).ToLookup(code => code.TrimStart('0'));
        while (file.Read())
        {
            var ahead = future.Calendar.IndexOf(file.Date(period));
            if (ahead < 0 || ahead >= future.Horizon)
            {
                continue;
            }

            var name = codes[file[place].TrimStart('0')].ToList() is [var code] ? code : file[place];
            if (!rows.TryGetValue(name, out var horizons) || horizons[ahead] is not null)
            {
                throw file.Fault($"{file[place]} at {file[period]} was not asked for, or comes twice.");
            }

            horizons[ahead] = Array.ConvertAll(samples, column =>
                file.Number(column) is var value and not double.NaN
                    ? value
                    : throw file.Fault($"{file.Header[column]} is missing.")
            );
        }

        return
        [
            .. locations.Select(location =>
                rows[location].Contains(null)
                    ? throw new InputException($"{file.Name} lacks a row for {location}.")
                    : Forecast.FromPaths([
                        .. samples.Select((_, draw) => rows[location].Select(row => row![draw]).ToArray()),
                    ])
            ),
        ];
    }

    /// <summary>Our answer, from paths[location][draw][ahead]. Periods and locations are echoed as they came.</summary>
    public static void Write(TextWriter writer, IEnumerable<ChapFuture.Row> rows, IReadOnlyList<double[][]> paths)
    {
        Table.WriteRow(writer, ["time_period", "location", .. paths[0].Select((_, draw) => $"{Prefix}{draw}")]);
        foreach (var row in rows)
        {
            var samples = paths[row.Location].Select(path => ForecastsFile.Count(path[row.Ahead]));
            writer.Write($"{Cell.Quote(row.PeriodText)},{Cell.Quote(row.LocationText)},{string.Join(',', samples)}\n");
        }
    }
}
