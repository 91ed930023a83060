using DengueEngine.Data;
using DengueEngine.Data.Files;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Exchange;

/// <summary>The files that pass between DHIS2 CHAP and a model.</summary>
internal static class ChapFiles
{
    private const string SamplePrefix = "sample_";

    /// <summary>A history or a future as CHAP hands it over: a tidy panel after an unnamed column of row numbers.</summary>
    public static void WriteInput(string path, Panel panel, bool withCases)
    {
        using var tidy = new StringWriter();
        TidyWriter.WriteForChap(panel, tidy, withCases);
        File.WriteAllLines(
            path,
            tidy.ToString()
                .TrimEnd('\n')
                .Split('\n')
                .Select((line, row) => $"{(row > 0 ? Cell.Text(row - 1) : "")},{line}")
        );
    }

    /// <summary>The future as a panel without counts, with each location's last known population.</summary>
    public static Panel AsPanel(Panel history, Future future)
    {
        double[][] Each(Func<int, double[]> series) => [.. Enumerable.Range(0, history.Locations.Count).Select(series)];
        double[] Constant(double value) => [.. Enumerable.Repeat(value, future.Horizon)];
        var panel = history.Covariates.Aggregate(
            new Panel(future.Calendar, history.Locations, Each(_ => Constant(double.NaN))),
            (sofar, name) => sofar.WithCovariate(name, Each(location => future.Covariate(name, location)))
        );
        return history.HasPopulation
            ? panel.WithPopulation(Each(location => Constant(TimeSeries.interpolate(history.Population(location))[^1])))
            : panel;
    }

    /// <summary>A model's output as a forecast for each location. Every future row must be there once, with finite samples.</summary>
    public static IReadOnlyList<Forecast> ReadSamples(string path, IReadOnlyList<string> locations, Future future)
    {
        using var file = DelimitedFile.Open(path);
        var (period, place) = (file.Column("time_period"), file.Column("location"));
        int[] samples =
        [
            .. Enumerable
                .Range(0, file.Header.Count)
                .Where(column => file.Header[column].StartsWith(SamplePrefix, StringComparison.Ordinal)),
        ];
        Require.that(samples.Length > 0, $"{file.Name} has no {SamplePrefix}0 column.");
        var rows = locations.ToDictionary(location => location, _ => new double[]?[future.Horizon]);
        while (file.Read())
        {
            var ahead = future.Calendar.IndexOf(file.Date(period));
            if (
                !rows.TryGetValue(file[place], out var horizons)
                || ahead < 0
                || ahead >= future.Horizon
                || horizons[ahead] is not null
            )
            {
                throw file.Fault($"{file[place]} at {file[period]} was not asked for, or comes twice.");
            }

            horizons[ahead] =
            [
                .. samples.Select(column =>
                    file.Number(column) is var value and not double.NaN
                        ? value
                        : throw file.Fault($"{file.Header[column]} is missing.")
                ),
            ];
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

    /// <summary>Our output: a row for each of the future file's, whose period is echoed as it came.</summary>
    public static void WriteSamples(
        TextWriter writer,
        IEnumerable<(string Period, string Location, double[] Samples)> rows,
        int count
    )
    {
        Table.WriteRow(
            writer,
            ["time_period", "location", .. Enumerable.Range(0, count).Select(draw => $"{SamplePrefix}{draw}")]
        );
        foreach (var (period, location, samples) in rows)
        {
            writer.Write(
                $"{Cell.Quote(period)},{Cell.Quote(location)},{string.Join(',', samples.Select(ForecastsFile.Count))}\n"
            );
        }
    }
}
