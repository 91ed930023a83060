using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public sealed class LateReportTests : IDisposable
{
    private const string Late = "simulated-late";

    private static readonly string[] Brief = ["--model", "flat", "--charts", "0", "--recent-origins", "0"];

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_nowcast_holds_the_final_counts_and_the_forecast_writes_the_same_one()
    {
        Dengue("nowcast", Late, "--charts", "1", "--threads", "1", "--out", box["now"]).Succeeds();
        var said = Dengue(["forecast", Late, .. Brief, "--threads", "2", "--out", box["ahead"]]).Succeeds().Error;
        Assert.Contains("still being reported", said);
        Assert.Equal(box.Read("now/nowcasts.csv"), box.Read("ahead/nowcasts.csv"));

        var final = DataSets.Load("simulated").Panel;
        var latest = box.Rows("now/nowcasts.csv").FindAll(row => row["horizon"] == "0" && row["quantile"] == "0.5");
        var period = final.Calendar.IndexOf(DataSets.Load(Late).Panel.Last);
        var truth = Enumerable.Range(0, 11).Sum(location => final.CasesAt(location, period));
        Assert.All(latest, row => Assert.Equal(row["origin"], row["target"]));
        Assert.InRange(latest.Sum(row => Number(row["value"])) / truth, 0.8, 1.25);
    }

    [Fact]
    public void One_export_is_judged_unasked_and_a_lag_of_zero_turns_that_off()
    {
        var export = DataSets.Load(Late).Panel;
        var data = box.Save(export);
        double NextWeek() =>
            box.Rows("out/forecasts.csv")
                .Where(row => row["quantile"] == "0.5" && row["target"] == Dates.iso(export.Last.AddDays(7)))
                .Sum(row => Number(row["value"]));

        Assert.Contains(
            "judged unfinished",
            Dengue(["forecast", data, .. Brief, "--out", box["out"]]).Succeeds().Error
        );
        var page = box.Read("out/index.html");
        Assert.InRange(
            page.IndexOf("judged unfinished", StringComparison.Ordinal),
            0,
            page.IndexOf("<h2 id=\"section-1", StringComparison.Ordinal)
        );
        Assert.Equal(11 * 12 * 23, box.Rows("out/forecasts.csv").Count);
        var allowed = NextWeek();

        var said = Dengue(["forecast", data, .. Brief, "--reporting-lag", "0", "--out", box["out"]]).Succeeds().Error;
        Assert.DoesNotContain("unfinished", said);
        Assert.InRange(allowed / NextWeek(), 3, 7);
        Assert.False(File.Exists(box["out/nowcasts.csv"]));
    }

    [Fact]
    public void Finished_counts_give_the_same_forecast_with_the_judging_and_without()
    {
        var data = box.Save(Examples.Panel());
        Dengue(["forecast", data, .. Brief, "--out", box["judged"]]).Succeeds();
        Dengue(["forecast", data, .. Brief, "--reporting-lag", "0", "--out", box["plain"]]).Succeeds();
        Assert.Equal(box.Read("plain/forecasts.csv"), box.Read("judged/forecasts.csv"));
    }

    [Fact]
    public void A_backtest_scores_its_nowcasts_and_reuses_its_tasks()
    {
        string[] command = ["backtest", Late, "--models", "flat", "--every", "40", "--out", box["out"]];
        Dengue(command).Succeeds();
        var overall = box.Rows("out/nowcast-scores.csv")
            .Single(row => row["model"] == "nowcast" && row["by"] == "model");
        Assert.InRange(Number(overall["relative_wis"]), 0, 0.3);
        Assert.Contains(box.Rows("out/nowcasts.csv"), row => row["horizon"] == "-3");
        Assert.Contains("Reused 44 of 44", Dengue(command).Succeeds().Error);
    }

    [Fact]
    public void Only_a_period_with_a_snapshot_is_an_origin()
    {
        var panel = Examples.Panel();
        int[] lasts = [180, 181, 183, 190, 215];
        var options = new BacktestOptions
        {
            Every = 2,
            Vintages = Vintages.FromSnapshots(
                lasts.Select(last => (panel.Calendar.Start(last + 1), panel.Through(last)))
            ),
        };
        var result = Backtest.Run(panel, [ModelRegistry.Create("flat")], options);
        Assert.Equal([180, 183, 190], result.Forecasts.Select(one => panel.Calendar.IndexOf(one.Origin)).Distinct());
        var early = options with { LastOrigin = panel.Calendar.Start(100) };
        Assert.Contains("no snapshot", Assert.Throws<InputException>(() => ForecastPlan.From(panel, early)).Message);
    }
}
