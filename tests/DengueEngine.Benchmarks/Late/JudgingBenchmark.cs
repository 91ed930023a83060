using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Benchmarks;

internal sealed class JudgingBenchmark : IBenchmark
{
    /// <summary>So many of a panel's locations, spread over its order, are also forecast each by itself.</summary>
    private const int SingleLocations = 5;

    public string Name => "judging";

    public string Description =>
        "The ensemble on finished panels, judging at each origin whether the last periods are unfinished, as a "
        + "multiple of its scores without.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var rows =
            from panel in Panels()
            from alone in panel.Counts.Locations.Count > 1 ? new[] { false, true } : [false]
            let runs = (alone ? Singles(panel.Counts) : [panel.Counts])
                .Select(one => Compare(one, panel.Options))
                .ToList()
            select (
                panel.Name,
                Alone: alone,
                Exports: runs.Sum(run => run.Exports),
                Unfinished: runs.Sum(run => run.Unfinished),
                Plain: LateData.Summary(runs.SelectMany(run => run.Plain)),
                Judged: LateData.Summary(runs.SelectMany(run => run.Judged))
            );
        yield return Table
            .Of(rows)
            .With("panel", row => row.Name)
            .With("locations", row => row.Alone ? "one at a time" : "together")
            .With("exports", row => row.Exports)
            .With("judged_unfinished", row => row.Unfinished)
            .With("wis", row => row.Judged.Wis.Total / row.Plain.Wis.Total)
            .With("log_wis", row => row.Judged.LogWis.Total / row.Plain.LogWis.Total);
    }

    private static IEnumerable<(string Name, Panel Counts, BacktestOptions Options)> Panels()
    {
        foreach (var window in ScoredWindow.Read())
        {
            var options = new BacktestOptions
            {
                FirstOrigin = LateData.Date(window.FirstOrigin),
                LastOrigin = LateData.Date(window.LastOrigin),
            };
            yield return (window.Panel, DataSets.Load(window.Panel).Panel, options);
        }

        yield return ("brazil", DataSets.Load("brazil").Panel, new() { LastOrigin = new(2024, 12, 1) });
        yield return ("philippines", DataSets.Load("philippines").Panel, new());
        var provinces = new Dictionary<string, string>
        {
            ["adm_0_name"] = "THAILAND",
            ["S_res"] = "Admin1",
            ["T_res"] = "Month",
        };
        yield return ("thailand", DataSets.Load("opendengue-searo", new() { Where = provinces }).Panel, new());
    }

    private static Panel[] Singles(Panel panel) =>
        [
            .. Workload
                .thin(SingleLocations, [.. Enumerable.Range(0, panel.Locations.Count)])
                .Select(location => panel.Select([location])),
        ];

    private static Outcome Compare(Panel panel, BacktestOptions options)
    {
        var (plan, model) = (ForecastPlan.From(panel, options), ModelRegistry.Create("ensemble"));
        var judging = LateData.Judging(plan, panel.Through);
        var plain = Backtest.Run(plan, [model], new RunContext()).Scores;

        // Where the judging changed no count, the forecast is the plain one.
        bool IsChanged(int origin) =>
            judging.Nowcasts[origin].Nowcast is var nowcast
            && (nowcast.Unfinished > 0 || nowcast.Completed.Fingerprint() != nowcast.Reported.Fingerprint());
        int[] changed = [.. plan.Origins.Where(IsChanged)];
        var judged = changed.Length > 0 ? Backtest.Run(judging with { Origins = changed }, [model], new()).Scores : [];
        return new Outcome(
            plan.Origins.Count,
            judging.Nowcasts.Values.Count(issued =>
                issued.Nowcast is { Unfinished: > 0, Reported: var seen } && seen.LastCounted == seen.Periods - 1
            ),
            plain,
            [.. judged.UnionBy(plain, scored => scored.Task)]
        );
    }

    private sealed record Outcome(
        int Exports,
        int Unfinished,
        IReadOnlyList<ScoredForecast> Plain,
        IReadOnlyList<ScoredForecast> Judged
    );
}
