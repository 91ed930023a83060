using System.Globalization;
using DengueEngine.Data;
using DengueEngine.Experiments;

namespace DengueEngine.Benchmarks;

/// <summary>The real histories of revisions, in the folder that <c>DENGUE_LATE_DATA</c> names.</summary>
internal static class LateData
{
    /// <summary>The last periods of the first and the last of Brazil's snapshots that are scored.</summary>
    private static readonly DateOnly FirstOrigin = new(2024, 4, 14),
        LastOrigin = new(2025, 5, 4);

    public static string PathOf(string file) =>
        Path.Combine(
            Environment.GetEnvironmentVariable("DENGUE_LATE_DATA")
                ?? throw new InputException("Set DENGUE_LATE_DATA: see docs/late-reports.md."),
            file
        );

    /// <summary>Brazil's snapshots, and a plan with an origin at each that is scored, four weeks ahead.</summary>
    public static (Vintages Vintages, ForecastPlan Plan) Brazil()
    {
        var set = Load("brazil-snapshots.csv.gz");
        var options = new BacktestOptions
        {
            FirstOrigin = FirstOrigin,
            LastOrigin = LastOrigin,
            Every = 1,
            Horizon = 4,
            Vintages = set.Vintages,
        };
        return (set.Vintages!, ForecastPlan.From(set.Panel, options));
    }

    public static DataSet Load(string file) => DataSets.Load(PathOf(file));

    /// <summary>The cells of a peer's file, which has no quoted ones.</summary>
    public static IEnumerable<string[]> Rows(string file) =>
        File.ReadLines(PathOf(file)).Skip(1).Select(line => line.Split(','));

    public static DateOnly Date(string text) => DateOnly.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>
    /// The tasks on which the method's constants were chosen, the others, and all: every second of some keys in order.
    /// </summary>
    public static (string Name, List<ScoredForecast> Scores)[] Halves<TKey>(
        IReadOnlyList<ScoredForecast> scores,
        Func<ScoredForecast, TKey> key
    )
    {
        var tuned = scores.Select(key).Distinct().Order().Where((_, index) => index % 2 == 0).ToHashSet();
        return
        [
            ("tuned on", [.. scores.Where(scored => tuned.Contains(key(scored)))]),
            ("held out", [.. scores.Where(scored => !tuned.Contains(key(scored)))]),
            ("all", [.. scores]),
        ];
    }

    public static ScoreSummary Summary(IEnumerable<ScoredForecast> scores) => new(scores.Select(one => one.Score));

    /// <summary>The plan as a user with one export at each origin would run it, with no history of revisions.</summary>
    public static ForecastPlan Judging(ForecastPlan plan, Func<int, Panel> export) =>
        plan with
        {
            Nowcasts = plan.Origins.ToDictionary(
                origin => origin,
                origin => new IssuedNowcast(
                    IssuedNowcast.Estimate(export(origin), null, new RunContext(), 1),
                    plan.Panel
                )
            ),
        };
}
