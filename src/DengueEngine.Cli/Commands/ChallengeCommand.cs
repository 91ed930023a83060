using DengueEngine.Challenge;
using DengueEngine.Data;
using DengueEngine.Data.Catalogue;

namespace DengueEngine.Cli.Commands;

internal sealed class ChallengeCommand : JobCommand
{
    private readonly Option<string> models;
    private readonly Option<string> seasons;

    public ChallengeCommand()
        : base("challenge", "Enter models in the 2015 dengue forecasting challenge, and score them beside its 16 teams.")
    {
        models = Take(new Option<string>("--models") { Description = "Models that give sample paths.", HelpName = CommonOptions.ListHelp, DefaultValueFactory = _ => "ensemble" });
        seasons = Take(new Option<string>("--seasons")
        {
            Description = "The test seasons, 2009/10 to 2012/13, or the four training seasons before them.",
            DefaultValueFactory = _ => "test",
        }.AcceptOnlyFromAmong("test", "training"));
        TakeSettings("A model's setting, such as ensemble.paths=10000.");
        TakeQuick();
        TakeOut();
        TakeOutsideModels();
    }

    protected override void Execute(Job job)
    {
        Require.that(job.Parsed.GetValue<string>(CommonOptions.Locations) is null, $"The challenge has its own two cities: leave out {CommonOptions.Locations}.");
        var cities = ChallengeRules.Cities.Select(city => (City: city, Data: DataSets.Load(city.Name))).ToList();
        var chosen = job.Models(CommonOptions.Split(job.Get(models)));
        var years = ChallengeRules.Seasons(training: job.Get(seasons) == "training");
        var weeks = ChallengeRules.Weeks.Where(week => !job.Run.Quick || week <= ChallengeRules.LastRankedWeek);
        var tasks = cities.SelectMany(one => ChallengeEntries.Tasks(one.City, one.Data.Panel, chosen, years, weeks)).ToList();
        var teamsFile = RawFiles.Default.Fetch(ChallengeEntries.TeamsFile);
        var teams = ChallengeEntries.OfTeams(teamsFile, years);
        var report = job.Open("2015", $"The 2015 dengue forecasting challenge, seasons {years[0]}/{years[0] + 1} to {years[^1]}/{years[^1] + 1}").About(cities[0].Data);
        report.Folder.Claim("leaderboard.csv", "scores.csv");
        cities.ForEach(one => job.Manifest.Add(one.Data));
        job.Manifest.AddInput(teamsFile);
        job.Manifest.Set("seasons", job.Get(seasons));
        new ChallengeReport(ChallengeEntries.OfModels(tasks, job.Run), teams).Write(report).WriteText(job.Output);
    }
}
