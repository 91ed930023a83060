using DengueEngine.Exchange;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>A forecast from the end of the data, with its bulletin.</summary>
internal sealed record ForecastWorkflow(
    string Data,
    string Model,
    int? Horizon,
    int? ReportingLag,
    DateOnly? SeasonStart,
    int? RecentOrigins,
    int? Charts,
    Exports Exports
)
{
    /// <summary>Gives the locations most at risk.</summary>
    public Table Run(Job job)
    {
        var (origins, mostCharts) = (RecentOrigins ?? (job.Run.Quick ? 2 : 6), Charts ?? 100);
        Require.that(origins >= 0, $"--recent-origins must be 0 or more, not {origins}.");
        Require.that(mostCharts >= 0, $"--charts must be 0 or more, not {mostCharts}.");
        var set = job.Load(Data);
        var chosen = job.Models([Model], job.Run.Threads);
        var request = new ForecastRequest(set, Horizon, ReportingLag, SeasonStart, job.Run);
        var plan = request.Plan();
        plan = plan with { KeptPaths = Math.Max(plan.KeptPaths, Exports.Paths) };
        Exports.Check(set.Panel.Calendar);
        var tasks = plan.Tasks(chosen);
        var report = job.Open(set.Name, $"Dengue bulletin: {set.Name}").About(set);
        report.Folder.Claim([.. Bulletin.Files, .. plan.Nowcasts.Select(_ => ForecastsFile.NowcastsName)]);
        var forecasts = Backtest.Gather(plan, Backtest.Compute(tasks, job.Run), job.Run).Forecasts;
        var bulletin = new Bulletin(report, request, chosen[0].Name, forecasts, plan.Nowcasts.Values.SingleOrDefault());
        bulletin.Write(
            RecentSkill.Measure(request, chosen[0], forecasts.Count > 0 ? origins : 0, job.Run),
            mostCharts,
            job.Run
        );
        plan.Describe(job.Manifest);
        job.Manifest.Set("reporting_lag", request.ReportingLag);
        NowcastNotices.Describe(request.Nowcast, job.Manifest);
        Exports.Write(report.Folder, request.Reported, forecasts);
        return bulletin.Top();
    }
}
