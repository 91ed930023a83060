namespace DengueEngine.Data.Reading;

/// <summary>A series and those next to it that add up to it; none for a series that is no subtotal.</summary>
internal sealed record Branch(int Index, IReadOnlyList<Branch> Parts)
{
    public IEnumerable<Branch> All => Parts.SelectMany(part => part.All).Prepend(this);
}

/// <summary>Finds subtotals by arithmetic alone: series that are the sum of those that follow, at any level.</summary>
internal sealed class Subtotals
{
    private const int MostLevels = 4;

    /// <summary>Typed subtotals have slips, up to this share of their cases.</summary>
    private const double Tolerance = 0.02;

    private readonly IReadOnlyList<double[]> series;
    private readonly IReadOnlyList<int> order;
    private readonly double[] sums;
    private readonly Match?[,] matches;

    private Subtotals(IReadOnlyList<double[]> series, IReadOnlyList<int> order)
    {
        (this.series, this.order) = (series, order);
        sums = [.. order.Select(index => Sum(series[index]))];
        matches = new Match?[order.Count, MostLevels + 1];
    }

    /// <summary>
    /// The series at the given positions as trees, each subtotal standing before its parts in that order.
    /// </summary>
    public static List<Branch> Find(IReadOnlyList<double[]> series, IReadOnlyList<int> order)
    {
        var (search, trees) = (new Subtotals(series, order), new List<Branch>());
        for (var at = 0; at < order.Count; at = search.Best(at, MostLevels).End)
        {
            trees.Add(search.Best(at, MostLevels).Branch);
        }

        return trees;
    }

    /// <summary>Whether the match of a subtotal with its parts is beyond chance.</summary>
    public static bool IsCertain(Branch branch, IReadOnlyList<double[]> series) =>
        IsCertain(
            branch.Index,
            [.. branch.All.Where(part => part.Parts.Count == 0).Select(part => part.Index)],
            series
        );

    /// <summary>
    /// A count c is taken to match a sum by chance once in 1 + c times, and within the tolerance at least once in 25. A
    /// period in which one part alone has cases proves nothing, as the two may be copies.
    /// </summary>
    public static bool IsCertain(int sum, List<int> parts, IReadOnlyList<double[]> series)
    {
        const double Odds = 1000;
        const double Rarest = 25;
        var evidence = series[sum]
            .Where((count, period) => count > 0 && parts.Count(part => series[part][period] > 0) >= 2)
            .Sum(count => Math.Log(Math.Min(1 + count, Rarest)));
        return evidence >= Math.Log(Odds * series.Count);
    }

    /// <summary>The sum of the counts that are not missing.</summary>
    public static double Sum(double[] counts)
    {
        var sum = 0.0;
        foreach (var count in counts)
        {
            sum += double.IsNaN(count) ? 0 : count;
        }

        return sum;
    }

    /// <summary>Adds the counts that are not missing to <paramref name="total"/>, which it returns.</summary>
    public static double[] AddTo(double[] total, double[] counts)
    {
        for (var period = 0; period < total.Length; period++)
        {
            total[period] += double.IsNaN(counts[period]) ? 0 : counts[period];
        }

        return total;
    }

    /// <summary>The closest match with up to so many levels below it, and the deepest among equals.</summary>
    private Match Best(int at, int levels)
    {
        if (matches[at, levels] is { } known)
        {
            return known;
        }

        var shallower =
            levels == 0 ? new Match(new Branch(order[at], []), at + 1, double.PositiveInfinity) : Best(at, levels - 1);
        return matches[at, levels] =
            levels > 0 && sums[at] > 0 && Gather(at, levels) is { } deeper && deeper.Error <= shallower.Error
                ? deeper
                : shallower;
    }

    private Match? Gather(int at, int levels)
    {
        var (stated, allowed) = (series[order[at]], Math.Floor(Tolerance * sums[at]));
        var (parts, sum, added) = (new List<Branch>(), 0.0, 0);
        double[]? total = null;
        (int Parts, int End, double Error) best = (0, 0, allowed);
        for (var next = at + 1; next < order.Count && sum + sums[next] <= sums[at] + allowed; )
        {
            var part = Best(next, levels - 1);
            parts.Add(part.Branch);
            (sum, next) = (sum + sums[next], part.End);
            if (sum < sums[at] - allowed)
            {
                continue;
            }

            total ??= new double[stated.Length];
            for (; added < parts.Count; added++)
            {
                AddTo(total, series[parts[added].Index]);
            }

            var error = stated.Zip(total, (count, found) => Math.Abs((double.IsNaN(count) ? 0 : count) - found)).Sum();
            best = error <= best.Error ? (parts.Count, next, error) : best;
        }

        return best.Parts == 0 ? null : new Match(new Branch(order[at], parts[..best.Parts]), best.End, best.Error);
    }

    private sealed record Match(Branch Branch, int End, double Error);
}
