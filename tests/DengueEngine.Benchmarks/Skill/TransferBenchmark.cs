using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class TransferBenchmark : IBenchmark
{
    public string Name => "transfer";

    public string Description =>
        "The ensemble on each scored window, with defaults fitted without any data of that panel, as a multiple of the best peer.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var trials = Development.Trials(name => DataSets.Load(name).Panel);
        var rows = new RunContext(threads: Environment.ProcessorCount).Map("", ScoredWindow.Read(), window =>
        {
            var defaults = DefaultsFit.Fit([.. trials.Where(trial => trial.Source != window.Panel)]);
            var model = new EnsembleForecaster(
                "ensemble",
                PooledModels.Members(Settings.Defaults("ensemble")),
                defaults,
                10,
                1
            );
            var scores = Backtest.Run(DataSets.Load(window.Panel).Panel, [model], window.Options).Summary(model.Name);
            return (
                window.Panel,
                Wis: scores.Wis.Total / window.BestWis,
                LogWis: scores.LogWis.Total / window.BestLogWis,
                Cover: scores.Coverage(0.9)
            );
        });
        yield return new Table("panel", "wis_to_best_peer", "log_wis_to_best_peer", "cover90")
            .AddRange(rows.Select(row => new object?[] { row.Panel, row.Wis, row.LogWis, row.Cover }))
            .Add(
                "geometric mean",
                ScoredWindow.GeometricMean(rows.Select(row => row.Wis)),
                ScoredWindow.GeometricMean(rows.Select(row => row.LogWis)),
                null
            );
    }
}
