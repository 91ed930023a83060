using Deedle;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public sealed class ResultsTests : IDisposable
{
    private static readonly string StudyPlugin = typeof(ExampleStudy.RainLagStudy).Assembly.Location;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_library_writes_the_backtest_that_the_command_does_and_gives_it_back_as_frames()
    {
        var data = DataSets.Load(box.Save(Examples.Panel()));
        Forecaster[] models = [ModelRegistry.Create("flat"), ModelRegistry.Create("seasonal")];
        var result = Backtest.Run(data.Panel, models, new BacktestOptions { Every = 30, Horizon = 2 });
        var results = Results.WriteBacktest(box["library"], data, result);
        Dengue(
                "backtest",
                box["cases.csv"],
                "--models",
                "flat,seasonal",
                "--every",
                "30",
                "--horizon",
                "2",
                "--out",
                box["command"]
            )
            .Succeeds();
        Assert.All(results.Tables, name =>
            Assert.Equal(box.Read($"command/{name}.csv"), box.Read($"library/{name}.csv"))
        );

        var (stored, held) = (results.Table("forecasts"), result.ToQuantileFrame());
        Assert.Equal(held.ColumnKeys, stored.ColumnKeys);
        Assert.Equal(held.ColumnTypes, stored.ColumnTypes);
        Assert.Equal(held.GetColumn<DateOnly>("target").Values, stored.GetColumn<DateOnly>("target").Values);
        Assert.Equal(held["value"].Sum(), stored["value"].Sum(), 0.1);
        Assert.Equal(
            Leaderboard.Of(result).Standings["wis"].Values,
            results.Table("leaderboard")["wis"].Values,
            (a, b) => Math.Abs(a - b) < 1e-6
        );
        Assert.Contains("\"leaderboard\"", Assert.Throws<InputException>(() => results.Table("leaders")).Message);
    }

    [Fact]
    public void A_frame_keeps_its_codes_gaps_and_dates_through_a_folder()
    {
        var frame = Table
            .Of([1, 2])
            .With("location", row => $"00{row}")
            .With("day", row => new DateOnly(2020, 1, row))
            .With("cases", row => row == 1 ? null : (int?)7)
            .With("note", row => $"={row}")
            .ToFrame();
        var back = Results.Write(box["out"], "Mine", report => report.Table("mine", "", frame)).Table("mine");
        Assert.Equal([typeof(string), typeof(DateOnly), typeof(int), typeof(string)], back.ColumnTypes);
        Assert.Equal(frame.ToTable().Rows, back.ToTable().Rows);
        Assert.Equal([null, 7], back.ToTable().Column("cases"));
    }

    [Fact]
    public void A_folder_of_the_first_release_opens_and_an_unfinished_one_is_refused()
    {
        var results = Results.Open(Path.Combine(Repository, "tests/DengueEngine.Tests/Release/format-1/result"));
        Assert.True(results.Table("forecasts").RowCount >= Forecast.Levels.Count);
        Assert.Contains("no finished run", Assert.Throws<InputException>(() => Results.Open(box.Root)).Message);
        box.Write("manifest.json", "{}");
        Assert.Contains("damaged", Assert.Throws<InputException>(() => Results.Open(box.Root)).Message);
    }

    [Fact]
    public void A_study_gives_its_tables_as_frames()
    {
        var results = Results.WriteStudy(box["out"], "seir");
        Assert.Contains(results.Tables, name => name.StartsWith("seir/table-", StringComparison.Ordinal));
        Assert.All(results.Tables, name =>
            Assert.Equal(box.Rows($"out/{name}.csv").Count, results.Table(name).RowCount)
        );
    }

    [Fact]
    public void A_study_comes_from_an_FSharp_plugin_whose_optional_parameter_is_a_setting()
    {
        Outcome Run(params string[] more) =>
            Dengue(["reproduce", "rain-lag", "--plugin", StudyPlugin, "--out", box["out"], .. more]);
        double LongestLag() => box.Rows("out/rain-lag/lags.csv").Max(row => Number(row["lag"]));

        Run().Succeeds();
        Assert.InRange(LongestLag(), 4, 16);
        Assert.Equal("simulated data", box.Rows("out/rain-lag/lags.csv")[0]["data"]);
        Run("--set", "longest=3").Succeeds();
        Assert.InRange(LongestLag(), 0, 3);
        Run("--set", "longest=long").IsRefused("whole number");
        Dengue("reproduce", "rain-lags", "--plugin", StudyPlugin).IsRefused("Did you mean \"rain-lag\"?");
    }

    [Fact]
    public void Paths_and_draws_come_back_as_frames()
    {
        var options = new BacktestOptions
        {
            Every = 100,
            Horizon = 2,
            KeepPaths = true,
        };
        var result = Backtest.Run(Examples.Panel(locations: 1), [new ExamplePlugin.RecentMean()], options);
        var forecast = Assert.Single(result.Forecasts).Forecast;
        Assert.Equal([.. forecast.Samples(1), .. forecast.Samples(2)], result.ToPathFrame()["value"].Values);

        var chain = Dram.Sample(x => -0.5 * x[0] * x[0], [1], new DramSettings { Draws = 200 }, new RandomStream(1));
        Assert.Equal(chain.Draws(0), chain.ToFrame("mu")["mu"].Values);
        Assert.Throws<InputException>(() => chain.ToFrame("mu", "sigma"));
    }

    [Fact]
    public void An_unknown_model_or_level_is_an_error_that_names_the_choices()
    {
        var options = new BacktestOptions { Every = 100 };
        var result = Backtest.Run(Examples.Panel(locations: 1), [ModelRegistry.Create("flat")], options);
        Assert.Contains("Did you mean \"flat\"?", Assert.Throws<InputException>(() => result.Summary("falt")).Message);
        var forecast = result.Forecasts[0].Forecast;
        Assert.Contains("0.975", Assert.Throws<InputException>(() => forecast.Quantile(0.33)).Message);
        Assert.Contains("0.95", Assert.Throws<InputException>(() => result.Summary("flat").Coverage(0.85)).Message);
    }
}
