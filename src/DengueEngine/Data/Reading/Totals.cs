using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>A total is not a place.</summary>
internal static class Totals
{
    /// <summary>The panel without locations that are called a total, or are the sum of the others. One that the user asked for stays.</summary>
    public static Panel Remove(Panel panel, string file, bool keepSum, ReadContext context)
    {
        var wanted = context.Options.Locations.Concat(context.Options.KeptTotals);
        bool Wanted(int location) => wanted.Any(name => Words.Same(name, panel.Locations[location]));
        var places = Enumerable
            .Range(0, panel.Locations.Count)
            .Where(location => !Vocabulary.IsTotal(panel.Locations[location]) || Wanted(location))
            .ToList();
        if (SumAmong(panel, places) is { } sum && !Wanted(sum))
        {
            if (keepSum || places.Count < 4)
            {
                context.Warn(
                    file,
                    $"{Phrase.Quote(panel.Locations[sum])} is the sum of the other locations. "
                        + "If it is their total, leave it out with --locations."
                );
            }
            else
            {
                places.Remove(sum);
            }
        }

        if (places.Count == 0 || places.Count == panel.Locations.Count)
        {
            return panel;
        }

        var kept = panel.Select(places);
        context.Warn(
            file,
            $"left out as totals: {Phrase.Names(panel.Locations.Except(kept.Locations))}. --locations keeps one that it names."
        );
        return kept;
    }

    /// <summary>The busiest location, if it equals the sum of the rest in nine of ten periods. Typed totals have slips.</summary>
    private static int? SumAmong(Panel panel, List<int> places)
    {
        var (all, sizes) = (new double[panel.Periods], new Dictionary<int, double>());
        foreach (var location in places)
        {
            var (cases, size) = (panel.Cases(location), 0.0);
            for (var period = 0; period < all.Length; period++)
            {
                var count = double.IsNaN(cases[period]) ? 0 : cases[period];
                (all[period], size) = (all[period] + count, size + count);
            }

            sizes[location] = size;
        }

        if (sizes.Count(size => size.Value > 0) < 3)
        {
            return null;
        }

        var busiest = sizes.MaxBy(size => size.Value).Key;
        var agrees = panel
            .Cases(busiest)
            .Zip(all)
            .Where(period => period.First > 0)
            .Select(period => 2 * period.First == period.Second)
            .ToList();
        return agrees.Count >= 3 && agrees.Count(same => same) >= 0.9 * agrees.Count ? busiest : null;
    }
}
