using System.Globalization;
using DengueEngine.Core;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class ReadingBenchmark : IBenchmark
{
    private const int Weeks = 520;

    public string Name => "reading";

    public string Description => "data check on 5,570 locations by 520 weeks, as a whole process.";

    public IEnumerable<Table> Run(Bench bench)
    {
        int[] sizes = [1, 557, 5570];
        var runs = Array.ConvertAll(sizes, locations =>
            Bench.Dengue("data", "check", Write(bench["reading.csv"], locations))
        );
        var (startUp, whole) = (runs[0].CpuSeconds, runs[^1].CpuSeconds);
        yield return Table
            .Of(sizes.Zip(runs, (locations, timing) => (Locations: locations, Timing: timing)))
            .With("locations", run => run.Locations)
            .With("rows", run => run.Locations * Weeks)
            .With("cpu_seconds", run => run.Timing.CpuSeconds)
            .With("share", run => run.Timing.CpuSeconds / whole)
            .With("share_beyond_start_up", run => (run.Timing.CpuSeconds - startUp) / (whole - startUp))
            .With("peak_mb", run => run.Timing.PeakMegabytes);
    }

    /// <summary>
    /// Made-up counts with population, and three covariates at full precision, so that no two cells are alike.
    /// </summary>
    private static string Write(string path, int locations)
    {
        var (random, calendar) = (new RandomStream(1), new PeriodCalendar(PeriodKind.Week, new DateOnly(2014, 1, 5)));
        using var file = new StreamWriter(path);
        file.WriteLine(
            "time_period,location,disease_cases,population,rainfall,mean_temperature,mean_relative_humidity"
        );
        for (var location = 0; location < locations; location++)
        {
            for (var week = 0; week < Weeks; week++)
            {
                var cases = random.NextPoisson(1 + (location % 40));
                var (rain, heat, humidity) = (
                    90 * random.NextDouble(),
                    26 + random.NextNormal(),
                    60 + (30 * random.NextDouble())
                );
                file.WriteLine(
                    string.Create(
                        CultureInfo.InvariantCulture,
                        $"{calendar.Start(week):O},Município {location},{cases},{20_000 + location},{rain},{heat},{humidity}"
                    )
                );
            }
        }

        return path;
    }
}
