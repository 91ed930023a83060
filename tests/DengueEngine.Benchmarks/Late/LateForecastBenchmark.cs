using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Benchmarks;

internal sealed class LateForecastBenchmark : IBenchmark
{
    private const int ReleaseLag = 4;

    public string Name => "late-forecast";

    public string Description =>
        "The ensemble on Brazil's snapshots, one to four weeks ahead, beside the last release with --reporting-lag 4.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var (vintages, plan) = LateData.Brazil();
        Panel Snapshot(int origin) => vintages.AsOf(vintages.DateOf(plan.Panel.Calendar.Start(origin))!.Value);
        var release = plan
            .Origins.SelectMany(origin => Released(bench, Snapshot(origin), plan))
            .ToDictionary(scored => scored.Task, scored => scored.Score.LogWis.Total);
        var run = new RunContext();
        (string Name, ForecastPlan Plan)[] uses =
        [
            ("all snapshots", plan.Knowing(vintages, run)),
            ("one snapshot", LateData.Judging(plan, Snapshot)),
        ];
        var rows =
            from use in uses
            let scores = Backtest.Run(use.Plan, [ModelRegistry.Create("ensemble")], run).Scores
            from half in LateData.Halves(scores, scored => scored.Location)
            select (
                Data: use.Name,
                States: half.Name,
                Mean: LateData.Summary(half.Scores),
                Release: half.Scores.Average(scored => release[scored.Task])
            );
        yield return Table
            .Of(rows)
            .With("data", row => row.Data)
            .With("states", row => row.States)
            .With("tasks", row => row.Mean.Tasks)
            .With("log_wis", row => row.Mean.LogWis.Total)
            .With("to_release", row => row.Mean.LogWis.Total / row.Release)
            .With("bias", row => row.Mean.Bias)
            .With("cover50", row => row.Mean.Coverage(0.5))
            .With("cover90", row => row.Mean.Coverage(0.9));
    }

    /// <summary>The release's scores from one snapshot, at horizons counted from the snapshot's last week.</summary>
    private static IEnumerable<ScoredForecast> Released(Bench bench, Panel snapshot, ForecastPlan plan)
    {
        var (data, folder) = (bench["snapshot.csv"], bench["release"]);
        using (var writer = new StreamWriter(data))
        {
            TidyWriter.Write(snapshot, writer);
        }

        string[] lag = ["--reporting-lag", $"{ReleaseLag}", "--horizon", $"{ReleaseLag + plan.Horizon}"];
        Bench.Release(["forecast", data, .. lag, "--recent-origins", "0", "--charts", "0", "--out", folder]);
        return from cells in File.ReadAllLines(Path.Combine(folder, ForecastsFile.FileName))
                .Skip(1)
                .Select(line => line.Split(','))
            group ScoredWindow.Number(cells[6]) by (State: cells[1], Week: LateData.Date(cells[4])) into task
            let period = plan.Panel.Calendar.IndexOf(task.Key.Week)
            let observed = plan.Panel.CasesAt(plan.Panel.IndexOf(task.Key.State), period)
            let score = new TaskScore([.. task], observed, double.NaN)
            select new ScoredForecast("release", task.Key.State, snapshot.Last, period + 1 - snapshot.Periods, score);
    }
}
