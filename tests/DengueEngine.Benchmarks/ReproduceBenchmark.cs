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
        string[] commands =
        [
            "--help",
            "reproduce --quick",
            .. StudyRegistry.Names.Select(study => $"reproduce {study} --data public"),
        ];
        var runs = commands.Select(
            (command, index) =>
            {
                string[] folder = command == "--help" ? [] : ["--out", bench[$"reproduce-{index}"]];
                return (Command: command, Timing: Bench.Dengue([.. command.Split(' '), .. folder]));
            }
        );
        yield return Table
            .Of(runs)
            .With("command", run => run.Command)
            .With("wall_seconds", run => run.Timing.WallSeconds)
            .With("cpu_seconds", run => run.Timing.CpuSeconds)
            .With("peak_megabytes", run => run.Timing.PeakMegabytes);
    }
}
