using static DengueEngine.Core.PairedScores;

namespace DengueEngine.Experiments;

/// <summary>The models of one data set, side by side on the tasks that all of them forecast.</summary>
internal sealed class Pairing
{
    private readonly Dictionary<(string Model, bool Log), double[]> totals = [];
    private readonly int[] tasks = [];
    private readonly int block;

    public Pairing(string name, ScoreBoard board, PeriodCalendar calendar)
    {
        (Name, Baseline) = (name, board.Baseline);
        var common = board
            .Models.SelectMany(board.Of)
            .CountBy(scored => scored.Task)
            .Where(task => task.Value == board.Models.Count)
            .Select(task => task.Key)
            .ToHashSet();
        foreach (var model in common.Count > 0 ? board.Models : [])
        {
            var shared = board.Of(model).Where(scored => common.Contains(scored.Task)).ToList();
            var origins = shared.GroupBy(scored => scored.Origin).OrderBy(origin => origin.Key).ToList();
            Standings[model] = board.Stand(model, shared);
            totals[(model, false)] = [.. origins.Select(origin => origin.Sum(scored => scored.Score.Wis.Total))];
            totals[(model, true)] = [.. origins.Select(origin => origin.Sum(scored => scored.Score.LogWis.Total))];
            tasks = [.. origins.Select(origin => origin.Count())];
            block = blockLength(
                [.. origins.Select(origin => calendar.IndexOf(origin.Key))],
                shared.Max(scored => scored.Horizon)
            );
        }
    }

    /// <summary>The data set's name.</summary>
    public string Name { get; }

    public string Baseline { get; }

    public int Tasks => tasks.Sum();

    /// <summary>In the order in which the models were named. It is empty if they share no task.</summary>
    public OrderedDictionary<string, Standing> Standings { get; } = [];

    /// <summary>A model's mean WIS less another's, on counts or on log(1 + cases).</summary>
    public Estimate Difference(string model, string against, bool log) =>
        difference(block, totals[(model, log)], totals[(against, log)], tasks);

    /// <summary>The logarithm of a model's mean WIS over another's.</summary>
    public Estimate LogRatio(string model, string against, bool log) =>
        logRatio(block, totals[(model, log)], totals[(against, log)]);
}
