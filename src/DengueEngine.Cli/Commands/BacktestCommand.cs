using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Experiments.Cluster;
using DengueEngine.Reports;
using DengueEngine.Workflows;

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

    public BacktestCommand()
        : base(
            "backtest",
            "Forecast from past origins, each from the history at that origin alone, and score the forecasts."
        )
    {
        data = TakeData();
        models = Take(
            new ListOption("--models", ValueKind.Model)
            {
                Description = "The models; see dengue models. chap:FOLDER is an outside one.",
                DefaultValueFactory = _ => "flat,seasonal,arima,ensemble",
            }
        );
        firstOrigin = Take(
            CommonOptions.Date(
                "--first-origin",
                "Origins start on or after this date. [default: the last third of the data, up to three years]"
            )
        );
        lastOrigin = Take(
            CommonOptions.Date("--last-origin", "No origin is later. [default: the last with a whole horizon to score]")
        );
        every = Take(
            CommonOptions.Integer("--every", "Periods from one origin to the next. [default: 4 weeks or 1 month]")
        );
        horizon = Take(CommonOptions.Integer("--horizon", "Periods to forecast. [default: 12 weeks or 3 months]"));
        futureCovariates = Take(
            new Option<string>("--future-covariates")
            {
                Description =
                    "What the models are told of the weather ahead. With observed, the results are not real-time forecasts.",
                DefaultValueFactory = _ => "climatology",
            }.AcceptOnlyFromAmong("climatology", "observed")
        );
        baseline = Take(CommonOptions.Baseline());
        TakeSettings("A model's setting, such as lstm.epochs=100.");
        TakeQuick();
        TakeOut();
        ExportOptions.AddTo(this);
        TakeOutsideModels();
        ClusterOptions.AddTo(this);
    }

    protected override void Execute(ParsedJob job)
    {
        var origins = new BacktestOptions
        {
            FirstOrigin = job.Get(firstOrigin),
            LastOrigin = job.Get(lastOrigin),
            Every = job.Get(every),
            Horizon = job.Get(horizon),
            ObservedCovariates = job.Get(futureCovariates) == "observed",
        };
        var workflow = new BacktestWorkflow(job.Get(data), CommonOptions.Split(job.Get(models)), origins)
        {
            Baseline = job.Get(baseline),
            Exports = ExportOptions.Read(job.Parsed),
            Shard = ClusterOptions.ReadShard(job.Parsed),
            Slurm = ClusterOptions.ReadSlurm(job.Parsed),
        };
        workflow.Run(job)?.WriteText(job.Output);
    }
}
