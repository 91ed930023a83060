using DengueEngine.Experiments;
using DengueEngine.Models;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace DengueEngine.Tests;

public class EnsembleTests
{
    public static TheoryData<string> Models => ["ensemble", "endemic-epidemic"];

    [Theory]
    [InlineData("pooled-ar")]
    [InlineData("boosted")]
    [InlineData("endemic-epidemic")]
    [InlineData("persistent")]
    [InlineData("reverting")]
    public void A_members_forecast_inside_the_history_is_the_one_it_would_have_made_then(string name)
    {
        var panel = Examples.Panel();
        double[] From(Panel history, int origin)
        {
            var training = new Training(new PanelSignals(history, 1), DefaultsModule.standard, 1);
            var forecast = PooledModels
                .Members(new Settings("ensemble", [new("members", name, "")], quick: true))[0]
                .Learn(training);
            return
            [
                .. from site in training.Sites
                from lead in new[] { 1, 12, 30 }
                from value in new[]
                {
                    forecast(site, origin, lead),
                    site.UsualError(origin, lead),
                    site.Unrest(origin),
                    site.Signals.Excess[origin],
                }
                select value,
            ];
        }

        // Either side of a yearly refit, and of the first yearly cycle.
        Assert.All([30, 50, 51, 154, 155, 170], origin =>
            Assert.Equal(From(panel.Through(origin), origin), From(panel, origin))
        );
    }

    [Fact]
    public void Neither_earlier_calls_nor_the_horizon_change_the_quantiles()
    {
        var (panel, used) = (Examples.Panel(), Quick("ensemble"));
        Predict(used, panel.Through(190), 4);
        Predict(used, panel.Change((_, period, count) => period == 80 ? 900 : count), 4);
        Assert.Equal(
            Predict(Quick("ensemble"), panel, 30).Select(forecast => forecast.Quantiles(4)),
            Predict(used, panel, 4).Select(forecast => forecast.Quantiles(4))
        );
    }

    [Fact]
    public void At_each_location_the_weight_goes_to_the_member_that_was_right_there()
    {
        var committee = new Committee(
            [new WrongAt(0), new WrongAt(1)],
            DefaultsModule.standard,
            Examples.Panel(locations: 2),
            0,
            1
        );
        Assert.All(committee.Training.Sites, site =>
            Assert.InRange(committee.Distributions(site, 215, [4])[0].Shares[site.Location], 0, 0.2)
        );
    }

    [Fact]
    public void It_beats_the_baselines_on_simulated_data_and_is_calibrated()
    {
        var result = Backtest.Run(
            Examples.Panel(locations: 6, periods: 312),
            [Quick("ensemble"), new FlatForecaster(), new SeasonalForecaster()],
            new BacktestOptions { Every = 9, Threads = 1 }
        );
        var ours = result.Summary("ensemble");
        Assert.All(["flat", "seasonal"], baseline =>
            Assert.True(ours.LogWis.Total < 0.9 * result.Summary(baseline).LogWis.Total)
        );
        Assert.InRange(ours.Coverage(0.5), 0.42, 0.68);
        Assert.InRange(ours.Coverage(0.9), 0.83, 0.98);
    }

