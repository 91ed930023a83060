using DengueEngine.Core;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Studies.Colombo;

namespace DengueEngine.Tests.Studies;

public sealed class ColomboTests : IDisposable
{
    private readonly Sandbox box = new();

    [Fact]
    public void A_quick_run_gives_every_figure_and_labels_its_data()
    {
        Reproduce("simulated").Succeeds();

        Assert.All([1, 2, 4, 5, 6, 7, 8, 9], number =>
            Assert.True(File.Exists(box[$"out/colombo/figure-{number}.png"]))
        );
        Assert.StartsWith(
            "season,first_week,last_week,a,lower,upper,sse,paper_a,",
            box.Read("out/colombo/table-3.csv")
        );
        Assert.All(box.Rows("out/colombo/table-3.csv"), row =>
        {
            Assert.InRange(Sandbox.Number(row["a"]), Sandbox.Number(row["lower"]), Sandbox.Number(row["upper"]));
            Assert.Equal(("", "simulated data"), (row["paper_a"], row["data"]));
        });
        var scores = box.Rows("out/colombo/forecast-scores.csv").Where(row => row["weeks_ahead"] == "10").ToList();
        Assert.Equal(
            [
                "as published rainfall-sir",
                "real time rainfall-sir",
                "real time flat",
                "real time seasonal",
                $"real time {ColomboForecasts.ConstantRain}",
                $"real time {ColomboForecasts.Plain}",
            ],
            scores.Select(row => $"{row["protocol"]} {row["model"]}")
        );
        Assert.Single(scores.DistinctBy(row => row["tasks"]));
        var weeks = box.Rows("out/colombo/fit.csv");
        Assert.Equal(
            weeks.Sum(week => Sandbox.Number(week["infected"])) / weeks.Sum(week => Sandbox.Number(week["observed"])),
            Sandbox.Number(box.Rows("out/colombo/overall-fit.csv")[0]["share_of_cases_fitted"]),
            1e-4
        );
    }

    [Fact]
    public void A_seasons_file_takes_numbers_and_dates_and_a_season_without_counts_is_bridged()
    {
        var seasons = box.Write("seasons.csv", "first_week,last_week\n1,20\n21,2015-10-05\n40,60\n");
        Reproduce(Cases(), $"seasons_file={seasons}").Succeeds();

        var rows = box.Rows("out/colombo/table-3.csv");
        Assert.Equal(
            ["1 20 fitted", "20 40 bridged", "40 60 fitted"],
            rows.Select(row => $"{row["first_week"]} {row["last_week"]} {row["status"]}")
        );
        Assert.Equal("", rows[1]["a"]);
        Assert.Contains("Figure 8 and the forecasts are left out", box.Read("out/index.html"));

        // Week 15 takes the rain of week 5, which is 44 mm.
        var week = box.Rows("out/colombo/fit.csv")[14];
        Assert.Equal(0.044 * Sandbox.Number(rows[0]["a"]), Sandbox.Number(week["vector_density"]), 1e-8);
    }

    [Theory]
    [InlineData("first_week,last_week\n1,20\n25,40\n", "seasons.csv, line 3: the season must start in week 20")]
    [InlineData("first_week,last_week\n1,200\n", "seasons.csv, line 2: the season is not within")]
    [InlineData("first_week,last_week\n9,9\n", "must come after")]
    [InlineData("first_week,last_week\nspring,9\n", "\"spring\"")]
    [InlineData("first_week,last_week\n", "lists no season")]
    [InlineData("first_week,end\n1,9\n", "no \"last_week\" column")]
    [InlineData("first_week,last_week\n22,38\n", "a season with at least 3 counts")]
    public void A_faulty_seasons_file_is_refused(string text, string message) =>
        Reproduce(Cases(), $"seasons_file={box.Write("seasons.csv", text)}").IsRefused(message);

    [Fact]
    public void Unsuitable_data_and_settings_are_refused()
    {
        Reproduce(Cases(weeks: 60)).IsRefused("at least 78 weeks");
        Reproduce(Cases(covariate: "mean_temperature")).IsRefused("\"rainfall\"");
        Reproduce(Cases(), "seasons=paper").IsRefused("2009-03-28", "seasons=rain");
        Reproduce(Cases(), "shown_seasons=99").IsRefused("shown_seasons");
        Reproduce(Cases(), "first_origin_year=2020", "last_origin_year=2019").IsRefused("first_origin_year");
    }

    [Fact]
    public void The_papers_seasons_cover_700_weeks_without_a_break()
    {
        var seasons = PaperSeason.All.Select(row => row.Season).ToList();
        Assert.Equal((54, 0, 699), (seasons.Count, seasons[0].First, seasons[^1].Last));
        Assert.Equal(seasons.SkipLast(1).Select(season => season.Last), seasons.Skip(1).Select(season => season.First));
    }

    [DataFact]
    public void The_districts_coefficients_rank_as_the_papers_do()
    {
        var choice = new SeriesChoice(Settings.Defaults("colombo"));
        var series = choice.Series(choice.Cut(DataSets.Load("sri-lanka"), "Colombo"), "Colombo");
        var fit = new ColomboFit(series, new(RainfallSir.published, 100, 3000, 0.3), new RunContext());

        Assert.Equal(Enumerable.Range(1, 49), fit.Fitted.Select(season => season.Number));
        var agreement = Correlation.spearman(
            [.. fit.Fitted.Select(season => season.A!.Mean)],
            [.. PaperSeason.All.Take(49).Select(row => row.A)]
        );
        Assert.InRange(agreement.R, 0.85, 1);
    }

    [Fact]
    public void Without_rain_the_simulated_infections_fade_at_the_recovery_and_death_rates()
    {
        var last = Sandbox.Parse(
            Sandbox
                .Dengue("simulate", "rainfall-sir", "--set", "rain=0", "--set", "i0=0.1", "--until", "4")
                .Succeeds()
                .Output
        )[^1];
        Assert.Equal(0.1 * Math.Exp(-4 * (0.5 + 1.0 / 3900)), Sandbox.Number(last["i"]), 1e-6);
        Sandbox.Dengue("simulate", "rainfall-sir", "--set", "i0=0.6", "--set", "r0=0.6").IsRefused("cannot exceed 1");
    }

    [Fact]
    public void A_lag_of_half_the_rains_period_turns_a_wet_start_into_a_dry_one()
    {
        static double Infected(int lag) =>
            Sandbox.Number(
                Sandbox.Parse(
                    Sandbox.Dengue("simulate", "rainfall-sir", "--set", $"lag={lag}", "--until", "10").Succeeds().Output
                )[^1]["i"]
            );
        Assert.True(Infected(0) > 1e-4 && Infected(13) < 1e-4);
    }

    public void Dispose() => box.Dispose();

    private Outcome Reproduce(string data, params string[] settings) =>
        Sandbox.Dengue([
            "reproduce",
            "colombo",
            "--data",
            data,
            "--quick",
            "--out",
            box["out"],
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);

    /// <summary>Made-up weeks from 2015-01-03, with no counts in weeks 21 to 39.</summary>
    private string Cases(int weeks = 90, string covariate = "rainfall") =>
        box.Write(
            "cases.csv",
            $"time_period,location,disease_cases,{covariate}\n"
                + string.Concat(
                    Enumerable
                        .Range(0, weeks)
                        .Select(week =>
                            $"{Dates.iso(new DateOnly(2015, 1, 3).AddDays(7 * week))},Town,"
                            + $"{(week is >= 20 and < 39 ? "" : 30 + week % 7)},{40 + week % 26}\n"
                        )
                )
        );
}
