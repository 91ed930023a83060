using DengueEngine.Studies.CentralRegion;

namespace DengueEngine.Tests;

public class FitTests
{
    private static readonly string[] Small =
    [
        "simulated",
        "--locations",
        "Simulated A,Simulated B,Simulated K",
        "--from",
        "2018-01-01",
        "--to",
        "2019-06-30",
    ];

    [Fact]
    public void The_widest_dates_select_all_the_data()
    {
        var panel = DengueEngine.Data.DataSets.Load("simulated").Panel;
        Assert.Equal(
            panel.Periods,
            Workflows.Selection.Of(panel, "none", DateOnly.MinValue, DateOnly.MaxValue).Window.Periods
        );
    }

    [Fact]
    public void A_fit_writes_the_same_bytes_on_any_number_of_threads()
    {
        using var box = new Sandbox();
        foreach (var threads in new[] { "1", "2" })
        {
            Sandbox
                .Dengue([
                    "fit",
                    .. Small,
                    "--model",
                    "nb-spatial-dynamic",
                    "--covariates",
                    "rainfall:10,nino4",
                    "--quick",
                    "--threads",
                    threads,
                    "--out",
                    box[threads],
                ])
                .Succeeds();
        }

        Assert.Equal(box.Read("1/draws.csv"), box.Read("2/draws.csv"));
        Assert.StartsWith("parameter,mean,sd,q2.5,q97.5,rhat,ess_bulk,ess_tail", box.Read("1/parameters.csv"));
        Assert.Equal(
            ["b0", "rainfall_lag10", "nino4", "r", "sigma", "rho", "alpha", "sigma_omega"],
            box.Rows("1/parameters.csv").Select(row => row["parameter"])
        );
        Assert.Equal(3 * 78, box.Rows("1/loo-pointwise.csv").Count);
        Assert.Equal("simulated data", box.Rows("1/draws.csv")[^1]["data"]);
        Assert.Equal(3, box.Rows("1/location-effects.csv").Count);
    }

    [Fact]
    public void Relative_risks_are_in_the_units_of_a_monthly_file_without_population()
    {
        using var box = new Sandbox();
        var random = new RandomStream(1);
        double[] rain = [.. Enumerable.Range(0, 150).Select(_ => Math.Round(300 * random.NextDouble()))];
        var rows = rain.Select(
            (value, t) =>
            {
                var count = t < 2 ? double.NaN : random.NextPoisson(80 * Math.Pow(1.004, rain[t - 2]));
                return $"{Dates.iso(new DateOnly(2000, 1, 1).AddMonths(t))},Town,{Cell.Text(count)},{value}\n";
            }
        );
        var file = box.Write("town.csv", "time_period,location,disease_cases,rainfall\n" + string.Concat(rows));
        var outcome = Sandbox
            .Dengue(
                "fit",
                file,
                "--model",
                "poisson",
                "--covariates",
                "rainfall:2",
                "--draws",
                "10",
                "--out",
                box["out"]
            )
            .Succeeds();
        Assert.InRange(Sandbox.Number(box.Rows("out/relative-risks.csv")[0]["relative_risk"]), 1.0037, 1.0043);
        Assert.Contains("no population", outcome.Error);
        Assert.Contains("2 month(s) late", outcome.Error);
        Assert.Contains("Take more draws", outcome.Error);
    }

    [Theory]
    [InlineData("Did you mean \"nb-spatial\"", "--model", "nb-spacial")]
    [InlineData("Did you mean \"rainfall\"", "--covariates", "rainfal:3")]
    [InlineData("NAME:LAG", "--covariates", "rainfall:-1")]
    [InlineData("named twice", "--covariates", "rainfall,rainfall:0")]
    [InlineData("shorter lags", "--covariates", "rainfall:900")]
    [InlineData("between --from and --to", "--from", "2031-01-01")]
    [InlineData("--chains", "--chains", "0")]
    [InlineData("Use nb-dynamic", "--model", "nb-spatial-dynamic", "--locations", "Simulated A")]
    [InlineData("does not vary", "--covariates", "nino4", "--from", "2015-01-03", "--to", "2015-01-03")]
    public void Bad_input_is_refused_before_anything_is_written(string message, params string[] options)
    {
        using var box = new Sandbox();
        Sandbox.Dengue(["fit", "simulated", .. options, "--out", box["out"]]).IsRefused(message);
        Assert.False(Directory.Exists(box["out"]));
    }

