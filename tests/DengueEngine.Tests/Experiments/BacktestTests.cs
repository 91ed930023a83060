using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public sealed class BacktestTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Every_file_of_a_result_folder_is_the_same_on_one_thread_and_two()
    {
        var data = box.Save(Examples.Panel());
        foreach (var threads in new[] { "1", "2" })
        {
            Dengue(
                    "backtest",
                    data,
                    "--models",
                    "flat,arima",
                    "--every",
                    "9",
                    "--threads",
                    threads,
                    "--out",
                    box[threads]
                )
                .Succeeds();
        }

        var files = Directory.GetFiles(box["1"]).Select(Path.GetFileName).ToList();
        Assert.Superset(
            new HashSet<string?> { "forecasts.csv", "scores.csv", "index.html", "manifest.json", "calibration.svg" },
            files.ToHashSet()
        );
        Assert.All(files, file =>
            Assert.Equal(File.ReadAllBytes(box[$"1/{file}"]), File.ReadAllBytes(box[$"2/{file}"]))
        );
    }

    [Fact]
    public void Origins_are_every_nth_period_from_the_first_on_or_after_the_date()
    {
        var plan = ForecastPlan.From(
            Examples.Panel(),
            new BacktestOptions
            {
                FirstOrigin = new(2009, 1, 1),
                LastOrigin = new(2009, 2, 20),
                Every = 3,
            }
        );
        Assert.Equal(
            [new(2009, 1, 3), new(2009, 1, 24), new DateOnly(2009, 2, 14)],
            plan.Origins.Select(plan.Panel.Calendar.Start)
        );
    }

    [Fact]
    public void A_failed_task_is_recorded_and_the_rest_go_on()
    {
        var result = Backtest.Run(
            Examples.Panel(),
            [new Fussy(), ModelRegistry.Create("flat")],
            new BacktestOptions { Every = 100 }
        );
        var failure = Assert.Single(result.Failures);
        Assert.Equal(
            ("fussy", Examples.Panel().Locations[1], "not here"),
            (failure.Model, failure.Location, failure.Error)
        );
        Assert.Contains("Fussy.PredictOne", Assert.IsType<InvalidOperationException>(failure.Exception).StackTrace);
        Assert.Equal(5, result.Forecasts.Count);

        var skill = new ScoreBoard(result.Scores, null).By("fussy", _ => 0).Single().Standing;
        Assert.Equal((24, 1.0), (skill.Shared, skill.RelativeWis));
    }

    [Fact]
    public void A_missing_count_is_not_scored()
    {
        var panel = Examples.Panel(locations: 1).Change((_, period, count) => period == 215 ? double.NaN : count);
        var result = Backtest.Run(
            panel,
            [ModelRegistry.Create("flat")],
            new BacktestOptions { FirstOrigin = panel.Calendar.Start(211), Horizon = 4 }
        );
        Assert.Equal([1, 2, 3], result.Scores.Select(scored => scored.Horizon));
        Assert.Equal((3, 10), (result.Scores.ToFrame().RowCount, result.Scores.ToFrame().ColumnCount));
        Assert.Equal(215, panel.ToFrame().GetColumn<double>("disease_cases").ValueCount);
    }

    [Fact]
    public void Observed_covariates_change_the_forecast_and_are_named_in_every_output()
    {
        string[] run =
        [
            "backtest",
            box.Save(Examples.Panel(locations: 1)),
            "--models",
            "arimax-sisir",
            "--every",
            "50",
            "--quick",
        ];
        Dengue([.. run, "--out", box["usual"]]).Succeeds();
        Dengue([.. run, "--future-covariates", "observed", "--out", box["seen"]]).Succeeds();
        Assert.NotEqual(box.Rows("usual/scores.csv")[0]["wis"], box.Rows("seen/scores.csv")[0]["wis"]);
        Assert.All(
            Directory.GetFiles(box["seen"]).Where(file => !file.EndsWith(".png", StringComparison.Ordinal)),
            file => Assert.Contains("observed", File.ReadAllText(file))
        );
    }

    [Theory]
    [InlineData("--models arma", "Unknown model \"arma\". Did you mean \"arima\"?")]
    [InlineData("--models flat,flat", "named twice")]
    [InlineData("--first-origin 2007-03-03", "The history is too short: seasonal needs at least 52 weeks")]
    [InlineData("--first-origin 1999-01-01", "1999-01-01 is outside the data")]
    [InlineData("--last-origin 2030-01-01", "2030-01-01 is outside the data")]
    [InlineData("--first-origin 2010-06-01 --last-origin 2010-01-01", "There is no origin")]
    [InlineData("--first-origin 1/2/2010", "YYYY-MM-DD")]
    [InlineData("--horizon 0", "The horizon must be from 1")]
    [InlineData("--every 0", "at least 1 week apart")]
    [InlineData("--threads 0", "--threads must be at least 1")]
    [InlineData("--baseline flt", "Did you mean \"flat\"?")]
    [InlineData("--set arima.path=5", "Did you mean \"paths\"?")]
    [InlineData("--set arima.paths=many", "must be a whole number")]
    [InlineData("--shard 3/2", "--shard takes I/N")]
    [InlineData("--partition long", "go with --cluster slurm")]
    [InlineData("--colour red", "--colour")]
    public void Bad_usage_is_refused_with_its_cause_before_anything_is_written(string options, string cause)
    {
        Dengue(["backtest", box.Save(Examples.Panel()), "--out", box["out"], .. options.Split(' ')]).IsRefused(cause);
        Assert.False(Directory.Exists(box["out"]));
    }

    [Fact]
    public void A_missing_or_empty_file_is_refused()
    {
        Dengue("backtest", box["absent.csv"]).IsRefused("absent.csv", "no such file");
        Dengue("backtest", box.Write("nothing.csv", "")).IsRefused("nothing.csv", "empty");
    }

    [DataTheory]
    [InlineData("san-juan")]
    [InlineData("sri-lanka")]
    public void The_baselines_score_within_three_percent_of_their_peers_in_R(string name)
    {
        IEnumerable<Dictionary<string, string>> Peers(string file) =>
            Parse(
                    File.ReadAllText(Path.Combine(Repository, "tests/DengueEngine.Benchmarks/peers", file))
                        .Replace('\t', ',')
                )
                .Where(row => row["panel"] == name);
        var window = Peers("windows.tsv").Single();
        DateOnly Date(string column) => DateOnly.ParseExact(window[column], "yyyy-MM-dd");
        var peers = Peers("skill.tsv").Where(row => row["model"] != "hhh4").ToList();
        var result = Backtest.Run(
            DataSets.Load(name).Panel,
            [.. peers.Select(row => ModelRegistry.Create(row["model"]))],
            new BacktestOptions { FirstOrigin = Date("first_origin"), LastOrigin = Date("last_origin") }
        );
        Assert.Equal(3, peers.Count);
        Assert.All(peers, peer =>
        {
            var ours = result.Summary(peer["model"]);
            Assert.Equal(Number(peer["tasks"]), ours.Tasks);
            Assert.InRange(ours.Wis.Total / Number(peer["wis"]), 0.97, 1.03);
            Assert.InRange(ours.LogWis.Total / Number(peer["log_wis"]), 0.97, 1.03);
        });
    }

    private sealed class Fussy : LocalForecaster
    {
        public override string Name => "fussy";

        public override Forecast PredictOne(Panel history, Future future, RandomStream random) =>
            history.Locations[0] == Examples.Panel().Locations[1]
                ? throw new InvalidOperationException("not here")
                : Flat.forecast(history.Cases(0), future.Horizon);
    }
}
