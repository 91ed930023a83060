using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>A total is not a place.</summary>
internal static class Totals
{
    /// <summary>The share of a total that may be of places which the table does not list.</summary>
    private const double MostUnlisted = 0.2;

    /// <summary>
    /// The cases without locations that are called a total or are the sum of others, and whether they add up to the
    /// total. One that the user asked for stays. With <paramref name="keepSums"/>, a sum that no total bears out gives
    /// a warning.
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
            var rest = Rest();
            if (Busy(series, rest) >= 3 && SumAmong(series, rest, excess: 0) is { } whole)
            {
                sums.Add(whole);
            }
            else if (
                Busy(series, rest) >= 5
                && SumAmong(series, rest, MostUnlisted) is { } near
                && !context.Wants(names[near])
            )
            {
                context.Warn(
                    file,
                    $"{Phrase.Quote(names[near])} has a few more cases than all other locations together, "
                        + $"in nearly every {panel.Calendar.Unit}. "
                        + "If it is their total, its cases count twice: take its rows out of the file."
                );
            }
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
                "the sum of other locations, and so perhaps counted twice: "
                    + $"{Phrase.Names(sums.Select(place => names[place]))}. "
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

    /// <summary>
    /// Whether counts add up to the rows that have a total for a date; null without such rows. If not, it says so.
    /// </summary>
    public static bool? AgreeWithRows(SetAside aside, string header, double[] counts, ReadContext context)
    {
        var totals = aside.Totals;
        if (Sample.present(totals.Find(header)!.Figures()) is not [_, ..] stated)
        {
            return null;
        }

        // Totals by year or by place, and a grand total, each hold every case once.
        var found = Subtotals.Sum(counts) + Subtotals.Sum(aside.Undated.Find(header)!.Figures());
        var agree = stated.Max() == found || (stated.Length > 1 && stated.Sum() > 0 && stated.Sum() % found == 0);
        if (!agree)
        {
            context.Warn(
                totals.Name,
                $"the rows add up to {Phrase.Cases(found)}, "
                    + $"but the totals on {totals.LinesOf(Enumerable.Range(0, totals.Rows))} "
                    + $"to {Cell.Text(stated.Sum())}. A row may be missing, repeated or mistyped. "
                    + "The rows' own counts were taken."
            );
        }

        return agree;
    }

    private static int Busy(double[][] series, List<int> places) =>
        places.Count(place => Subtotals.Sum(series[place]) > 0);

    /// <summary>The sum of the others in one parent: named like the parent, or beyond chance.</summary>
    private static int? SumInFamily(double[][] series, List<int> family, Func<int, bool> standsForParent) =>
        Busy(series, family) >= 2
        && SumAmong(series, [.. family.OrderByDescending(standsForParent)], excess: 0) is { } sum
        && (standsForParent(sum) || Subtotals.IsCertain(sum, [.. family.Except([sum])], series))
            ? sum
            : null;

    /// <summary>
    /// The busiest location, if in nine of ten periods it is the sum of the rest, or above it by at most a share.
    /// </summary>
    private static int? SumAmong(double[][] series, List<int> places, double excess)
    {
        var busiest = places.MaxBy(place => Subtotals.Sum(series[place]));
        var all = places.Aggregate(new double[series[0].Length], (total, place) =>
            Subtotals.AddTo(total, series[place])
        );
        var over = series[busiest]
            .Zip(all, (count, sum) => (2 * count) - sum)
            .Where((_, period) => series[busiest][period] > 0)
            .ToList();
        var agreeing = over.Count(cases => excess > 0 ? cases >= 0 : cases == 0);
        var isNear = excess == 0 || over.Sum() <= excess * Subtotals.Sum(series[busiest]);
        return over.Count >= 3 && agreeing >= 0.9 * over.Count && isNear ? busiest : null;
    }
}
