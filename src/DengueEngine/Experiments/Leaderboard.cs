using Deedle;
using static DengueEngine.Core.PairedScores;

namespace DengueEngine.Experiments;

/// <summary>
/// Models ranked by their weighted interval score (WIS) on the tasks that all of them forecast. Intervals are 95% ones
/// that allow for the overlap of nearby origins, and are missing where there are too few origins.
/// </summary>
public sealed class Leaderboard
{
    private const string AllDataSets = "all";

    private readonly IReadOnlyList<Pairing> sets;
    private readonly bool across;

    /// <summary>The models that every data set scored, in the order in which they were named.</summary>
    private readonly List<string> named;

    internal Leaderboard(IReadOnlyList<Pairing> sets, bool across)
    {
        (this.sets, this.across) = (sets, across);
        named = [.. sets[0].Standings.Keys.Where(model => sets.All(set => set.Standings.ContainsKey(model)))];
        Baseline = !across || named.Contains(sets[0].Baseline) || named.Count == 0 ? sets[0].Baseline : named[0];
        Models = [.. named.OrderBy(model => sets.Sum(set => Math.Log(set.Standings[model].Summary.Wis.Total)))];
    }

    /// <summary>The models from best to worst.</summary>
    public IReadOnlyList<string> Models { get; }

    /// <summary>The model that relative scores refer to.</summary>
    public string Baseline { get; }

    /// <summary>A row for each model, best first, as in leaderboard.csv.</summary>
    public Frame<int, string> Standings => StandingsTable().ToFrame();

    /// <summary>A row for each pair of models, as in differences.csv.</summary>
    public Frame<int, string> Differences => DifferencesTable().ToFrame();

    /// <summary>Ranks a backtest's models. The baseline is by default <c>flat</c>, or else the first model.</summary>
    /// <exception cref="InputException">The baseline is not among the models.</exception>
    public static Leaderboard Of(BacktestResult result, string? baseline = null) =>
        new([Pair("", result, baseline)], across: false);

    /// <summary>Ranks models over several data sets, by the geometric mean of their relative WIS.</summary>
    /// <exception cref="InputException">There is no backtest, or the baseline is missing from one.</exception>
    public static Leaderboard Across(IReadOnlyDictionary<string, BacktestResult> results, string? baseline = null)
    {
        Require.that(results.Count > 0, "A leaderboard needs at least one backtest.");
        return new([.. results.Select(result => Pair(result.Key, result.Value, baseline))], across: true);
    }

    /// <summary>The standings as aligned text.</summary>
    public override string ToString()
    {
        using var text = new StringWriter();
        StandingsTable().WriteText(text);
        return text.ToString();
    }

    internal Table StandingsTable() => across ? StandingsAcross() : StandingsOn(sets[0]);

    /// <summary>Each model against each that was named before it; first over all data sets, then on each.</summary>
    internal Table DifferencesTable()
    {
        IEnumerable<Pairing?> scopes = across ? [null, .. sets] : [.. sets];
        var pairs =
            from set in scopes
            from model in named.Index()
            from against in named.Take(model.Index)
            select (Set: set, Model: model.Item, Against: against);
        var table = Table.Of(pairs);
        if (across)
        {
            table.With("data_set", pair => pair.Set?.Name ?? AllDataSets);
        }

        table
            .With("model", pair => pair.Model)
            .With("against", pair => pair.Against)
            .With("tasks", pair => pair.Set?.Tasks ?? sets.Sum(set => set.Tasks));
        foreach (var (prefix, log) in new[] { ("", false), ("log_", true) })
        {
            Add(
                table,
                $"{prefix}wis_difference",
                $"{prefix}difference",
                value => value,
                pair => pair.Set?.Difference(pair.Model, pair.Against, log)
            );
            Add(table, $"{prefix}wis_ratio", $"{prefix}ratio", Math.Exp, pair =>
                pair.Set?.LogRatio(pair.Model, pair.Against, log) ?? MeanLogRatio(pair.Model, pair.Against, log)
            );
        }

        return table;
    }

    /// <summary>A model's WIS over another's as a geometric mean over the data sets, on the log scale.</summary>
    internal Estimate MeanLogRatio(string model, string against, bool log) =>
        average([.. sets.Select(set => set.LogRatio(model, against, log))]);

    private static Pairing Pair(string name, BacktestResult result, string? baseline)
    {
        var board = new ScoreBoard(result.Scores, baseline);
        ScoreBoard.CheckBaseline(baseline, board.Models);
        return new Pairing(name, board, result.Plan.Panel.Calendar);
    }

    /// <summary>Adds an estimate's column, and STEM_lower and STEM_upper for its interval.</summary>
    private static void Add<TRow>(
        Table<TRow> table,
        string column,
        string stem,
        Func<double, double> scale,
        Func<TRow, Estimate?> estimate
    )
    {
        double At(TRow row, int side) =>
            estimate(row) is { } known ? scale(known.Value + (side == 0 ? 0 : side * margin(known))) : double.NaN;
        table
            .With(column, row => At(row, 0))
            .With($"{stem}_lower", row => At(row, -1))
            .With($"{stem}_upper", row => At(row, 1));
    }

    private Table<Standing> StandingsOn(Pairing set)
    {
        var table = Table
            .Of(Models.Select(model => set.Standings[model]))
            .With("model", one => one.Model)
            .With("tasks", one => one.Summary.Tasks)
            .With("wis", one => one.Summary.Wis.Total)
            .With("relative_wis", one => one.RelativeWis);
        Add(table, "behind_best", "behind", value => value, one => set.Difference(one.Model, Models[0], log: false));
        table.With("log_wis", one => one.Summary.LogWis.Total);
        Add(
            table,
            "log_behind_best",
            "log_behind",
            value => value,
            one => set.Difference(one.Model, Models[0], log: true)
        );
        return table
            .With("cover50", one => one.Summary.Coverage(0.5))
            .With("cover90", one => one.Summary.Coverage(0.9));
    }

    private Table<string> StandingsAcross()
    {
        var table = Table
            .Of(Models)
            .With("model", model => model)
            .With("data_sets", _ => sets.Count)
            .With("best_on", model =>
                sets.Count(set => named.MinBy(other => set.Standings[other].Summary.Wis.Total) == model)
            );
        Add(table, "relative_wis", "relative", Math.Exp, model => MeanLogRatio(model, Baseline, log: false));
        Add(table, "relative_log_wis", "log_relative", Math.Exp, model => MeanLogRatio(model, Baseline, log: true));
        return table
            .With("cover50", model => sets.Average(set => set.Standings[model].Summary.Coverage(0.5)))
            .With("cover90", model => sets.Average(set => set.Standings[model].Summary.Coverage(0.9)));
    }
}
