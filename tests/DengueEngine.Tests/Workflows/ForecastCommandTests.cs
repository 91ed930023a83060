using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public sealed class ForecastCommandTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void An_outbreak_under_way_heads_the_bulletin_and_the_alerts_of_the_papers_rule()
    {
        var panel = Examples
            .Panel(periods: 280)
            .Change((location, period, count) => location == 1 && period > 272 ? 2000 + 40 * count : count);
        var outcome = Forecast(panel, "out", "--charts", "2", "--recent-origins", "2", "--outbreak-rule", "mean-2sd")
            .Succeeds();

        Assert.Equal(3 * 12 * 23, box.Rows("out/forecasts.csv").Count);
        var alerts = box.Rows("out/alerts.csv");
        Assert.Equal(3 * 12, alerts.Count);
        var first = alerts.First(row => row["location"] == panel.Locations[1]);
        double[] earlier =
        [
            .. Enumerable
                .Range(1, 5)
                .Select(back =>
                    panel.CasesAt(1, panel.Calendar.IndexOf(panel.Calendar.Start(280).AddDays(3).AddYears(-back)))
                ),
        ];
        Assert.Equal(earlier.Average() + 2 * Sample.standardDeviation(earlier), Number(first["threshold"]), 1e-3);
        Assert.Equal("warning", first["alert_level"]);
        Assert.All(alerts, row => Assert.Equal(
                Number(row["probability"]) switch
                {
                    >= 0.5 => "warning",
                    >= 0.15 => "watch",
                    _ => "none",
                },
                row["alert_level"]
            ));
        Assert.StartsWith(panel.Locations[1], outcome.Output.Split('\n')[1]);
        Assert.Equal(2, Directory.GetFiles(box["out/charts"]).Length);
        Assert.Contains("2 earlier origins", box.Read("out/index.html"));
    }

    [Fact]
    public void Empty_last_weeks_and_a_silent_location_are_named()
    {
        var panel = Examples
            .Panel()
            .Change((location, period, count) => period > (location == 1 ? 120 : 212) ? double.NaN : count);
        var said = Forecast(panel, "out").Succeeds().Error;
        Assert.Contains("end with 3 weeks without any count", said);
        Assert.Contains($"{panel.Locations[1]} (last count {Dates.iso(panel.Calendar.Start(120))})", said);
    }

    [Fact]
    public void A_reporting_lag_forecasts_as_if_the_last_periods_were_not_there()
    {
        var late = Examples.Panel().Change((_, period, count) => period >= 214 ? 0 : count + 30);
        Assert.Contains("only zeros in the last 2 weeks", Forecast(late, "whole").Succeeds().Error);
        Assert.DoesNotContain("--reporting-lag", Forecast(late, "lagged", "--reporting-lag", "2").Succeeds().Error);
        Forecast(late.Through(213), "cut").Succeeds();
        Assert.Equal(box.Read("cut/forecasts.csv"), box.Read("lagged/forecasts.csv"));
        Assert.Equal(box.Read("cut/alerts.csv"), box.Read("lagged/alerts.csv"));
    }

    [Fact]
    public void A_short_history_gets_a_forecast_and_says_that_it_has_no_threshold()
    {
        Assert.Contains(
            "No alert can be given for 3 locations",
            Forecast(Examples.Panel(periods: 20), "out", "--horizon", "1", "--charts", "1").Succeeds().Error
        );
        Assert.All(box.Rows("out/alerts.csv"), row =>
            Assert.Equal(("", "", "unknown"), (row["threshold"], row["probability"], row["alert_level"]))
        );
    }

    [Fact]
    public void A_seasons_total_and_peak_are_at_least_what_has_been_seen()
    {
        var panel = Examples.Panel(locations: 1);
        Forecast(panel, "out", "--season-start", Dates.iso(panel.Calendar.Start(180))).Succeeds();
        var targets = box.Rows("out/season.csv").ToDictionary(row => row["target"]);
        Assert.Equal(16, box.Rows("out/alerts.csv").Count);
        Assert.InRange(
            Number(targets["total"]["q5"]),
            Sample.present(panel.Cases(0)[180..]).Sum(),
            Number(targets["total"]["q95"]) - 1
        );
        Assert.InRange(Number(targets["peak"]["q5"]), panel.Cases(0)[180..].Max(), Number(targets["peak"]["q95"]));
    }

    [Theory]
    [InlineData("--reporting-lag must be from 0 to 215", "--reporting-lag", "216")]
    [InlineData("--reporting-lag must be from 0 to 215", "--reporting-lag", "-1")]
    [InlineData("less than a year from the origin", "--season-start", "1990-01-01")]
    [InlineData("Did you mean \"boosted\"", "--set", "members=bosted")]
    [InlineData("The horizon must be", "--horizon", "0")]
    public void Bad_options_are_refused_before_anything_is_written(string message, string option, string value)
    {
        Forecast(Examples.Panel(), "out", option, value).IsRefused(message);
        Assert.False(Directory.Exists(box["out"]));
    }

    private Outcome Forecast(Panel panel, string folder, params string[] options)
    {
        string[] Unless(string option) => options.Contains(option) ? [] : [option, "0"];
        return Dengue([
            "forecast",
            box.Save(panel),
            "--quick",
            "--out",
            box[folder],
            .. options,
            .. Unless("--charts"),
            .. Unless("--recent-origins"),
        ]);
    }
}
