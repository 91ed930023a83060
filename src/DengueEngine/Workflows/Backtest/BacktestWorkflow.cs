using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Experiments.Cluster;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>A backtest of named models, from the data to the result folder.</summary>
internal sealed record BacktestWorkflow(string Data, IReadOnlyList<string> Models, BacktestOptions Options)
{
    private const double QuickSpacingWeeks = 13;

    public string? Baseline { get; init; }

    public Exports Exports { get; init; } = new();

    public Shard? Shard { get; init; }

    public SlurmOptions? Slurm { get; init; }

    /// <summary>Gives the leaderboard; or null for a shard, which only stores its tasks.</summary>
    public Table? Run(Job job)
    {
        var set = job.Load(Data);
        var chosen = job.Models(Models);
        ScoreBoard.CheckBaseline(Baseline, [.. chosen.Select(model => model.Name)]);
        var every = Options.Every ?? (job.Run.Quick ? set.Panel.Calendar.FromWeeks(QuickSpacingWeeks) : null);
        var plan = ForecastPlan.From(set.Panel, Options with { Every = every }) with { KeptPaths = Exports.Paths };
        Exports.Check(set.Panel.Calendar);
        var tasks = plan.Tasks(chosen);
        var store = job.KeepTasks(set.Name);
        if (Shard is not null)
        {
            Backtest.Gather(plan, Backtest.Compute(Shard.Pick(tasks), job.Run), job.Run);
            return null;
        }

        var report = job.Open(set.Name, $"Backtest on {set.Name}").About(set);
        report.Folder.Claim(BacktestReport.Files);
        var outcomes = Slurm is null
            ? Backtest.Compute(tasks, job.Run)
            : new Slurm(Slurm, report.Folder.Root, store, job.Run).Run(tasks);
        var result = Backtest.Gather(plan, outcomes, job.Run);
        plan.Describe(job.Manifest);
        var leaderboard = BacktestReport.Write(report, plan, result, Baseline, job.Run);
        Exports.Write(report.Folder, set.Panel, result.Forecasts);
        return leaderboard;
    }
}
