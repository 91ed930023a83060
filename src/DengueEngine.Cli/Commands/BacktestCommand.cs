using DengueEngine.Experiments;
using DengueEngine.Experiments.Cluster;
using DengueEngine.Formats;
using DengueEngine.Reports;

namespace DengueEngine.Cli.Commands;

internal sealed class BacktestCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly Option<string> models;
    private readonly Option<DateOnly?> firstOrigin;
    private readonly Option<DateOnly?> lastOrigin;
    private readonly Option<int?> every;
    private readonly Option<int?> horizon;
    private readonly Option<string> futureCovariates;
    private readonly Option<string> baseline;
    private readonly Option<bool> hubverse;

    public BacktestCommand()
        : base("backtest", "Forecast from past origins, each from the history at that origin alone, and score the forecasts.")
    {
        data = TakeData();
        models = Take(new Option<string>("--models") { Description = "The models; see dengue models. chap:FOLDER is an outside one.", HelpName = CommonOptions.ListHelp, DefaultValueFactory = _ => "flat,seasonal,arima,ensemble" });
        firstOrigin = Take(CommonOptions.Date("--first-origin", "Origins start on or after this date. [default: the last third of the data, up to three years]"));
        lastOrigin = Take(CommonOptions.Date("--last-origin", "No origin is later. [default: the last with a whole horizon to score]"));
        every = Take(CommonOptions.Integer("--every", "Periods from one origin to the next. [default: 4 weeks or 1 month]"));
        horizon = Take(CommonOptions.Integer("--horizon", "Periods to forecast. [default: 12 weeks or 3 months]"));
        futureCovariates = Take(new Option<string>("--future-covariates")
        {
            Description = "What the models are told of the weather ahead. With observed, the results are not real-time forecasts.",
            DefaultValueFactory = _ => "climatology",
        }.AcceptOnlyFromAmong("climatology", "observed"));
        baseline = Take(CommonOptions.Baseline());
        TakeSettings("A model's setting, such as lstm.epochs=100.");
        TakeQuick();
        TakeOut();
        hubverse = Take(CommonOptions.Hubverse());
        TakeOutsideModels();
        ClusterOptions.AddTo(this);
    }

    protected override void Execute(Job job)
    {
        var (shard, slurm) = (ClusterOptions.ReadShard(job.Parsed), ClusterOptions.ReadSlurm(job.Parsed));
        var set = job.Load(job.Get(data));
        var chosen = job.Models(CommonOptions.Split(job.Get(models)));
        ScoreBoard.CheckBaseline(job.Get(baseline), [.. chosen.Select(model => model.Name)]);
        var plan = Plan(job, set.Panel);
        var tasks = plan.Tasks(chosen);
        var store = job.KeepTasks(set.Name);
        if (shard is not null)
        {
            Backtest.Gather(plan, Backtest.Compute(shard.Pick(tasks), job.Run), job.Run);
            return;
        }

        var report = job.Open(set.Name, $"Backtest on {set.Name}").About(set);
        report.Folder.Claim(BacktestReport.Files);
        var outcomes = slurm is null
            ? Backtest.Compute(tasks, job.Run)
            : new Slurm(slurm, report.Folder.Root, ClusterOptions.Worker(report.Folder), store, job.Run).Run(tasks);
        var result = Backtest.Gather(plan, outcomes, job.Run);
        plan.Describe(job.Manifest);
        BacktestReport.Write(report, plan, result, job.Get(baseline), job.Run).WriteText(job.Output);
        if (job.Get(hubverse))
        {
            Hubverse.Write(report.Folder, set.Panel, result.Forecasts);
        }
    }

    private ForecastPlan Plan(Job job, Panel panel) => ForecastPlan.From(panel, new BacktestOptions
    {
        FirstOrigin = job.Get(firstOrigin),
        LastOrigin = job.Get(lastOrigin),
        Every = job.Get(every) ?? (job.Run.Quick ? panel.Calendar.FromWeeks(13) : null),
        Horizon = job.Get(horizon),
        ObservedCovariates = job.Get(futureCovariates) == "observed",
    }) with
    {
        KeptPaths = job.Get(hubverse) ? Hubverse.Samples : 0,
    };
}