    [Fact]
    public void Explore_finds_overdispersion_and_spatial_pattern_in_the_simulated_data()
    {
        using var box = new Sandbox();
        Sandbox.Dengue(["explore", .. Small, "--max-lag", "6", "--out", box.Root]).Succeeds();
        var (poisson, nb) = (box.Rows("glm.csv")[0], box.Rows("glm.csv")[1]);
        Assert.True(Sandbox.Number(nb["aic"]) < Sandbox.Number(poisson["aic"]));
        Assert.True(Sandbox.Number(box.Rows("moran.csv")[1]["p_value"]) < 0.001);
        Assert.Equal(14, box.Rows("suggested-lags.csv").Count);
        Assert.All(["series", "correlations", "dlnm", "maps"], name =>
            Assert.Contains("simulated data", box.Read($"{name}.svg"))
        );
    }

    [Fact]
    public void Explore_says_what_a_short_bare_series_cannot_show()
    {
        using var box = new Sandbox();
        var file = box.Write(
            "few.csv",
            "time_period,location,disease_cases\n2020-01-06,A,1\n2020-01-13,A,\n2020-01-20,A,4\n2020-01-27,A,0\n"
        );
        Assert.Contains("no covariate", Sandbox.Dengue("explore", file, "--out", box["out"]).Succeeds().Error);
        Assert.Contains("too few cases", box.Read("out/index.html"));
    }

    [Fact]
    public void The_sampler_takes_a_plain_lambda()
    {
        var result = Nuts.Sample(
            (x, gradient) =>
            {
                gradient[0] = 3 - x[0];
                return -0.5 * Math.Pow(x[0] - 3, 2);
            },
            [0.0],
            new RandomStream(1),
            new NutsSettings { Chains = 4, Draws = 1000 }
        );
        Assert.InRange(result.Parameters[0].Mean, 2.9, 3.1);
    }

    [SlowFact(needsData: true)]
    public void All_five_posteriors_agree_with_Stan()
    {
        var data = Data.DataSets.Load("sri-lanka").Select(CentralRegionStudy.Districts).Panel;
        var panel = data.WithCovariate(
            "capital",
            [.. data.Locations.Select(name => Enumerable.Repeat(name == "Colombo" ? 1.0 : 0, data.Periods).ToArray())]
        );
        var design = Workflows
            .Selection.Of(panel, TermModule.Paper, new DateOnly(2013, 1, 5), new DateOnly(2018, 12, 29))
            .Design();
        var stan = Sandbox.Parse(
            File.ReadAllText(
                Path.Combine(Sandbox.Repository, "tests", "DengueEngine.Benchmarks", "peers", "stan-posterior.csv")
            )
        );
        foreach (var model in ArealModelModule.all)
        {
            var fit = Workflows.Fitting.Run(
                model,
                design,
                Workflows.Fitting.Sampler(model, Settings.Defaults(model.Name), null, null),
                new()
            );
            Assert.Empty(fit.Warnings);
            foreach (var row in stan.Where(row => row["model"] == model.Letter))
            {
                var index = Array.IndexOf(fit.Names, row["variable"].Replace("logit_", "", StringComparison.Ordinal));
                var draws = fit
                    .Draws.SelectMany(chain => chain, (_, draw) => draw[index])
                    .Select(value => row["variable"] == "logit_rho" ? Math.Log(value / (1 - value)) : value)
                    .ToArray();
                Assert.InRange(
                    (Sample.mean(draws) - Sandbox.Number(row["mean"])) / Sandbox.Number(row["sd"]),
                    -0.25,
                    0.25
                );
                Assert.InRange(Sample.standardDeviation(draws) / Sandbox.Number(row["sd"]), 0.8, 1.2);
            }
        }
    }
}
