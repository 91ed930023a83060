using System.Text.Json.Nodes;
using DengueEngine.Exchange;
using Parquet.Serialization;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

/// <summary>Forecasts that go out to hubs and Mosqlimate, and that come in to be scored.</summary>
public sealed class ScoreTests : IDisposable
{
    private const string HubHeader = "reference_date,target,horizon,location,output_type,output_type_id,value";

    private static readonly double[] Seven = [0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975];

    /// <summary>One location, A, with 19 cases in the week that ends on 2023-03-11 and one more each week.</summary>
    private static readonly string Truth = Case("hub-nine-levels/truth.csv");

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Age_groups_are_never_pooled()
    {
        var file = Case("hub-age-groups/2023-03-04-team-a.csv");
        Assert.Contains("age_group is not \"all\"", Score(Truth, file).Succeeds().Error);
        Assert.Equal(0, Wis("team-a"));

        var counts = box.Write(
            "by-age.csv",
            "target_end_date,location,age_group,observation\n"
                + "2023-03-04,A,0-4,1\n2023-03-11,A,0-4,3\n2023-03-04,A,all,9\n2023-03-11,A,all,19\n"
        );
        Score(counts, file, "--task", "age_group=0-4").Succeeds();
        Assert.Equal(1, Wis("team-a"));

        var parts = box.Write(
            "parts.csv",
            string.Join('\n', File.ReadLines(file).Where(row => !row.Contains(",all,")))
        );
        Score(Truth, parts).IsRefused("\"0-4\"", "--task age_group=VALUE");
        Score(Truth, file, "--task", "agegroup=all").IsRefused("Did you mean \"age_group\"");
    }

    [Fact]
    public void Models_are_scored_on_the_levels_that_they_share()
    {
        string[] files = [.. Directory.GetFiles(Case("hub-nine-levels"), "2023*")];
        var said = Score([Truth, .. files]).Succeeds().Error;
        Assert.Contains("7 quantile levels 0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975", said);
        Assert.Contains("\"team-seven\"", said);
        Assert.Equal(Pinball(Seven, 19), Wis("team-nine"), 1e-8);
        Assert.Equal(Pinball(Seven, 19), Wis("team-seven"), 1e-8);
        Assert.Equal(("1", ""), (Overall("team-nine")["cover95"], Overall("team-nine")["cover90"]));

        Assert.Contains("of team-seven that lack", Score([Truth, .. files, "--levels", "0.05,0.95"]).Succeeds().Error);
        Assert.Equal(Pinball([0.05, 0.95], 19), Wis("team-nine"), 1e-8);
        Score([Truth, .. files, "--levels", "0.05,0.5"]).IsRefused("pair up");
    }

    [Fact]
    public void Levels_in_single_precision_are_the_usual_ones()
    {
        var outcome = Score(Case("float32-levels.cases.csv"), Case("float32-levels.csv")).Succeeds();
        Assert.DoesNotContain("quantile levels", outcome.Error);
        Assert.Equal("1", Overall("m")["tasks"]);
    }

    [Fact]
    public void A_national_total_is_scored()
    {
        Score(Case("hub-national-total/truth.csv"), Case("hub-national-total/2023-03-04-team-a.csv")).Succeeds();
        var nation = box.Rows("out/task-scores.csv").Single(row => row["location"] == "XX");
        Assert.Equal(Pinball(QuantileLevels.all, 62), Number(nation["wis"]), 1e-7);
    }

    [Fact]
    public void A_horizon_counts_from_the_origin_date_in_the_unit_of_the_hub()
    {
        var file = Case("hub-origin-date/2023-03-04-team-a.csv");
        Score(Truth, file).Succeeds();
        Assert.Equal(Pinball(QuantileLevels.all, 19), Wis("team-a"), 1e-8);

        box.Write("hub/data/out/team-a/2023-03-04-team-a.csv", File.ReadAllText(file));
        box.Write("hub/target-data/time-series.csv", File.ReadAllText(Truth));
        box.Write("hub/hub-config/admin.json", """{"model_output_dir": "data/out"}""");
        box.Write(
            "hub/hub-config/tasks.json",
            """
            {"rounds": [{"model_tasks": [{"target_metadata": [
                {"target_keys": {"target": "inc case"}, "time_unit": "day"}]}]}]}
            """
        );
        Score(Truth, box["hub"]).IsRefused("horizons are in days");
    }

