using DengueEngine.Data;
using DengueEngine.Data.Catalogue;

namespace DengueEngine.Workflows;

/// <summary>An entry in the 2015 challenge, over its test or its training seasons.</summary>
internal sealed record ChallengeWorkflow(IReadOnlyList<string> Models, string Seasons)
{
    /// <summary>Gives the leaderboard.</summary>
    public Table Run(Job job)
    {
        var cities = ChallengeRules.Cities.Select(city => (City: city, Data: DataSets.Load(city.Name))).ToList();
        cities.ForEach(city => job.Run.Say(city.Data.Summary));
        var chosen = job.Models(Models);
        var years = ChallengeRules.Seasons(training: Seasons == "training");
        var weeks = ChallengeRules.Weeks.Where(week => !job.Run.Quick || week <= ChallengeRules.LastRankedWeek);
        var tasks = cities
            .SelectMany(one => ChallengeEntries.Tasks(one.City, one.Data.Panel, chosen, years, weeks))
            .ToList();
        var teamsFile = RawFiles.Default.Telling(job.Run.Say).Fetch(ChallengeEntries.TeamsFile);
        var teams = ChallengeEntries.OfTeams(teamsFile, years);
        var report = job.Open(
                "2015",
                "The 2015 dengue forecasting challenge, "
                    + $"seasons {years[0]}/{years[0] + 1} to {years[^1]}/{years[^1] + 1}"
            )
            .About(cities[0].Data);
        report.Folder.Claim("leaderboard.csv", "scores.csv");
        cities.ForEach(one => job.Manifest.Add(one.Data));
        job.Manifest.AddInput(teamsFile);
        job.Manifest.Set("seasons", Seasons);
        return new ChallengeReport(ChallengeEntries.OfModels(tasks, job.Run), teams).Write(report);
    }
}
