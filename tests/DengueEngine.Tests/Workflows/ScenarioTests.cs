namespace DengueEngine.Tests;

public sealed class ScenarioTests : IDisposable
{
    private static readonly double[] Counts =
    [
        .. Enumerable.Range(0, 156).Select(t => Math.Round(200 + 120 * Math.Sin(t / 8.3))),
    ];

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("fogging=4,8")]
    [InlineData("source_reduction=0.2")]
    [InlineData("wolbachia_release=0.1")]
    public void An_intervention_averts_cases_against_the_plain_model(string setting)
    {
        var outcome = Simulate("--set", setting, "--until", "30", "--out", box.Root).Succeeds();

        var (last, plain) = (Sandbox.Parse(outcome.Output)[^1], Sandbox.Parse(Simulate("--until", "30").Output)[^1]);
        Assert.Equal(Sandbox.Number(plain["h_i"]), Sandbox.Number(last["h_i_no_action"]), 1e-3);
        Assert.InRange(Sandbox.Number(last["cases_averted"]), 1, Sandbox.Number(last["cases_no_action"]));
        Assert.Equal(last["cases_averted"], box.Rows("averted.csv").Single()["cases_averted"]);
        Assert.Contains("Cases averted in 30 weeks", outcome.Error);
        Assert.Contains("No action", box.Read("scenario.svg"));
    }

    [Fact]
    public void A_delayed_epidemic_is_not_passed_off_as_averted()
    {
        Assert.Contains("put off", Simulate("--set", "fogging=10,12,14", "--until", "52").Error);
        Assert.DoesNotContain("put off", Simulate("--set", "source_reduction=0.6", "--until", "52").Succeeds().Error);
    }

    [Fact]
    public void Zero_strength_averts_nothing()
    {
        var rows = Sandbox.Parse(Simulate("--set", "fogging=4", "--set", "fogging_kill=0").Succeeds().Output);

        Assert.All(rows, row => Assert.Equal(("0", row["h_i_no_action"]), (row["cases_averted"], row["h_i"])));
    }

    [Fact]
    public void No_action_replays_a_users_series_and_fogging_acts_from_its_date()
    {
        var outcome = Simulate(
                "--data",
                Series(),
                "--set",
                "from=2015-05-23",
                "--set",
                "fogging=2015-08-03",
                "--until",
                "170"
            )
            .Succeeds();

        var rows = Sandbox.Parse(outcome.Output);
        var smoothed = TimeSeries.centredMean(5, Counts)[20..];
        Assert.Equal(smoothed, rows.Take(smoothed.Length).Select(row => Sandbox.Number(row["h_i_no_action"])), (a, b) =>
            Math.Abs(a - b) < 1e-5
        );
        Assert.Equal(smoothed[..100].Sum(), Sandbox.Number(rows[100]["cases_no_action"]), 1e-3);
        Assert.Equal("2015-08-08", rows.First(row => row["h_i"] != row["h_i_no_action"])["time_period"]);
        Assert.Contains("135 have their fitted biting rate and 35 the mean", outcome.Error);
    }

    [Fact]
    public void Opposite_shifts_in_temperature_have_opposite_effects()
    {
        double Averted(string degrees) =>
            Sandbox.Number(
                Sandbox.Parse(
                    Simulate("--data", "simulated", "--set", $"temperature_shift={degrees}").Succeeds().Output
                )[^1]["cases_averted"]
            );

        Assert.True(Averted("0.5") * Averted("-0.5") < 0);
    }

    [Theory]
    [InlineData("fogging=2020-01-01", "with --data")]
    [InlineData("fogging=-1", "whole weeks")]
    [InlineData("fogging_kill=0.8", "fogging=4,8")]
    [InlineData("source_reduction=30", "up to 1")]
    [InlineData("temperature_shift=2", "--data")]
    public void A_plan_that_cannot_work_is_refused(string setting, string message) =>
        Simulate("--set", setting).IsRefused(message);

    [Fact]
    public void A_plan_that_does_not_fit_the_series_is_refused()
    {
        Simulate("--data", Series(), "--set", "from=2030-01-01").IsRefused("2015-01-03 to 2017-12-23");
        Simulate("--data", Series(), "--set", "fogging=2016-01-01").IsRefused("before the scenario starts");
        Simulate("--data", Series(), "--set", "n_h=1000").IsRefused("more cases than");
        Simulate("--data", "simulated", "--set", "rain_shift=10", "--set", "dry_threshold=900")
            .IsRefused("dry_threshold");
        Sandbox.Dengue("simulate", "seir", "--data", Series()).IsRefused("si-sir alone");
    }

    private static Outcome Simulate(params string[] args) => Sandbox.Dengue(["simulate", "si-sir", .. args]);

    private string Series() =>
        box.Write(
            "cases.csv",
            "time_period,location,disease_cases\n"
                + string.Concat(
                    Counts.Select((count, t) => $"{Dates.iso(new DateOnly(2015, 1, 3).AddDays(7 * t))},A,{count}\n")
                )
        );
}