    [Fact]
    public async Task A_hub_keeps_its_parquet_teams_and_ranks_teams_with_no_task_in_common()
    {
        const string Row = "2023-03-04,inc,HORIZON,A,sample,1,VALUE";
        static string Rows(params (int Horizon, int Value)[] rows) =>
            string.Join(
                '\n',
                [
                    HubHeader,
                    .. rows.Select(row => Row.Replace("HORIZON", $"{row.Horizon}").Replace("VALUE", $"{row.Value}")),
                ]
            );
        box.Write("hub/model-output/t-a/round1-t-a.csv", Rows((1, 21), (2, 22)));
        box.Write("hub/model-output/t-b/2023-03-04-t-b.csv", Rows((2, 28)) + "\n2023-03-04,peak,NA,A,sample,1,9");
        box.Write("hub/model-output/README.md", "About");
        box.Write("hub/model-output/t-d/2023-03-04-t-d.arrow", "ARROW1");
        var parquet = box.Write("hub/model-output/t-c/2023-03-04-t-c.gz.parquet", "");
        await ParquetSerializer.SerializeAsync([new ParquetRow(1, 20), new ParquetRow(null, 0)], parquet);

        var outcome = Score(Truth, box["hub"]).Succeeds();
        Assert.Contains("t-d.arrow", outcome.Error);
        Assert.Contains("relative_skill", outcome.Output);
        Assert.Equal((2, 8, 1), (Wis("t-a"), Wis("t-b"), Wis("t-c")));

        // t-a's ratios are 1, 2/8 and 2/1; t-b's are 1 and 8/2.
        var skill = box.Rows("out/relative-skill.csv").ToDictionary(row => row["model"], row => row["relative_skill"]);
        Assert.Equal(2 / Math.Cbrt(0.5), Number(skill["t-b"]), 1e-8);
        await File.WriteAllTextAsync(parquet, "PAR1 and no more");
        Score(Truth, box["hub"]).IsRefused("cannot be read as a parquet file");
    }

    [Fact]
    public void A_forecast_that_comes_twice_is_refused()
    {
        const string Row = "2023-03-04,inc,1,A,sample,7,19";
        Score(Truth, box.Write("m.csv", $"{HubHeader}\n{Row}\n{Row}")).IsRefused("line 3", "sample \"7\"");
        Score(Truth, box.Write("m.csv", $"{HubHeader}\n{Row}"), box["m.csv"]).IsRefused("forecast this task already");
    }

    [Fact]
    public void A_mosqlimate_file_without_a_location_is_for_the_only_one()
    {
        var file = Case("mosqlimate/prediction.csv");
        Score(Truth, file).Succeeds();
        Assert.Equal((0.025 * 23 + 0.05 * 20 + 0.1 * 16 + 0.25 * 8) / 4.5, Wis("prediction"), 1e-8);
        Score(Case("hub-national-total/truth.csv"), file).IsRefused("--locations");
    }

    [DataFact]
    public void The_sprint_file_is_scored_by_team_state_and_season()
    {
        var sprint = Path.Combine(Conditions.Mirror!, "brazil", "preds_2nd_sprint.csv.gz");
        Score("brazil", sprint, "--locations", "SP", "--task", "valid_test=1", "--task", "model_id=144").Succeeds();
        Assert.Equal(1375.893296, Wis("144"), 1e-6);
    }

    [Fact]
    public void Our_exports_score_as_the_backtest_did_and_the_hub_describes_them()
    {
        var data = box.Save(Examples.Panel());
        string[] backtest =
        [
            "backtest",
            data,
            "--models",
            "flat,arima",
            "--first-origin",
            "2010-01-02",
            "--every",
            "26",
        ];
        Dengue([.. backtest, "--mosqlimate", "--out", box["run"]]).IsRefused("start on Sunday");
        string[] sundays = ["--week-start", "sunday"];
        Dengue([.. backtest, .. sundays, "--hubverse", "--mosqlimate", "--out", box["run"]]).Succeeds();
        var run = box.Rows("run/scores.csv").First(row => row["model"] == "arima");
        Score([data, box["run"], .. sundays]).Succeeds();
        Assert.Equal(Number(run["wis"]), Wis("arima"), 1e-3);
        Score([data, box["run/hub"], .. sundays]).Succeeds();
        Assert.Equal(Number(run["wis"]), Wis("DengueEngine-arima"), 1e-3);
        Assert.InRange(Number(Overall("DengueEngine-arima")["crps"]) / Number(run["crps"]), 0.9, 1.1);
        Score([data, box["run/mosqlimate.csv"], .. sundays]).Succeeds();
        var nine = Wis("arima");
        Score([data, box["run"], .. sundays, "--levels", "0.025,0.05,0.1,0.25,0.5,0.75,0.9,0.95,0.975"]).Succeeds();
        Assert.Equal(Wis("arima"), nine);

        var rows = box.Rows("run/hub/model-output/DengueEngine-arima/2010-01-09-DengueEngine-arima.csv");
        Assert.All(rows, row =>
            Assert.Equal(
                Dates.iso(new DateOnly(2010, 1, 9).AddDays(7 * (int)Number(row["horizon"]))),
                row["target_end_date"]
            )
        );
        var draws = rows.Where(row => row["output_type"] == "sample").GroupBy(row => row["output_type_id"]).ToList();
        Assert.Equal(300, draws.Count);
        Assert.All(draws, draw =>
            Assert.Equal((12, 1), (draw.Count(), draw.DistinctBy(row => row["location"]).Count()))
        );
        Assert.Equal("2007-01-13", box.Rows("run/hub/target-data/time-series.csv")[0]["target_end_date"]);
        var ids = JsonNode.Parse(box.Read("run/hub/hub-config/tasks.json"))!["rounds"]![0]!["model_tasks"]![0]![
            "task_ids"
        ]!;
        Assert.Equal(rows[0].Keys.SkipLast(3), ids.AsObject().Select(id => id.Key));
        Assert.All(ids.AsObject(), id =>
            Assert.Empty(
                rows.Select(row => row[id.Key]).Except(id.Value!["optional"]!.AsArray().Select(value => $"{value}"))
            )
        );
        Assert.Contains("model_abbr: arima", box.Read("run/hub/model-metadata/DengueEngine-arima.yml"));
    }

