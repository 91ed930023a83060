using DengueEngine.Data;
using DengueEngine.Data.Catalogue;
using DengueEngine.Exchange;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>An entry in Brazil's sprint of 2025.</summary>
internal sealed record SprintWorkflow(IReadOnlyList<string> Models)
{
    /// <summary>Gives the leaderboard.</summary>
    public Table Run(Job job)
    {
        var data = DataSets.Load("brazil");
        job.Run.Say(data.Summary);
        var (panel, calendar) = (data.Panel, data.Panel.Calendar);
        var plan = new ForecastPlan(panel, [.. SprintRules.Origins.Select(calendar.IndexOf)], SprintRules.LastHorizon);
        var tasks = plan.Tasks(job.Models(Models, data: data));
        var teamsFile = RawFiles.Default.Fetch(SprintRules.TeamsFile);
        var report = job.Open("sprint", "The Infodengue-Mosqlimate sprint of 2025").About(data);
        report.Folder.Claim("leaderboard.csv", "scores.csv", ForecastsFile.FileName, Mosqlimate.FileName);
        job.Manifest.Add(data);
        job.Manifest.AddInput(teamsFile);
        plan.Describe(job.Manifest);

        var forecasts = Backtest.Gather(plan, Backtest.Compute(tasks, job.Run), job.Run).Forecasts;
        var weeks = SprintRules.OfModels(forecasts, panel).Concat(SprintRules.OfTeams(teamsFile, panel));
        var leaderboard = new SprintReport(SprintRules.Seasons(weeks), forecasts).Write(report);
        report.File(ForecastsFile.FileName, "The forecasts' quantiles:", writer =>
            ForecastsFile.Write(writer, calendar, forecasts)
        );
        Mosqlimate.Write(report.Folder, calendar, forecasts);
        return leaderboard;
    }
}
