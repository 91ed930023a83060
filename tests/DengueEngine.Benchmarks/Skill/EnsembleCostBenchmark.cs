namespace DengueEngine.Benchmarks;

internal sealed class EnsembleCostBenchmark : IBenchmark
{
    public string Name => "ensemble-cost";

    public string Description => "The ensemble's default backtest of sri-lanka, beside the last release's.";

    public IEnumerable<Table> Run(Bench bench)
    {
        string[] Arguments(string folder) =>
            ["backtest", "sri-lanka", "--models", "ensemble", "--threads", "1", "--out", bench[folder]];
        bench.Tidy("sri-lanka"); // Fills the cache, so that neither run pays for it.
        (string Program, Timing Cost)[] runs =
        [
            ("this", Bench.Dengue(Arguments("cost-this"))),
            ("release", Bench.Release(Arguments("cost-release"))),
        ];
        yield return Table
            .Of(runs)
            .With("program", run => run.Program)
            .With("cpu_seconds", run => run.Cost.CpuSeconds)
            .With("to_release", run => run.Cost.CpuSeconds / runs[^1].Cost.CpuSeconds)
            .With("peak_megabytes", run => run.Cost.PeakMegabytes);
    }
}
