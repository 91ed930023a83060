using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class EnsembleCostBenchmark : IBenchmark
{
    public string Name => "ensemble-cost";

    public string Description => "The ensemble's backtest on sri-lanka against R's arima and hhh4 together, whole processes on one thread. Target: less CPU time.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var window = ScoredWindow.Read().Single(one => one.Panel == "sri-lanka");
        var peer = Bench.R("forecasts.R", bench.Tidy(window.Panel), window.FirstOrigin, window.LastOrigin, window.Every, window.Horizon, bench["peers.csv"], "arima,hhh4");
        var ours = window.Backtest(bench["ensemble-cost"]);
        yield return new Table("program", "cpu_seconds", "times_as_fast")
            .Add("R: arima and hhh4", peer.CpuSeconds, 1.0)
            .Add("dengue: ensemble", ours.CpuSeconds, peer.CpuSeconds / ours.CpuSeconds);
    }
}
