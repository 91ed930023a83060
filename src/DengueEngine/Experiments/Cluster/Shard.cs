using System.Globalization;

namespace DengueEngine.Experiments.Cluster;

/// <summary>The I-th of N parts of a run, from 1. Tasks are dealt out in turn, so parts cost alike.</summary>
internal sealed record Shard(int Index, int Count)
{
    public static Shard Parse(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        && index >= 1
        && index <= count
            ? new Shard(index, count)
            : throw new InputException($"--shard takes I/N with I from 1 to N, such as 2/8, not \"{text}\".");

    /// <summary>The part that holds the task at a position.</summary>
    public static int Of(int position, int count) => position % count + 1;

    public IReadOnlyList<ForecastTask> Pick(IReadOnlyList<ForecastTask> tasks) =>
        [.. tasks.Where((_, position) => Of(position, Count) == Index)];
}
