using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>A total is not a place.</summary>
internal static class Totals
{
    /// <summary>
    /// The cases without locations that are called a total or are the sum of others, and whether they add up to the total.
    /// One that the user asked for stays. With <paramref name="keepSums"/>, a sum that no total bears out gives a warning.
    /// </summary>
    public static (Cases Cases, bool Balances) Remove(
        Cases cases,
        int[] fileOrder,
        string file,
        bool keepSums,
        ReadContext context
    )
    {
        var panel = cases.Panel;
        var (names, series) = (
            Array.ConvertAll(fileOrder, place => panel.Locations[place]),
            Array.ConvertAll(fileOrder, panel.Cases)
        );
        var ledger = new Ledger(names, series);
        var sums = ledger.Sums.Select(branch => branch.Index).ToList();
        List<int> Rest() => [.. Enumerable.Range(0, names.Length).Except(ledger.Called).Except(sums)];
        var ordered = sums.Count;
        if (!ledger.Balances)
        {
            bool StandsForParent(int place) =>
                Vocabulary.IsMissing(names[place].Split(" (")[0])
                || Words.Same(names[place], cases.Parents.GetValueOrDefault(names[place], ""));
            var families = Rest()
                .GroupBy(place => cases.Parents.GetValueOrDefault(names[place]))
                .Where(family => family.Key is not null);
            sums.AddRange(families.Select(family => SumInFamily(series, [.. family], StandsForParent)).OfType<int>());
            sums.AddRange(
                Rest() is var rest && Busy(series, rest) >= 3 && SumAmong(series, rest) is { } whole ? [whole] : []
            );
        }

        if (sums.Count > ordered)
        {
            int[] kept = [.. Enumerable.Range(0, names.Length).Except(sums)];
            ledger = new Ledger([.. kept.Select(place => names[place])], [.. kept.Select(place => series[place])]);
        }

        ledger.Check(file, context);
        var doubtful = !ledger.Balances && sums.Count > 0 && (keepSums || names.Length - sums.Count < 3);
        if (doubtful)
        {
            context.Warn(
                file,
                $"the sum of other locations, and so perhaps counted twice: {Phrase.Names(sums.Select(place => names[place]))}. "
                    + "If it is their total, leave it out with --locations."
            );
        }

        var totals = (doubtful ? [] : sums)
            .Select(place => names[place])
            .Concat(ledger.CalledNames)
            .Where(name => !context.Wants(name))
            .ToList();
        if (totals.Count == 0)
        {
            return (cases, ledger.Balances);
        }

        context.Warn(file, $"left out as totals: {Phrase.Names(totals)}.");
        var places = panel.Select([.. panel.Locations.Except(totals).Select(panel.IndexOf)]);
        return (
            cases with
            {
                Panel = places,
                Parents = cases.Parents.Count > 0 ? cases.Parents : ledger.Parents,
            },
            ledger.Balances
        );
    }

    private static int Busy(double[][] series, List<int> places) =>
        places.Count(place => Subtotals.Sum(series[place]) > 0);

    /// <summary>The sum of the others in one parent: named like the parent, or beyond chance where several others have cases.</summary>
    private static int? SumInFamily(double[][] series, List<int> family, Func<int, bool> standsForParent) =>
        Busy(series, family) >= 2
        && SumAmong(series, [.. family.OrderByDescending(standsForParent)]) is { } sum
        && (
            standsForParent(sum)
            || Subtotals.AreBeyondChance(
                series[sum].Where((_, period) => family.Count(place => series[place][period] > 0) > 2),
                series.Length
            )
        )
            ? sum
            : null;

    /// <summary>The busiest location, if it equals the sum of the rest in nine of ten periods. Typed totals have slips.</summary>
    private static int? SumAmong(double[][] series, List<int> places)
    {
        var busiest = places.MaxBy(place => Subtotals.Sum(series[place]));
        var all = places.Aggregate(new double[series[0].Length], (total, place) =>
            Subtotals.AddTo(total, series[place])
        );
        var agrees = series[busiest]
            .Zip(all)
            .Where(period => period.First > 0)
            .Select(period => 2 * period.First == period.Second)
            .ToList();
        return agrees.Count >= 3 && agrees.Count(same => same) >= 0.9 * agrees.Count ? busiest : null;
    }
}
