namespace DengueEngine.Data;

/// <summary>
/// Cuts a data set in time, and reaches back to the covariates that were known before its first period.
/// </summary>
internal static class DataSetPeriods
{
    /// <summary>The periods that hold either date and those between. With neither date, the data as they are.</summary>
    public static DataSet Between(this DataSet data, DateOnly? from, DateOnly? to)
    {
        if (from is null && to is null)
        {
            return data;
        }

        var (panel, calendar) = (data.Panel, data.Panel.Calendar);
        var first = Math.Max(0, calendar.IndexOf(from ?? calendar.First));
        var last = Math.Min(panel.Periods - 1, calendar.IndexOf(to ?? panel.Last));
        Require.that(
            first <= last && !(from > to),
            $"No {calendar.Unit} of {data.Name} lies between --from and --to. "
                + $"It runs from {Dates.iso(calendar.First)} to {Dates.iso(panel.Last)}."
        );
        return data.With(panel.Slice(first, last - first + 1), data.Preceded(int.MaxValue), isCutByUser: true);
    }

    /// <summary>
    /// The panel after up to so many earlier periods, which have no counts but the covariates that are known.
    /// </summary>
    public static Panel Preceded(this DataSet data, int most)
    {
        var panel = data.Panel;
        var available = data.Earlier?.Calendar.IndexOf(panel.Calendar.First) ?? 0;
        var count = Math.Min(most, available);
        if (count <= 0)
        {
            return panel;
        }

        var earlier = data.Earlier!.Slice(available - count, count);
        double[] unknown = [.. Enumerable.Repeat(double.NaN, count)];
        double[][] Joined(Func<int, double[]> own, string? covariate = null) =>
            [
                .. panel.Locations.Select<string, double[]>(
                    (name, place) =>
                        covariate is not null && earlier.HasCovariate(covariate)
                            ? [.. earlier.Covariate(covariate, earlier.IndexOf(name)), .. own(place)]
                            : [.. unknown, .. own(place)]
                ),
            ];

        var longer = new Panel(earlier.Calendar, panel.Locations, Joined(panel.Cases));
        longer = panel.HasPopulation ? longer.WithPopulation(Joined(panel.Population)) : longer;
        longer = panel.HasNeighbours
            ? longer.WithNeighbours([.. panel.Locations.Select((_, place) => panel.Neighbours(place))])
            : longer;
        return panel.Covariates.Aggregate(longer, (sofar, name) =>
            sofar.WithCovariate(name, Joined(place => panel.Covariate(name, place), name))
        );
    }
}
