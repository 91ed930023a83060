using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Studies;
using DengueEngine.Studies.Selangor;

namespace DengueEngine.Tests;

public sealed class SelangorStudyTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void Every_table_and_figure_is_made_and_the_errors_follow_from_the_forecasts()
    {
        Sandbox.Dengue("reproduce", "selangor", "--quick", "--set", "seeds=3", "--out", box.Root).Succeeds();

        Assert.All(Enumerable.Range(2, 8), number => Assert.NotEmpty(box.Rows($"selangor/table-{number}.csv")));
        Assert.All(Enumerable.Range(2, 11), number =>
            Assert.Contains("simulated data", box.Read($"selangor/figure-{number}.svg"))
        );
        var table = box.Rows("selangor/table-6.csv");
        Assert.Equal(2 * (4 + 4 + 2), table.Count);
        var row = table.Single(row =>
            row["model"] == "mlr-lstm-sisir" && row["protocol"] == Protocol.AsPublished && row["first_week"] == "262"
        );
        Assert.Equal(("324", "13.97"), (row["last_week"], row["paper_mape"]));
        var errors =
            from week in box.Rows("selangor/point-forecasts.csv")
            where
                week["window"] == "262"
                && week["model"] == row["model"]
                && week["protocol"] == row["protocol"]
                && Sandbox.Number(week["week"]) <= 324
            group Math.Abs(Sandbox.Number(week["forecast"]) - Sandbox.Number(week["observed"])) by week[
                "seed"
            ] into seed
            select Sample.mean([.. seed]);
        Assert.Equal(
            errors.Order(),
            [Sandbox.Number(row["mae_least"]), Sandbox.Number(row["mae"]), Sandbox.Number(row["mae_greatest"])],
            (a, b) => Math.Abs(a - b) < 1e-4
        );
        Assert.NotEqual(row["mae_least"], row["mae_greatest"]);
        Assert.Contains($"as published; MAPE {Sandbox.Number(row["mape"]):0}%", box.Read("selangor/figure-8.svg"));
        Assert.Equal(2, box.Rows("selangor/summary.csv").Count(method => method["model"] == "mlr-sisir"));
    }

    [Fact]
    public void Later_counts_reach_the_published_protocol_alone()
    {
        var panel = DataSets.Load("simulated").Busiest().Panel.Slice(0, 130);
        var changed = panel.WithCases([
            [.. panel.Cases(0).Select((count, t) => t < 110 ? count : 3 * count + 50)],
        ]);
        var options = ClimateModels.Read(
            ClimateApproach.Approach.Coupled,
            Settings.Defaults("selangor", quick: true),
            1
        )(5);
        SelangorForecasts Forecasts(Panel data, int threads) => new(data, options, new RunContext(threads: threads));
        TestWindow[] windows = [new(111, 120, 130)];

        var (before, after) = (Forecasts(panel, 1).Run(windows), Forecasts(changed, 2).Run(windows));

        Assert.Equal(12, before.Count);
        Assert.All(before.Zip(after), pair =>
            Assert.Equal(
                pair.First.Protocol == Protocol.RealTime,
                pair.First.Seeds[0].Point.SequenceEqual(pair.Second.Seeds[0].Point)
            )
        );
        Assert.Equal(
            Forecasts(panel, 1).Whole.Smoothed[110],
            before.First(entry => entry.Model == SelangorForecasts.Proposed).Seeds[0].Point[0],
            6
        );
    }

    [Fact]
    public void Data_without_humidity_are_refused_by_the_name_of_the_column()
    {
        var rows = Enumerable
            .Range(0, 200)
            .Select(t =>
                $"{Dates.iso(new DateOnly(2015, 1, 3).AddDays(7 * t))},A,{20 + t % 9},{t % 30},{27 + t % 3}\n"
            );
        var file = box.Write(
            "cases.csv",
            $"time_period,location,disease_cases,rainfall,mean_temperature\n{string.Concat(rows)}"
        );

        Sandbox
            .Dengue("reproduce", "selangor", "--data", file, "--out", box["study"])
            .IsRefused("mean_relative_humidity");
        Sandbox
            .Dengue("backtest", file, "--models", "mlr-lstm", "--out", box["backtest"])
            .IsRefused("mean_relative_humidity");
        Sandbox
            .Dengue("simulate", "si-sir", "--data", file, "--set", "temperature_shift=1")
            .IsRefused("mean_relative_humidity");
    }

    [Theory]
    [InlineData("windows=30", "from week 53 to 365")]
    [InlineData("split=400", "365 weeks")]
    [InlineData("smoothing=4", "odd")]
    [InlineData("wavelet=sym5", "sym4")]
    public void A_setting_that_cannot_work_is_refused(string setting, string message) =>
        Sandbox.Dengue("reproduce", "selangor", "--set", setting, "--out", box.Root).IsRefused(message);
}
