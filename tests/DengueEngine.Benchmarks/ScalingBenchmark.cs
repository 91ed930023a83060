using System.Diagnostics;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class ScalingBenchmark : IBenchmark
{
    private const int Weeks = 260;

    public string Name => "scaling";

    public string Description =>
        "One 12-week forecast from 260 simulated weeks with default settings on one thread, "
        + "then at ten times the locations and ten times the weeks. Linear is 10.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var districts = DataSets.Load("simulated").Panel;
        var runs = ModelRegistry.Names.Select(name =>
        {
            var locations = ModelRegistry.Create(name) is LocalForecaster ? 2 : 10;
            var source = districts.Select([.. Enumerable.Range(0, locations)]).Slice(0, Weeks + 1);
            var small = Tiled(source, locations, Weeks);
            Measure(name, small); // Compiles the model.
            var (usual, wide, tall) = (
                Measure(name, small),
                Measure(name, Tiled(source, 10 * locations, Weeks)),
                Measure(name, Tiled(source, locations, 10 * Weeks))
            );
            return (Name: name, Locations: locations, Usual: usual, Wide: wide, Tall: tall);
        });
        yield return Table
            .Of(runs)
            .With("model", run => run.Name)
            .With("locations", run => run.Locations)
            .With("cpu_seconds", run => run.Usual.Seconds)
            .With("time_x_locations", run => run.Wide.Seconds / run.Usual.Seconds)
            .With("time_x_weeks", run => run.Tall.Seconds / run.Usual.Seconds)
            .With("megabytes", run => run.Usual.Megabytes)
            .With("megabytes_x_locations", run => run.Wide.Megabytes)
            .With("megabytes_x_weeks", run => run.Tall.Megabytes);
    }

    /// <summary>
    /// CPU seconds a forecast, over enough repeats to time, and the peak resident memory above that at the start.
    /// </summary>
    private static (double Seconds, double Megabytes) Measure(string name, Panel panel)
    {
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        File.WriteAllText("/proc/self/clear_refs", "5"); // Linux's way to restart this process's peak.
        var (before, repeats, seconds) = (Environment.WorkingSet, 0, 0.0);
        for (; seconds < 0.5; repeats++)
        {
            seconds += Bench.CpuSeconds(() =>
            {
                var result = Backtest.Run(
                    new ForecastPlan(panel, [panel.Periods - 1], 12),
                    [ModelRegistry.Create(name)],
                    new RunContext()
                );
                Require.that(
                    result.Failures.Count == 0,
                    $"{name} failed: {(result.Failures is [var first, ..] ? first.Error : "")}"
                );
            });
        }

        using var process = Process.GetCurrentProcess();
        return (seconds / repeats, Math.Round((process.PeakWorkingSet64 - before) / 1e6));
    }

    /// <summary>
    /// The districts repeated in space and time, with fresh noise, on a grid five wide. Their 261 weeks are five whole
    /// years.
    /// </summary>
    private static Panel Tiled(Panel source, int locations, int weeks)
    {
        var random = new RandomStream(1);
        double[][] Tile(Func<int, double[]> series, Func<double, double> noise) =>
            [
                .. Enumerable
                    .Range(0, locations)
                    .Select(location => series(location % source.Locations.Count))
                    .Select(values =>
                        Enumerable.Range(0, weeks).Select(week => noise(values[week % values.Length])).ToArray()
                    ),
            ];
        var panel = new Panel(
            source.Calendar,
            [.. Enumerable.Range(0, locations).Select(location => $"Simulated {location}")],
            Tile(source.Cases, random.NextPoisson)
        )
            .WithPopulation(Tile(source.Population, size => size))
            .WithNeighbours([
                .. Enumerable
                    .Range(0, locations)
                    .Select(location =>
                        new[] { location % 5 > 0 ? location - 1 : -1, location - 5 }
                            .Where(other => other >= 0)
                            .ToArray()
                    ),
            ]);
        return source.Covariates.Aggregate(panel, (sofar, name) =>
            sofar.WithCovariate(name, Tile(location => source.Covariate(name, location), value => value))
        );
    }
}
