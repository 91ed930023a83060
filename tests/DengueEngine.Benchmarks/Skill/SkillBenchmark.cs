using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class SkillBenchmark : IBenchmark
{
    private static readonly string[] Coverages = ["cover50", "inside50", "cover90", "inside90"];

    public string Name => "skill";

    public string Description =>
        "The ensemble on the five panels, scored by peers/score.py, as a multiple of each panel's best peer. Targets: geometric means of at most 0.90 (WIS) and "
        + "0.95 (log WIS), no panel above 1.02; cover50 at least 0.45, inside50 at most 0.55, cover90 at least 0.86, inside90 at most 0.94.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var table = new Table([
            "panel",
            "tasks",
            "wis",
            "to_best_peer",
            "log_wis",
            "log_to_best_peer",
            .. Coverages,
            "cpu_seconds",
        ]);
        List<(double Wis, double LogWis)> ratios = [];
        foreach (var window in ScoredWindow.Read())
        {
            var folder = bench[$"skill-{window.Panel}"];
            var timing = window.Backtest("ensemble", folder);
            var scores = ScoredWindow
                .Rows(Bench.Python("score.py", bench.Tidy(window.Panel), Path.Combine(folder, "forecasts.csv")).Output)
                .Last();
            var (wis, logWis) = (ScoredWindow.Number(scores["wis"]), ScoredWindow.Number(scores["log_wis"]));
            ratios.Add((wis / window.BestWis, logWis / window.BestLogWis));
            table.Add([
                window.Panel,
                scores["tasks"],
                wis,
                ratios[^1].Wis,
                logWis,
                ratios[^1].LogWis,
                .. Coverages.Select(name => scores[name]),
                timing.CpuSeconds,
            ]);
        }

        yield return table.Add(
            "geometric mean",
            null,
            null,
            ScoredWindow.GeometricMean(ratios.Select(ratio => ratio.Wis)),
            null,
            ScoredWindow.GeometricMean(ratios.Select(ratio => ratio.LogWis)),
            null,
            null,
            null,
            null,
            null
        );
    }
}
