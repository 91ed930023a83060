using DengueEngine.Experiments;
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

    public BacktestCommand()
        : base("backtest", "Forecast from past origins, each from the history at that origin alone, and score the forecasts.")
    {
        data = TakeData();
        models = Take(new Option<string>("--models") { Description = "The models; see dengue models.", HelpName = "a,b", DefaultValueFactory = _ => "flat,seasonal,arima" });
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
    }

    protected override void Execute(Job job)
    {
        var chosen = job.Models(CommonOptions.Split(job.Get(models)));
        var set = job.Load(job.Get(data));
        var plan = ForecastPlan.From(set.Panel, new BacktestOptions
        {
            FirstOrigin = job.Get(firstOrigin),
            LastOrigin = job.Get(lastOrigin),
            Every = job.Get(every) ?? (job.Run.Quick ? set.Panel.Calendar.FromWeeks(13) : null),
            Horizon = job.Get(horizon),
            ObservedCovariates = job.Get(futureCovariates) == "observed",
        });
        plan.Tasks(chosen);
        var report = job.Open(set.Name, $"Backtest on {set.Name}").About(set);
        var result = Backtest.Run(plan, chosen, job.Run);
        report.File(ForecastsFile.FileName, "The forecasts' quantiles:", writer => ForecastsFile.Write(writer, set.Panel.Calendar, result.Forecasts));
        BacktestReport.Write(report, set, result, job.Get(baseline), job.Run).WriteText(job.Output);
    }
}
