using DengueEngine.Bulletins;
using DengueEngine.Experiments;
using DengueEngine.Formats;

namespace DengueEngine.Cli.Commands;

internal sealed class ForecastCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly Option<string> model;
    private readonly Option<int?> horizon;
    private readonly Option<int?> reportingLag;
    private readonly Option<DateOnly?> seasonStart;
    private readonly Option<int?> recentOrigins;
    private readonly Option<int?> charts;
    private readonly Option<bool> hubverse;

    public ForecastCommand()
        : base("forecast", "Forecast from the end of the data, with outbreak alerts and a bulletin.")
    {
        data = TakeData();
        model = Take(new Option<string>("--model") { Description = "The model; see dengue models.", HelpName = "NAME", DefaultValueFactory = _ => "ensemble" });
        horizon = Take(CommonOptions.Integer("--horizon", "Periods to forecast after the last one that the model sees. [default: 12 weeks or 3 months]"));
        reportingLag = Take(CommonOptions.Integer("--reporting-lag", "Set aside the last N periods' counts as incomplete, and forecast those periods too. [default: 0]"));
        seasonStart = Take(CommonOptions.Date("--season-start", "Also forecast the peak and the total of the year that starts on this date."));
        recentOrigins = Take(CommonOptions.Integer("--recent-origins", "Earlier origins from which to score the model; 0 for none. [default: 6]"));
        charts = Take(CommonOptions.Integer("--charts", "Draw the charts of at most so many locations, the riskiest first. [default: 100]"));
        TakeSettings("A setting of the model, such as paths=2000.");
        TakeQuick();
        TakeOut();
        hubverse = Take(CommonOptions.Hubverse());
        TakeOutsideModels();
    }

    protected override void Execute(Job job)
    {
        var (origins, mostCharts) = (job.Get(recentOrigins) ?? (job.Run.Quick ? 2 : 6), job.Get(charts) ?? 100);
        Require.that(origins >= 0, $"--recent-origins must be 0 or more, not {origins}.");
        Require.that(mostCharts >= 0, $"--charts must be 0 or more, not {mostCharts}.");
        var set = job.Load(job.Get(data));
        var chosen = job.Models([job.Get(model)!], job.Run.Threads);
        var request = new ForecastRequest(set, job.Get(horizon), job.Get(reportingLag) ?? 0, job.Get(seasonStart));
        var plan = request.Plan();
        plan = job.Get(hubverse) ? plan with { KeptPaths = Math.Max(plan.KeptPaths, Hubverse.Samples) } : plan;
        var tasks = plan.Tasks(chosen);
        var report = job.Open(set.Name, $"Dengue bulletin: {set.Name}").About(set);
        report.Folder.Claim(Bulletin.Files);
        var forecasts = Backtest.Gather(plan, Backtest.Compute(tasks, job.Run), job.Run).Forecasts;
        var bulletin = new Bulletin(report, request, chosen[0].Name, forecasts);
        bulletin.Write(RecentSkill.Measure(request, chosen[0], forecasts.Count > 0 ? origins : 0, job.Run), mostCharts, job.Run);
        plan.Describe(job.Manifest);
        job.Manifest.Set("reporting_lag", request.ReportingLag);
        bulletin.Top().WriteText(job.Output);
        if (job.Get(hubverse))
        {
            Hubverse.Write(report.Folder, request.History, forecasts);
        }
    }
}
