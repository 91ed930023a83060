using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>Scores anyone's forecasts, from files or folders, against the counts.</summary>
internal sealed record ScoreWorkflow(
    string Data,
    IReadOnlyList<string> Forecasts,
    string? Baseline,
    string? Target,
    bool SkipOtherLocations
)
{
    /// <summary>Gives the leaderboard.</summary>
    public Table Run(Job job)
    {
        var set = job.Load(Data);
        var reader = new ForecastReader(set.Panel, Target, SkipOtherLocations);
        foreach (var file in Forecasts.SelectMany(ForecastReader.FilesAt))
        {
            reader.Read(file);
            job.Manifest.AddInput(file);
        }

        var scores = reader.Score();
        ScoreBoard.CheckBaseline(Baseline, [.. scores.Select(scored => scored.Model).Distinct()]);
        var report = job.Open(set.Name, $"Scores on {set.Name}").About(set);
        foreach (var warning in reader.Warnings)
        {
            job.Run.Say(warning);
            report.Warning(warning);
        }

        return BacktestReport.Write(report, set.Panel, new ScoreBoard(scores, Baseline), job.Run);
    }
}
