namespace DengueEngine.Benchmarks;

internal sealed class BacktestCostBenchmark : IBenchmark
{
    public string Name => "backtests";

    public string Description =>
        "Backtests on sri-lanka, our whole process on one thread against R's forecasting alone.";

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
        (string Model, string[] Rivals)[] races = [("arima", ["arima"]), ("ensemble", ["arima", "hhh4"])];
        var rows =
            from race in races
            let ours = window.Backtest(race.Model, bench[$"cost-{race.Model}"]).CpuSeconds
            select (race.Model, race.Rivals, Ours: ours, Theirs: race.Rivals.Sum(rival => peers[rival]));
        yield return Table
            .Of(rows)
            .With("model", row => row.Model)
            .With("cpu_seconds", row => row.Ours)
            .With("r_models", row => string.Join(" + ", row.Rivals))
            .With("r_cpu_seconds", row => row.Theirs)
            .With("times_as_fast", row => row.Theirs / row.Ours);
    }
}
