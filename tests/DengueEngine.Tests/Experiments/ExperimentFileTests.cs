using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public sealed class ExperimentFileTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData(
        "backtest DATA --models flat,arima --first-origin 2010-01-02 --every 20 --horizon 3 "
            + "--seed 9 --set arima.paths=20 --hubverse"
    )]
    [InlineData("reproduce penang --data DATA --quick --set rounds=2 --set penang.extended_rounds=2")]
    [InlineData("simulate seir --set gamma_h=0.1 --solver heun --step 1.5")]
    public void A_result_folder_holds_the_file_that_repeats_it_even_after_a_move(string command)
    {
        var data = box.Save(Examples.Panel(), "project/my 'cases'.csv");
        Dengue([.. command.Split(' ').Select(word => word == "DATA" ? data : word), "--out", box["project/first"]])
            .Succeeds();
        Directory.Move(box["project"], box["moved"]);
        Dengue("run", box["moved/first/experiment.toml"], "--out", box["moved/second"], "--threads", "1").Succeeds();
        var files = Directory
            .GetFiles(box["moved/first"], "*.csv", SearchOption.AllDirectories)
            .Append(box["moved/first/experiment.toml"])
            .ToList();
        Assert.True(files.Count > 1);
        Assert.All(files, file =>
            Assert.Equal(
                File.ReadAllText(file),
                File.ReadAllText(file.Replace("first", "second", StringComparison.Ordinal))
            )
        );
    }

    [Fact]
    public void The_example_runs_and_the_command_line_overrides_it()
    {
        Dengue(
                "run",
                Path.Combine(Repository, "examples", "backtest.toml"),
                "--every",
                "60",
                "--set",
                "arimax-sisir.paths=50",
                "--out",
                box.Root
            )
            .Succeeds();
        var manifest = box.Read("manifest.json");
        Assert.All(
            [
                "\"seed\": 7",
                "\"origins\": \"2\"",
                "\"arimax-sisir.smoothing\": \"3\"",
                "\"arimax-sisir.paths\": \"50\"",
            ],
            part => Assert.Contains(part, manifest)
        );
    }

    [Fact]
    public void A_study_takes_its_parameters_from_a_file()
    {
        Dengue("run", box.Write("a.toml", "studies = ['seir']\nout = 'here'\nsettings = { seir = { until = 12 } }"))
            .Succeeds();
        Assert.Equal("12", box.Rows("here/seir/table-3.csv")[^1]["t"]);
    }

    [Theory]
    [InlineData("data = 'simulated'\nhorizn = 4", "line 2", "Did you mean \"horizon\"?")]
    [InlineData(
        "data = 'simulated'\nmodels = ['arima']\n[settings.arima]\n\npath = 4",
        "line 5",
        "Did you mean \"paths\"?"
    )]
    [InlineData("data = 'simulated'\n[setings.arima]\npaths = 4", "line 3", "Did you mean \"settings.arima.paths\"?")]
    [InlineData("data = 'simulated'\n[settings.arma]\npaths = 4", "line 3", "Did you mean \"arima.paths\"?")]
    [InlineData("data = 'simulated'\nfirst_origin = 'spring'", "line 2", "YYYY-MM-DD")]
    [InlineData("data = 'simulated'\nhorizon = [1, 2]", "line 2", "takes one value")]
    [InlineData("data = 'simulated'\nhorizon = = 4", "a.toml", "line 2")]
    [InlineData("command = 'backtst'", "line 1", "Did you mean \"backtest\"?")]
    [InlineData("format_version = 2", "line 1", "format version 1")]
    [InlineData("horizon = 4", "argument", "backtest")]
    [InlineData("", "a.toml", "empty")]
    public void A_fault_is_refused_with_its_line(string text, string place, string cause) =>
        Dengue("run", box.Write("a.toml", text), "--out", box["out"]).IsRefused(place, cause);
}
