using DengueEngine.Models;

namespace DengueEngine.Tests;

public class PlausibleTests
{
    public static TheoryData<string> Models => ["flat", "seasonal", "arima", "endemic-epidemic", "ensemble"];

    [Theory]
    [MemberData(nameof(Models))]
    public void A_jump_from_nothing_gives_no_impossible_count(string name)
    {
        var forecast = Predict(name, [.. new double[50], 1, 140]);
        var values = Enumerable.Range(1, 12).SelectMany(h => forecast.Quantiles(h).Concat(forecast.Samples(h)));
        Assert.InRange(values.Max(), 1, 720);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void One_count_or_the_same_count_gives_an_interval(string name)
    {
        foreach (var earlier in new[] { double.NaN, 65 })
        {
            var forecast = Predict(name, [.. Enumerable.Repeat(earlier, 60), 65]);
            Assert.All(forecast.Quantile(0.95).Zip(forecast.Quantile(0.05)), ends =>
                Assert.True(ends.First > ends.Second)
            );
        }
    }

    [Fact]
    public void A_median_that_runs_away_is_scaled_down_with_its_paths_and_the_population_bounds_it()
    {
        var bounded = Plausible.bound(
            1000,
            Forecast.FromPaths([
                [10, 1e6],
                [20, 2e6],
                [30, 8e6],
            ])
        );
        Assert.Equal([10, 20, 30, 400, 800, 1000], [.. bounded.Samples(1), .. bounded.Samples(2)]);
        Assert.Contains("scaled down", Assert.Single(bounded.Notes));
        var panel = new Panel(
            Examples.Panel().Calendar,
            ["A"],
            [
                [100],
            ]
        );
        Assert.Equal(
            (520, 300),
            (
                Plausible.ceiling(panel, 0),
                Plausible.ceiling(
                    panel.WithPopulation([
                        [300],
                    ]),
                    0
                )
            )
        );
    }

    private static Forecast Predict(string name, double[] counts)
    {
        var history = new Panel(Examples.Panel().Calendar, ["A"], [counts]);
        return ModelRegistry
            .Create(Settings.Defaults(name, quick: true))
            .Predict(history, Future.FromClimatology(history, 12), new RandomStream(1))[0];
    }
}
