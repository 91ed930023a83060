using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class BacktestCostBenchmark : IBenchmark
{
    public string Name => "backtests";

    public string Description =>
        "Backtests on sri-lanka, our whole process on one thread against R's forecasting alone. "
        + "Targets: arima 10 times as fast as R's; ensemble faster than R's arima and hhh4 together.";

    public IEnumerable<Table> Run(Bench bench)
    {
        // R prints a line for each model, such as "arima: 63 origins, 220.0 CPU s".
        var window = ScoredWindow.Read().Single(one => one.Panel == "sri-lanka");
        var peers = Bench
            .R(
                "forecasts.R",
                bench.Tidy(window.Panel),
                window.FirstOrigin,
                window.LastOrigin,
                window.Every,
                window.Horizon,
                bench["peers.csv"],
                "arima,hhh4"
            )
            .Output.Trim()
            .Split('\n')
            .Select(line => line.Split(' '))
            .ToDictionary(words => words[0].TrimEnd(':'), words => ScoredWindow.Number(words[3]));
        var table = new Table("model", "cpu_seconds", "r_models", "r_cpu_seconds", "times_as_fast");
        foreach (var (model, rivals) in new[] { ("arima", new[] { "arima" }), ("ensemble", ["arima", "hhh4"]) })
        {
            var (ours, theirs) = (
                window.Backtest(model, bench[$"cost-{model}"]).CpuSeconds,
                rivals.Sum(rival => peers[rival])
            );
            table.Add(model, ours, string.Join(" + ", rivals), theirs, theirs / ours);
        }

        yield return table;
    }
}
