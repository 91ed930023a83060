using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>The hubs' pairwise comparison, which ranks models that did not all forecast the same tasks.</summary>
internal static class RelativeSkill
{
    public static Table Tabulate(ScoreBoard board)
    {
        var wis = board.Models.ToDictionary(
            model => model,
            model => board.Of(model).ToDictionary(scored => scored.Task, scored => scored.Score.Wis.Total)
        );
        double LogRatio(string model, string other)
        {
            var (ours, theirs) = (0.0, 0.0);
            foreach (var (task, score) in wis[model])
            {
                if (wis[other].TryGetValue(task, out var against))
                {
                    (ours, theirs) = (ours + score, theirs + against);
                }
            }

            return Math.Log(ours / theirs);
        }

        // A pair with no task in common has no ratio, and the mean passes over it.
        var skill = board.Models.ToDictionary(
            model => model,
            model =>
                Math.Exp(Sample.mean([.. board.Models.Select(other => LogRatio(model, other)).Where(double.IsFinite)]))
        );
        return Table
            .Of(board.Models.OrderBy(model => skill[model]))
            .With("model", model => model)
            .With("tasks", model => wis[model].Count)
            .With("wis", model => wis[model].Values.Average())
            .With("relative_skill", model => skill[model] / skill[board.Baseline]);
    }
}
