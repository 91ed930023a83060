using DengueEngine.Data;
using DengueEngine.Data.Catalogue;
using DengueEngine.Experiments;
using DengueEngine.Workflows;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public class ChallengeTests
{
    [Fact]
    public void A_miss_is_floored_and_a_tied_peak_week_is_not_scored()
    {
        var city = ChallengeRules.Cities[0];
        var forecast = new SeasonTargets([
            [10, 60, 0],
            [10, 20, 2000],
        ]);
        Assert.Equal(
            [("peak week", Math.Log(0.001)), ("peak", Math.Log(0.5)), ("total", Math.Log(0.5))],
            ChallengeRules.Score(city, [70, 5, 1], forecast)
        );
        Assert.Equal(
            ["peak", "total"],
            ChallengeRules.Score(city, [70, 70, 1], forecast).Select(score => score.Target)
        );
    }

    [DataFact]
    public void Seasons_start_on_the_challenges_dates_and_a_forecast_sees_its_weeks_alone()
    {
        var origins = ChallengeRules
            .Cities.SelectMany(city =>
                ChallengeEntries.Tasks(city, DataSets.Load(city.Name).Panel, [new FlatForecaster()], [2009], [0, 4])
            )
            .Select(entry => (Dates.iso(entry.Task.OriginDate), entry.Task.Plan.Horizon));
        Assert.Equal([("2009-04-23", 52), ("2009-05-21", 48), ("2009-06-25", 52), ("2009-07-23", 48)], origins);
    }

    [DataFact]
    public void The_teams_scores_are_read_whole_and_put_team_G_first()
    {
        using var box = new Sandbox();
        using var folder = new ResultFolder(box.Root);
        var teams = ChallengeEntries.OfTeams(
            RawFiles.Default.Fetch(ChallengeEntries.TeamsFile),
            ChallengeRules.Seasons(training: false)
        );
        var leaderboard = new ChallengeReport([], teams).Write(new Reports.Report(folder, ""));
        Assert.Equal(17, leaderboard.Rows.Count);
        Assert.Equal(["team G", -2.51, -3.85, -1.23, -1.93, -3.36, -2.18, -2.49], leaderboard.Rows[0]);
    }

    [DataFact]
    public void A_model_without_paths_is_refused()
    {
        using var box = new Sandbox();
        Dengue("challenge", "--models", "flat", "--out", box.Root).IsRefused("needs sample paths");
    }

    [SlowFact(needsData: true)]
    public void The_sprint_ranks_the_teams_as_an_independent_script_does()
    {
        using var box = new Sandbox();
        Dengue("challenge", "sprint", "--models", "seasonal", "--out", box.Root).Succeeds();
        var ratios = box.Rows("leaderboard.csv").ToDictionary(row => row["entrant"], row => Number(row["ratio"]));
        Assert.Equal((18, 0.981, 1), (ratios.Count, ratios.Values.Min(), ratios[SprintRules.Baseline]));
        Assert.Equal(1.04, ratios["seasonal"], 0.005);
    }

    [SlowFact(needsData: true)]
    public void The_example_scores_each_model_beside_the_teams()
    {
        using var box = new Sandbox();
        Dengue("run", Path.Combine(Repository, "examples", "challenge-2015.toml"), "--quick", "--out", box.Root)
            .Succeeds();
        var means = box.Rows("leaderboard.csv").ToDictionary(row => row["entrant"], row => Number(row["mean"]));
        Assert.Equal(20, means.Count);
        Assert.True(means["ensemble"] > means["challenge baseline"]);
    }
}
