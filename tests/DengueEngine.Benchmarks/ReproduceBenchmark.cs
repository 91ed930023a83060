using DengueEngine.Reports;
using DengueEngine.Studies;

namespace DengueEngine.Benchmarks;

internal sealed class ReproduceBenchmark : IBenchmark
{
    public string Name => "reproduce";

    public string Description =>
        "Start-up, the quick run, and each study on the public data at the full number of draws, on all processors.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var table = new Table("command", "wall_seconds", "cpu_seconds", "peak_megabytes");
        foreach (
            var command in StudyRegistry
                .Names.Select(study => $"reproduce {study} --data public")
                .Prepend("reproduce --quick")
                .Prepend("--help")
        )
        {
            var timing = Bench.Dengue([
                .. command.Split(' '),
                .. command == "--help" ? Array.Empty<string>() : ["--out", bench[$"reproduce-{table.Rows.Count}"]],
            ]);
            table.Add(command, timing.WallSeconds, timing.CpuSeconds, timing.PeakMegabytes);
        }

        yield return table;
    }
}