    [Fact]
    public void Long_names_that_start_alike_get_short_names_that_differ()
    {
        var (one, other) = (Hubverse.Abbreviation("spatio-temporal-a"), Hubverse.Abbreviation("spatio-temporal-b"));
        Assert.Matches("^spatio_temp_[0-9a-f]{4}$", one);
        Assert.NotEqual(one, other);
    }

    [Fact]
    public void A_hub_file_of_samples_at_horizon_zero_is_scored_and_what_is_left_out_is_named()
    {
        var outcome = Score(
            Truth,
            Hub("a,0,2023-03-11,A,sample,1,21\na,0,2023-03-11,A,mean,,5\na,1,2030-01-05,A,sample,1,5")
        );
        Assert.Contains("Left out 1 row(s) of output type \"mean\"", outcome.Succeeds().Error);
        Assert.Contains("Left out 1 forecast(s) whose target has no count", outcome.Error);
        Assert.Equal(("2", "2"), (Overall("team-model")["wis"], Overall("team-model")["crps"]));
    }

    [Theory]
    [InlineData("a,1,2023-03-11,A,quantile,0.5,3", "share no central interval")]
    [InlineData("a,1,2023-03-11,A,quantile,0.5,3\na,1,2023-03-11,A,quantile,0.5,4", "line 3")]
    [InlineData("a,1,2023-03-11,A,quantile,0.1,3\na,1,2023-03-11,A,quantile,0.9,2", "quantiles fall")]
    [InlineData("a,1,2023-03-11,A,quantile,50,3", "from 0 to 1")]
    [InlineData("a,1,2023-03-11,A,sample,1,-3", "negative")]
    [InlineData("a,1,2023-03-09,A,sample,1,3", "neither the first nor the last day")]
    [InlineData("a,1,2023-03-11,Ax,sample,1,3", "Did you mean")]
    [InlineData("a,1,2023-03-11,A,sample,1,3\nb,2,2023-03-11,A,sample,1,3", "--target")]
    public void A_faulty_hub_file_is_refused(string rows, string cause) => Score(Truth, Hub(rows)).IsRefused(cause);

    /// <summary>Twice the mean pinball loss of the cases' usual forecast, which is uniform from 10 to 30.</summary>
    private static double Pinball(double[] levels, double count) =>
        2 * levels.Average(level => (10 + 20 * level - count) * ((count < 10 + 20 * level ? 1 : 0) - level));

    private Outcome Score(params string[] arguments) => Dengue(["score", .. arguments, "--out", box["out"]]);

    private Dictionary<string, string> Overall(string model) =>
        box.Rows("out/scores.csv").First(row => row["model"] == model);

    private double Wis(string model) => Number(Overall(model)["wis"]);

    private string Hub(string rows) =>
        box.Write(
            "2023-03-04-team-model.csv",
            $"target,horizon,target_end_date,location,output_type,output_type_id,value\n{rows}\n"
        );

    private sealed record ParquetRow(int? Horizon, float Value)
    {
        public DateOnly Reference_date { get; init; } = new(2023, 3, 4);

        public string Location { get; init; } = "A";

        public string Output_type { get; init; } = "sample";

        public int Output_type_id { get; init; } = 1;
    }
}
