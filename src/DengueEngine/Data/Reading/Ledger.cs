using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>Named series in the order of their file, held against their own totals.</summary>
internal sealed class Ledger
{
    /// <summary>Places that add up to so much more than their total hide a subtotal, and no slip.</summary>
    private const double MostExcess = 1.25;

    private readonly IReadOnlyList<string> names;
    private readonly IReadOnlyList<double[]> series;
    private readonly double[]? stated;
    private readonly int grand = -1;
    private readonly bool isGrandTotal;
    private readonly List<Branch> trees;

    public Ledger(IReadOnlyList<string> names, IReadOnlyList<double[]> series)
    {
        (this.names, this.series) = (names, series);
        var sums = series.Select(Subtotals.Sum).ToArray();
        var all = Enumerable.Range(0, names.Count).ToList();
        var called = all.FindAll(index => IsTotal(names[index]));

        // "Soma" and "Tong" are places too, and then smaller than some other.
        var isPlace =
            called is [var only]
            && !Words.Key(names[only]).Contains("total", StringComparison.Ordinal)
            && sums[only] < sums.Max() / 2;
        Called = isPlace || called.Count == all.Count ? [] : called;
        var plain = all.Except(Called).ToList();
        if (Called.Count > 0)
        {
            grand = Called.MaxBy(index => sums[index]);
            isGrandTotal =
                Vocabulary.Has("total", Words.Key(names[grand])) && 2 * sums[grand] >= Called.Sum(index => sums[index]);
            var areSubtotals = Called.Count > 1 && Called.Sum(index => sums[index]) == plain.Sum(index => sums[index]);
            stated = areSubtotals ? Add(Called) : series[grand];
        }

        trees = plain.ConvertAll(index => new Branch(index, []));
        if (stated is null || Excess(trees) > 0)
        {
            var readings = new[] { plain, [.. Enumerable.Reverse(plain)] }.SelectMany(order =>
                Readings(Subtotals.Find(series, order))
            );
            trees = readings
                .Prepend(trees)
                .MinBy(reading => stated is null ? reading.Count : Math.Abs(Excess(reading)))!;
        }
    }

    /// <summary>The series that are called a total.</summary>
    public List<int> Called { get; }

    public IEnumerable<string> CalledNames => Called.Select(index => names[index]);

    /// <summary>The name of the subtotal that each series is a part of.</summary>
    public Dictionary<string, string> Parents =>
        Sums.SelectMany(sum => sum.Parts.Select(part => (names[part.Index], names[sum.Index]))).ToDictionary();

    /// <summary>The series that go by a name, but are the sum of their neighbours.</summary>
    public IEnumerable<Branch> Sums => trees.SelectMany(tree => tree.All).Where(branch => branch.Parts.Count > 0);

    /// <summary>Whether there is a total, and the places add up to it.</summary>
    public bool Balances => stated is not null && Excess(trees) == 0;

    /// <summary>"Total", or "All (North)" as a name within its parent.</summary>
    public static bool IsTotal(string name) => Vocabulary.IsTotal(name.Split(" (")[0]);

    /// <summary>Says by how much the places miss their total, and refuses a table that counts cases twice.</summary>
    public void Check(string file, ReadContext context)
    {
        if (stated is null || Balances)
        {
            return;
        }

        var (total, excess) = (Subtotals.Sum(stated), Excess(trees));
        var periods = stated
            .Zip(Add(trees.Select(tree => tree.Index)))
            .Count(period => Math.Abs(period.First - period.Second) > 0);
        var finding =
            $"the locations add up to {Phrase.Cases(total + excess)}, but {Phrase.Quote(names[grand])} says "
            + $"{Cell.Text(total)}";
        Require.that(
            !isGrandTotal || total == 0 || total + excess < MostExcess * total || context.Options.Locations.Count > 0,
            $"{file}: {finding}. Some must be subtotals or repeats, and their order does not show which. "
                + "Take those rows out of the file, or mend the total."
        );
        var cause =
            excess < 0 ? "It may include places that are not listed" : "A row may be repeated, or a figure mistyped";
        context.Warn(
            file,
            $"{finding}; they differ in {Phrase.Count(periods, "period")}. {cause}. The locations' own counts "
                + "were taken."
        );
    }

    private double[] Add(IEnumerable<int> indices) =>
        indices.Aggregate(new double[series[0].Length], (total, index) => Subtotals.AddTo(total, series[index]));

    /// <summary>How far the places exceed the stated total, in the periods that have one.</summary>
    private double Excess(List<Branch> reading)
    {
        var places = reading.SelectMany(tree => tree.All).Where(branch => branch.Parts.Count == 0);
        return Subtotals.Sum([
            .. Add(places.Select(place => place.Index)).Zip(stated!, (found, total) => found - total),
        ]);
    }

    /// <summary>
    /// The matches that are beyond chance; and all of them, if those hold most cases or the total bears them out.
    /// </summary>
    private IEnumerable<List<Branch>> Readings(List<Branch> found)
    {
        var certain = found.Where(tree => tree.Parts.Count > 0 && Subtotals.IsCertain(tree, series)).ToHashSet();
        yield return
        [
            .. found.SelectMany(tree =>
                certain.Contains(tree) ? [tree] : tree.All.Select(part => part with { Parts = [] })
            ),
        ];
        double Cases(IEnumerable<Branch> some) => some.Sum(tree => Subtotals.Sum(series[tree.Index]));
        if (2 * Cases(certain) > Cases(found) || (stated is not null && Excess(found) == 0))
        {
            yield return found;
        }
    }
}
