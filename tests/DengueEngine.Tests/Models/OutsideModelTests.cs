using DengueEngine.Experiments;
using DengueEngine.Models.Outside;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public sealed class OutsideModelTests : IDisposable
{
    private static readonly string ExamplePlugin = typeof(ExamplePlugin.RecentMean).Assembly.Location;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_example_plugin_is_listed_set_and_scored()
    {
        Assert.Contains("size=8 window=4", Dengue("models", "--plugin", ExamplePlugin).Succeeds().Output);
        Compare("flat,recent-mean", "--plugin", ExamplePlugin).Succeeds();
        var usual = Overall("recent-mean")["wis"];
        Compare("flat,recent-mean", "--plugin", ExamplePlugin, "--set", "recent-mean.window=30").Succeeds();
        Assert.NotEqual(usual, Overall("recent-mean")["wis"]);
        Assert.Equal(Overall("flat")["tasks"], Overall("recent-mean")["shared_tasks"]);
    }

    [Fact]
    public void A_file_that_is_no_plugin_is_refused()
    {
        Compare("flat", "--plugin", box.Write("text.dll", "text")).IsRefused("cannot be loaded");
        Compare("flat", "--plugin", typeof(Assert).Assembly.Location)
            .IsRefused("no public class that derives from Forecaster");
        Compare($"chap:{box.Root}").IsRefused("no MLproject");
    }

    [Fact]
    public void A_plugin_that_hangs_fails_its_own_tasks()
    {
        using var release = new ManualResetEventSlim();
        var result = Backtest.Run(
            Examples.Panel(),
            [TimeLimit.Around(new Waiting(release), TimeSpan.FromMilliseconds(50))],
            new BacktestOptions { Every = 100 }
        );
        release.Set();
        Assert.Contains("did not finish", Assert.Single(result.Failures).Error);
    }

    [ProgramFact("python3")]
    public void The_example_chap_model_is_scored_like_ours()
    {
        Compare($"flat,chap:{Path.Combine(Repository, "examples", "chap-model")}").Succeeds();
        Assert.Equal(Overall("flat")["tasks"], Overall("random-walk")["tasks"]);
        Assert.InRange(Number(Overall("random-walk")["relative_log_wis"]), 0.5, 2);
    }

    [ProgramFact("sh")]
    public void A_chap_model_gets_the_history_alone_and_a_future_without_cases()
    {
        var folder = Model(
            $"cp {{historic_data}} {{future_data}} {{model_config}} '{box.Root}'; exit 1",
            "user_options: {lags: {default: 3}}"
        );
        Assert.Equal(
            1,
            Compare(
                $"chap:{folder}",
                "--first-origin",
                "2010-01-02",
                "--last-origin",
                "2010-01-02",
                "--set",
                "lags=5"
            ).Exit
        );
        Assert.Equal("2010-01-02/2010-01-08", box.Rows("chap_history.csv").Max(row => row["time_period"]));
        Assert.StartsWith(",time_period,location,population,", box.Read("chap_future.csv"));
        Assert.Equal("2010-01-09/2010-01-15", box.Rows("chap_future.csv")[0]["time_period"]);
        Assert.Contains("{lags: 5}", box.Read("chap_config.yaml"));
    }

    [ProgramFact("sh")]
    public void A_chap_model_that_crashes_hangs_or_writes_nonsense_fails_alone()
    {
        const string Rows =
            "cut -d, -f2,3 {future_data} | sed '1s/$/,sample_0/; 2,$s/$/,VALUE/' | head -n LINES > {out_file}";
        static string Writing(string value, string lines) =>
            Rows.Replace("VALUE", value, StringComparison.Ordinal).Replace("LINES", lines, StringComparison.Ordinal);
        foreach (
            var (command, error) in new[]
            {
                ("echo out of coffee >&2; exit 3", "exit code 3: out of coffee"),
                ("sleep 60", "did not finish in 1 s"),
                ("true", "wrote no output file"),
                ("echo a,b > {out_file}", "no \"time_period\" column"),
                (Writing("Inf", "99"), "\"Inf\""),
                (Writing("NA", "99"), "sample_0 is missing"),
                (Writing("1", "3"), "lacks a row"),
            }
        )
        {
            var outcome = Compare($"chap:{Model(command)},flat", "--model-timeout", command == "sleep 60" ? "1" : "60");
            Assert.Equal(1, outcome.Exit);
            Assert.Contains(error, outcome.Error);
            Assert.Equal("odd", Assert.Single(box.Rows("out/failures.csv"))["model"]);
            Assert.Equal("6", Overall("flat")["tasks"]);
        }

        Compare($"chap:{Model(Writing("1", "99"))},flat").Succeeds();
        Assert.False(File.Exists(box["out/failures.csv"]));
        var before = Overall("odd")["wis"];
        Compare($"chap:{Model(Writing("2", "99"))},flat").Succeeds();
        Assert.NotEqual(before, Overall("odd")["wis"]);
    }

    [ProgramFact("sh")]
    public void We_are_a_chap_model_that_we_can_run_ourselves()
    {
        var project = File.ReadAllText(Path.Combine(Repository, "chap", "MLproject"));
        box.Write("us/MLproject", project.Replace("\"dengue ", $"\"'{Executable}' ", StringComparison.Ordinal));
        Compare($"flat,chap:{box["us"]}").Succeeds();
        Assert.InRange(Number(Overall("dengue_engine")["relative_log_wis"]), 0.2, 2);
    }

    /// <summary>A model in a folder whose name a shell would run.</summary>
    private string Model(string predict, string more = "") =>
        Path.GetDirectoryName(
            box.Write(
                "a b; $(exit 9)/MLproject",
                $"name: odd\n{more}\nentry_points:\n  train:\n    command: touch {{model}}\n"
                    + $"  predict:\n    command: |\n      {predict}\n"
            )
        )!;

    private Outcome Compare(string models, params string[] more) =>
        Dengue([
            "backtest",
            box.Save(Examples.Panel()),
            "--models",
            models,
            "--every",
            "100",
            "--horizon",
            "2",
            "--out",
            box["out"],
            .. more,
        ]);

    private Dictionary<string, string> Overall(string model) =>
        box.Rows("out/scores.csv").First(row => row["model"] == model);

    private sealed class Waiting(ManualResetEventSlim release) : Forecaster
    {
        public override string Name => "waiting";

        public override IReadOnlyList<Forecast> Predict(Panel history, Future future, RandomStream random)
        {
            release.Wait();
            return [];
        }
    }
}
