using DengueEngine.Data.Text;

namespace DengueEngine.Exchange;

/// <summary>Chooses the quantile levels of a scoring. A WIS compares only with one on the same levels.</summary>
internal static class ScoredLevels
{
    /// <summary>The user's levels; else the usual 23 if every forecast has them; else those that all share.</summary>
    public static double[] Choose(List<GivenForecast> forecasts, IReadOnlyList<double> asked, ScoreNotes notes)
    {
        if (asked.Count > 0)
        {
            var chosen = Paired([.. asked.Select(GivenForecast.RoundLevel)]);
            Require.that(
                chosen.Length == asked.Count,
                "--levels takes numbers between 0 and 1 that pair up around 0.5, such as 0.05,0.5,0.95."
            );
            notes.Say($"Scored on the {List(chosen)}.");
            return chosen;
        }

        // Samples give any level.
        var byModel = forecasts
            .Where(forecast => forecast.Samples.Count == 0)
            .GroupBy(forecast => forecast.Model)
            .ToDictionary(model => model.Key, model => Shared(model.Select(forecast => forecast.Levels)));
        if (byModel.Values.All(levels => levels.IsSupersetOf(QuantileLevels.all)))
        {
            return QuantileLevels.all;
        }

        var shared = Paired(Shared(byModel.Values));
        var fewest = byModel.Values.Min(levels => levels.Count);
        var limiting = Phrase.Names(byModel.Where(model => model.Value.Count == fewest).Select(model => model.Key));
        var advice = $"The fewest levels are those of {limiting}; --levels leaves out forecasts that lack yours.";
        Require.that(shared.Length > 1, $"The forecasts share no central interval. {advice}");
        notes.Say(
            $"Scored on the {List(shared)}, which all forecasts share. A WIS on other levels is not comparable."
                + (byModel.Values.Any(levels => levels.Count > shared.Length) ? $" {advice}" : "")
        );
        return shared;
    }

    private static HashSet<double> Shared(IEnumerable<IEnumerable<double>> sets)
    {
        var shared = sets.First().ToHashSet();
        foreach (var set in sets)
        {
            shared.IntersectWith(set);
        }

        return shared;
    }

    /// <summary>The median and the ends of central intervals, rising.</summary>
    private static double[] Paired(HashSet<double> levels) =>
        [
            .. levels
                .Where(level => level is > 0 and < 1 && levels.Contains(GivenForecast.RoundLevel(1 - level)))
                .Order(),
        ];

    private static string List(double[] levels) =>
        $"{levels.Length} quantile levels {string.Join(", ", levels.Select(level => Cell.Text(level)))}";
}
