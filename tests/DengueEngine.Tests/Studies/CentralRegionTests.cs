using DengueEngine.Data;
using DengueEngine.Studies.CentralRegion;

namespace DengueEngine.Tests;

public class CentralRegionTests
{
    [Fact]
    public void The_study_makes_every_table_and_figure_with_ozone_and_omega()
    {
        using var box = new Sandbox();
        Sandbox
            .Dengue(
                "reproduce",
                "central-region",
                "--quick",
                "--locations",
                "Simulated A,Simulated B,Simulated C",
                "--set",
                "fit_years=3",
                "--set",
                "draws=50",
                "--out",
                box.Root
            )
            .Succeeds();
        Assert.All(Enumerable.Range(1, 8), number =>
            Assert.Contains("simulated data", box.Read($"central-region/figure-{number}.svg"))
        );
        var looic = box.Rows("central-region/table-1.csv")
            .ToDictionary(row => row["letter"], row => Sandbox.Number(row["looic"]));
        Assert.True(looic["A"] > looic["B"] && looic["B"] > looic["D"]);
        var units = box.Rows("central-region/table-2.csv")
            .ToDictionary(row => $"{row["covariate"]}:{row["lag"]}", row => row["per_units"]);
        Assert.Equal((8, "10", "0.01"), (units.Count, units["ozone:7"], units["omega:15"]));
        var validation = box.Rows("central-region/table-3.csv");
        Assert.Equal(5 + 7 + 7, validation.Count);
        Assert.Equal(("First 4 weeks of 2019", "12"), (validation[0]["window"], validation[0]["counts"]));
    }

    [Theory]
    [InlineData(0, 730, "2018-12-29")]
    [InlineData(0, 500, "2015-01-03")]
    [InlineData(300, 250, null)]
    public void The_test_year_is_the_papers_or_else_the_latest_with_five_before_it(
        int first,
        int periods,
        string? expected
    )
    {
        var panel = DataSets.Load("simulated").Panel.Slice(first, periods);
        var years = StudyYears.Of(panel, 0, 6);
        Assert.Equal(expected, years.HasTest ? Dates.iso(panel.Calendar.Start(years.Test)) : null);
    }

    [Theory]
    [InlineData("two or more locations", "--locations", "Simulated A")]
    [InlineData("cannot test on 2009", "--set", "test_year=2009")]
    [InlineData("Unknown capital", "--set", "capital=Atlantis")]
    public void Data_that_will_not_do_are_refused(string message, params string[] options)
    {
        using var box = new Sandbox();
        Sandbox.Dengue(["reproduce", "central-region", .. options, "--out", box["out"]]).IsRefused(message);
    }

    [Fact]
    public void A_learnt_cut_off_uses_only_counts_known_at_the_origin()
    {
        // Outbreaks have a chance of 0.1, which the first cut-off misses, until the first origin's counts show it.
        var trial = new WarningTrial(
            "",
            "",
            "",
            [.. Round(origin: 0, target: 4), .. Round(origin: 3, target: 7), .. Round(origin: 4, target: 8)]
        );
        var alerts = trial.AtLearntCutOffs(0.15);
        Assert.Equal((5, 10, 0), (alerts.Hits, alerts.Misses, alerts.FalseAlarms));

        static IEnumerable<JudgedForecast> Round(int origin, int target) =>
            Enumerable
                .Range(0, 10)
                .Select(k => new JudgedForecast(
                    k,
                    origin,
                    target,
                    new TaskScore(new double[23], k, 0),
                    4.5,
                    k > 4 ? 0.1 : 0.01
                ));
    }
}
