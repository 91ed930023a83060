using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Tests;

/// <summary>What every registered model must do.</summary>
public class RegistryTests
{
    private const int Origin = 209;
    private const int Horizon = 4;

    public static TheoryData<string> Names => [.. ModelRegistry.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void Nothing_after_the_origin_changes_a_forecast(string name)
    {
        var panel = Examples.Panel();
        double Later(int location, int period, double value) => period > Origin ? 3 * value + 17 : value;
        var forecasts = Forecasts(name, panel, [Origin]);
        Assert.Equal(forecasts, Forecasts(name, panel.Through(Origin), [Origin]));

        // One instance sees a later origin first, so that whatever it remembers would carry the future.
        var (reused, changed) = (Create(name), panel.Change(Later, Later));
        Forecasts(reused, changed, [Origin + Horizon]);
        Assert.Equal(forecasts, Forecasts(reused, changed, [Origin]));

        // The comparison can fail: a change inside the history does show.
        Assert.NotEqual(forecasts, Forecasts(name, panel.Change((_, _, count) => 3 * count + 17), [Origin]));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void No_later_revision_changes_a_forecast(string name)
    {
        var panel = Examples.Panel();
        string Revising(int from)
        {
            Panel Export(int last) =>
                panel
                    .Through(last)
                    .Change((_, period, count) => (period == last ? count / 4 : count) * (last >= from ? 2 : 1));
            var lasts = Enumerable.Range(Origin - 3, 7);
            var vintages = Vintages.FromSnapshots(lasts.Select(last => (panel.Calendar.Start(last + 1), Export(last))));
            return Forecasts(name, vintages.AsOf(vintages.Latest, panel), [Origin], vintages: vintages);
        }

        var unrevised = Revising(int.MaxValue);
        Assert.Equal(unrevised, Revising(Origin + 1));
        Assert.NotEqual(unrevised, Revising(Origin));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_lead_counts_from_the_last_real_count(string name)
    {
        const int Gap = 12;
        var panel = Examples.Panel();
        double Width(Panel counts, int origin, int horizon)
        {
            var model = Create(name);
            var plan = new ForecastPlan(counts, [origin], horizon) { ObservedCovariates = true };
            var forecast = Backtest.Run(plan, [model], new RunContext()).Forecasts[0].Forecast;
            return double.LogP1(forecast.Quantile(0.9)[^1]) - double.LogP1(forecast.Quantile(0.1)[^1]);
        }

        // The first location alone falls silent, which no cut of the whole history can mend.
        var silent = panel.Change(
            (location, period, count) => location == 0 && period > Origin - Gap ? double.NaN : count
        );
        Assert.InRange(Width(silent, Origin, 1) / Width(panel, Origin - Gap, Gap + 1), 0.75, 1.3);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void One_thread_and_two_give_the_same_bytes(string name) =>
        Assert.Equal(
            Forecasts(name, Examples.Panel(), [Origin - 4, Origin]),
            Forecasts(name, Examples.Panel(), [Origin - 4, Origin], threads: 2)
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void Gaps_zeros_and_an_empty_location_fail_no_task(string name)
    {
        var rough = Examples
            .Panel(locations: 5)
            .Change(
                (location, period, count) =>
                    location switch
                    {
                        0 when period % 7 == 0 || period is (> 100 and < 130) or >= Origin - 1 => double.NaN,
                        1 => period == 60 ? 40 : 0,
                        2 => 0,
                        3 => double.NaN,
                        _ => count,
                    },
                (location, period, value) => location == 0 && period % 11 == 0 ? double.NaN : value
            );
        Assert.Equal(1 + 5 * Horizon * 23, Forecasts(name, rough, [Origin]).Count(letter => letter == '\n'));
    }

    private static Forecaster Create(string name, int threads = 1)
    {
        var model = ModelRegistry.Create(new Settings(name, [], quick: true, threads));
        Assert.Equal(name, model.Name);
        return model;
    }

    private static string Forecasts(
        string name,
        Panel panel,
        int[] origins,
        int threads = 1,
        Vintages? vintages = null
    ) => Forecasts(Create(name, threads), panel, origins, threads, vintages);

    private static string Forecasts(
        Forecaster model,
        Panel panel,
        int[] origins,
        int threads = 1,
        Vintages? vintages = null
    )
    {
        var run = new RunContext(threads: threads);
        var result = Backtest.Run(new ForecastPlan(panel, origins, Horizon).Knowing(vintages, run), [model], run);
        Assert.Empty(result.Failures.Select(failure => failure.Error));
        using var text = new StringWriter();
        ForecastsFile.Write(text, panel.Calendar, result.Forecasts);
        return text.ToString();
    }
}
