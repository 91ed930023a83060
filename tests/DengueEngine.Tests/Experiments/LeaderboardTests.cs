using DengueEngine.Experiments;

namespace DengueEngine.Tests;

/// <summary>The leaderboard's numbers, on made-up scores whose true differences are known.</summary>
public class LeaderboardTests
{
    private const int Trials = 1000;
    private const int Horizon = 12;
    private const int Spacing = 4;
    private const double Usual = 100;
    private const double Gap = 10;

    private static readonly PeriodCalendar Weeks = new(PeriodKind.Week, new DateOnly(2015, 1, 3));

    /// <summary>
    /// The band is 95% within three standard errors of so many trials, and wider above for the fewest origins.
    /// </summary>
    [Theory]
    [InlineData(18, 0.99)]
    [InlineData(39, 0.975)]
    public void The_intervals_hold_the_true_difference_though_origins_overlap(int origins, double most)
    {
        var random = new RandomStream(origins);
        var rows = Enumerable
            .Range(0, Trials)
            .Select(_ => Row(new Leaderboard([Simulate(origins, random)], across: false).StandingsTable(), "worse"));
        var held = rows.Count(row => row["behind_lower"] <= Gap && Gap <= row["behind_upper"]);
        Assert.InRange(held / (double)Trials, 0.929, most);
    }

    [Fact]
    public void The_interval_across_data_sets_holds_the_true_ratio()
    {
        const double Ratio = (Usual + Gap) / Usual;
        var random = new RandomStream(1);
        var rows = Enumerable
            .Range(0, Trials)
            .Select(_ => new Leaderboard([Simulate(39, random), Simulate(26, random), Simulate(39, random)], true))
            .Select(board => Row(board.StandingsTable(), "worse"));
        var held = rows.Count(row => row["relative_lower"] <= Ratio && Ratio <= row["relative_upper"]);
        Assert.InRange(held / (double)Trials, 0.929, 0.975);
    }

    [Fact]
    public void Too_few_origins_give_a_difference_and_no_interval()
    {
        var board = new Leaderboard([Simulate(17, new RandomStream(1))], across: false);
        var (best, worse) = (Row(board.StandingsTable(), "flat"), Row(board.StandingsTable(), "worse"));
        var pair = Row(board.DifferencesTable(), "worse");
        Assert.Equal(["flat", "worse"], board.Models);
        Assert.Equal(worse["wis"] - best["wis"], pair["wis_difference"], 1e-9);
        Assert.Equal(worse["wis"] / best["wis"], pair["wis_ratio"], 1e-9);
        Assert.Equal((double.NaN, double.NaN), (worse["behind_lower"], pair["ratio_upper"]));
    }

    private static Dictionary<string, double> Row(Table table, string model)
    {
        var index = table.Column("model").ToList().IndexOf(model);
        return table.Columns.ToDictionary(name => name, name => table.Column(name).ElementAt(index) as double? ?? 0);
    }

    /// <summary>
    /// A forecast without spread scores its absolute error. Errors share the shocks of the weeks they span.
    /// </summary>
    private static Pairing Simulate(int origins, RandomStream random)
    {
        IEnumerable<ScoredForecast> Scores(string model, double mean)
        {
            double[] shocks = [.. Enumerable.Range(0, origins + Horizon / Spacing).Select(_ => random.NextNormal())];
            return Enumerable
                .Range(0, origins)
                .Select(origin =>
                {
                    var error = mean + 2 * shocks[origin..(origin + Horizon / Spacing)].Sum();
                    var score = new TaskScore([.. Forecast.Levels.Select(_ => error)], 0, double.NaN);
                    return new ScoredForecast(model, "A", Weeks.Start(Spacing * origin), Horizon, score);
                });
        }

        return new Pairing(
            "",
            new ScoreBoard([.. Scores("flat", Usual), .. Scores("worse", Usual + Gap)], null),
            Weeks
        );
    }
}
