using DengueEngine.Data;
using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>A forecast from the end of the data, with its bulletin.</summary>
internal sealed record ForecastWorkflow(
    int? Horizon,
    int? ReportingLag,
    DateOnly? SeasonStart,
    int? RecentOrigins,
    int? Charts,
    string Language,
    Exports Exports
)
{
    private const int MostPrinted = 20;

    /// <summary>Gives the locations most at risk.</summary>
    public Table Run(Job job, DataSet set, Forecaster model)
    {
        var (origins, mostCharts) = (RecentOrigins ?? (job.Run.Quick ? 2 : 6), Charts ?? 100);
        Require.that(origins >= 0, $"--recent-origins must be 0 or more, not {origins}.");
        Require.that(mostCharts >= 0, $"--charts must be 0 or more, not {mostCharts}.");
        var words = new Words(Language, set.Panel.Calendar.IsMonthly);
        var request = new ForecastRequest(set, Horizon, ReportingLag, SeasonStart, job.Run) { Rule = job.Rule };
        var plan = request.Plan();
        plan = plan with { KeptPaths = Math.Max(plan.KeptPaths, Exports.Paths) };
        Exports.Check(set.Panel.Calendar);
        var tasks = plan.Tasks([model]);
        var report = job.Open(set.Name, words["title", set.Name]);
        report.Page.Words = words;
        report.Folder.Claim([.. Bulletin.Files, .. plan.Nowcasts.Select(_ => ForecastsFile.NowcastsName)]);
        var forecasts = Backtest.Gather(plan, Backtest.Compute(tasks, job.Run), job.Run).Forecasts;
        var situation = forecasts.Count == 0 ? null : new Situation(request, model, forecasts, origins, job.Run);
        new Bulletin(report.About(set), request).Write(
            situation,
            forecasts,
            plan.Nowcasts.Values.SingleOrDefault(),
            mostCharts,
            job.Run
        );
        plan.Describe(job.Manifest);
        job.Manifest.Set("reporting_lag", request.ReportingLag);
        job.Manifest.Set("outbreak_rule", job.Rule.Name());
        NowcastNotices.Describe(request.Nowcast, job.Manifest);
        Exports.Write(report.Folder, request.Reported, forecasts);
        return BulletinTables.Brief(situation?.Risks.Take(MostPrinted) ?? []);
    }
}
