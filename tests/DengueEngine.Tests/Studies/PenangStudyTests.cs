using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Studies;
using DengueEngine.Studies.Penang;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public class PenangStudyTests
{
    private static readonly ArimaxSiSir.Options Options = ClimateModels.Arimax(
        Settings.Defaults("penang", quick: true)
    );

    [Fact]
    public void As_published_the_first_forecast_is_the_centred_mean_and_only_that_protocol_sees_ahead()
    {
        var (panel, window) = (Examples.Panel(locations: 1), new Window(150, 1, 4));
        IReadOnlyList<Method> Run(Panel data) => new PenangRounds(data, Options, new RunContext()).Run(window);
        var methods = Run(panel);
        Assert.Equal(Math.Round(panel.Cases(0)[148..153].Average()), methods[0].Rounds[0].Predicted[0]);
        foreach (
            var (before, after) in methods.Zip(
                Run(panel.Change((_, period, count) => period >= 150 ? 2 * count + 50 : count))
            )
        )
        {
            Assert.Equal(
                before.Protocol == Protocol.RealTime,
                before.Rounds[0].Predicted.SequenceEqual(after.Rounds[0].Predicted)
            );
        }
    }

    [Fact]
    public void On_simulated_data_every_table_and_figure_says_so()
    {
        using var box = new Sandbox();
        Dengue("reproduce", "penang", "--quick", "--set", "rounds=2", "--set", "extended_rounds=2", "--out", box.Root)
            .Succeeds();
        string[] files =
        [
            .. Enumerable.Range(2, 4).Select(n => $"table-{n}.csv"),
            .. Enumerable.Range(1, 4).Select(n => $"figure-{n}.svg"),
        ];
        Assert.All(files, file => Assert.Contains("simulated data", box.Read($"penang/{file}")));
        Assert.Equal(
            [Protocol.AsPublished, Protocol.RealTime],
            box.Rows("penang/table-4.csv").Select(row => row["protocol"]).Distinct()
        );
    }

    [Fact]
    public void Table_1_is_settable_and_twice_the_vectors_bite_less_often()
    {
        static double Steady(params GivenSetting[] given) =>
            SiSir.steadyBitingRate(ClimateModels.Arimax(new Settings("penang", given)).Coupling.PerHuman);
        Assert.Equal(Steady() / Math.Sqrt(2), Steady(new GivenSetting("vectors_per_human", "4", "")), 1e-12);
        Dengue("reproduce", "penang", "--set", "beta_hv=0.001").IsRefused("biting rate", "beta_hv");
    }

    [Fact]
    public void Data_that_will_not_do_are_refused()
    {
        using var box = new Sandbox();
        var panel = Examples.Panel(locations: 1);
        Dengue(
                "reproduce",
                "penang",
                "--data",
                box.Save(new Panel(panel.Calendar, ["A"], [panel.Cases(0)])),
                "--out",
                box["out"]
            )
            .IsRefused("\"rainfall\"");
        Dengue("reproduce", "penang", "--data", box.Save(panel.Through(60)), "--out", box["out"])
            .IsRefused("too short");
        Dengue(
                "reproduce",
                "penang",
                "--data",
                box.Save(panel.Change((_, _, count) => 1e4 * count)),
                "--out",
                box["out"]
            )
            .IsRefused("more cases than people");
        Dengue("reproduce", "penang", "--set", "origin=360", "--out", box["out"])
            .IsRefused("cannot train on 360 weeks");
    }

    [Fact]
    public void Short_steps_print_no_progress_in_a_log()
    {
        using var log = new StringWriter();
        var steps = 0;
        new RunContext(monitor: new Cli.ConsoleMonitor(log)).Map("Counting", [1, 2, 3], _ => ++steps);
        Assert.Equal((3, ""), (steps, log.ToString()));
    }

    [DataFact]
    public void On_Iquitos_both_mechanistic_models_beat_the_last_count_with_honest_intervals()
    {
        string[] names = ["arimax-sisir", "rainfall-sir"];
        var result = Backtest.Run(
            DataSets.Load("iquitos").Panel,
            [.. names.Append("flat").Select(name => ModelRegistry.Create(name))],
            new BacktestOptions
            {
                FirstOrigin = new DateOnly(2007, 7, 2),
                Every = 8,
                Horizon = 8,
                Threads = 1,
            }
        );
        Assert.All(names.Select(result.Summary), summary =>
        {
            Assert.InRange(summary.LogWis.Total, 0, result.Summary("flat").LogWis.Total);
            Assert.InRange(summary.Coverage(0.9), 0.8, 0.97);
        });
    }

    [DataFact]
    public void On_Colombo_the_biting_rate_and_the_baseline_match_an_independent_version_in_R()
    {
        var panel = LuSeries.Public(name => DataSets.Load(name))[0].Panel;
        var rates = CaseCoupling.fit(5, panel, 0).Inversion.Rates;
        Assert.Equal((0.23, 2.05), (Math.Round(rates.Min(), 2), Math.Round(rates.Max(), 2)));
        var methods = new PenangRounds(panel, Options, new RunContext()).Run(new Window(260, 10, 4));
        Assert.Equal(14.6, methods[0].Mmre, 1.0);
        Assert.Equal(27.9, methods.Single(method => method.Model == "flat").Mmre, 0.05);
    }
}