    [Fact]
    public void Paths_hold_the_total_over_the_horizon_as_often_as_they_claim()
    {
        var panel = Examples.Panel(locations: 6, periods: 312);
        var result = Backtest.Run(
            panel,
            [Quick("pooled-ar")],
            new BacktestOptions
            {
                FirstOrigin = panel.Calendar.Start(110),
                Every = 12,
                Threads = 1,
                KeepPaths = true,
            }
        );
        var held = result.Forecasts.Select(issued =>
        {
            var total = panel
                .Cases(panel.IndexOf(issued.Location))
                .Skip(panel.Calendar.IndexOf(issued.Origin) + 1)
                .Take(12)
                .Sum();
            var ends = Sample.quantiles(
                [0.1, 0.9],
                [.. Enumerable.Range(0, issued.Forecast.PathCount).Select(draw => issued.Forecast.Path(draw).Sum())]
            );
            return double.IsNaN(total) ? double.NaN
                : total >= ends[0] && total <= ends[1] ? 1
                : 0;
        });
        Assert.InRange(Sample.mean([.. held]), 0.68, 0.92);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Wild_monthly_counts_give_bounded_tails_over_five_years(string name)
    {
        double[] counts =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(month =>
                    month > 35 ? Math.Pow(9, month - 35)
                    : month % 5 == 0 ? 300
                    : 0
                ),
        ];
        var forecast = Predict(
            Quick(name),
            new Panel(new PeriodCalendar(PeriodKind.Month, new(2019, 1, 1)), ["A"], [counts]),
            60
        )[0];
        Assert.InRange(
            Enumerable.Range(1, 60).Max(horizon => forecast.Samples(horizon).Max()),
            100,
            20 + 5 * counts.Max()
        );
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Thin_and_stale_locations_say_what_was_done(string name)
    {
        var panel = Examples
            .Panel()
            .Change((location, period, count) => (location, period) is (0, < 211) or (1, > 205) ? double.NaN : count);
        var forecasts = Predict(Quick(name), panel, 4);
        Assert.Contains("carried forward", Assert.Single(forecasts[0].Notes));
        Assert.Contains("latest count is missing", Assert.Single(forecasts[1].Notes));
        Assert.Empty(forecasts[2].Notes);
        Assert.All([2, 3, 8, 13, 14, 27, 52, 53], periods =>
            Assert.Equal(3, Predict(Quick(name), Examples.Panel(periods: periods), 20).Count)
        );
    }

    [Fact]
    public void A_location_that_is_not_learnt_from_is_forecast_at_its_own_level()
    {
        var random = new RandomStream(1);
        double[][] cases =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(location => Enumerable.Range(0, 30).Select(_ => random.NextPoisson(100 + location)).ToArray()),
        ];
        var forecasts = Predict(
            Quick("ensemble"),
            new Panel(Examples.Panel().Calendar, [.. cases.Select((_, location) => $"L{location}")], cases),
            1
        );
        Assert.All(forecasts.Index(), one => Assert.InRange(one.Item.Quantile(0.5)[0] / (100 + one.Index), 0.75, 1.25));
    }

    [Fact]
    public void The_copied_trees_predict_as_ML_NET_does_and_learn_an_interaction()
    {
        var random = new RandomStream(1);
        double[][] rows =
        [
            .. Enumerable
                .Range(0, 1500)
                .Select(_ => (A: random.NextNormal(), B: random.NextNormal()))
                .Select(row => new[] { row.A, row.B, random.NextNormal(), row.A > 0 && row.B > 0 ? 2.0 : -1 }),
        ];
        var model = BoostedTrees.Fit(rows, new BoostingOptions(60, 8, 0.3));
        var trees = new BoostedTrees(model.Model.TrainedTreeEnsemble);
        var theirs = model.Transform(BoostedTrees.View(new MLContext(), rows)).GetColumn<float>("Score");
        Assert.All(rows.Zip(theirs), pair => Assert.Equal(pair.Second, trees.Predict(pair.First), 1e-5));
        Assert.InRange(trees.Predict([1, 1, 0]) - trees.Predict([1, -1, 0]), 2.5, 3.5);
    }

    private static Forecaster Quick(string name) => ModelRegistry.Create(Settings.Defaults(name, quick: true));

    private static IReadOnlyList<Forecast> Predict(Forecaster model, Panel history, int horizon) =>
        model.Predict(history, Future.FromClimatology(history, horizon), new RandomStream(1));

    private sealed class WrongAt(int location) : Member
    {
        public override double Share(bool far) => 1;

        public override PointForecast Learn(Training training) =>
            (site, origin, lead) => site.ByDefault(origin, lead) + (site.Location == location ? 1 : 0);
    }
}
