using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>The whole territory and its regions: their summed counts, and forecasts whose paths add up.</summary>
internal sealed class Territory
{
    /// <summary>The whole territory's name in files.</summary>
    public const string Total = "Total";

    /// <summary>A missing count is taken as the one before it for so long, lest it be read as a fall.</summary>
    private const int LongestGapWeeks = 8;

    private readonly List<string> names;

    /// <summary>The positions of each region's locations.</summary>
    private readonly int[][] members;

    /// <param name="history">The history from which the forecasts were made.</param>
    /// <param name="forecasts">One or more, from one origin.</param>
    /// <param name="parents">Each location's region, where it has one.</param>
    /// <param name="random">The stream that orders the paths.</param>
    public Territory(
        Panel history,
        IReadOnlyList<IssuedForecast> forecasts,
        IReadOnlyDictionary<string, string> parents,
        RandomStream random
    )
    {
        // A location that has been silent for a year has probably been merged or renamed.
        var year = (int)history.Calendar.PeriodsPerYear;
        bool Reports(IssuedForecast issued) =>
            TimeSeries.lastPresent(history.Cases(history.IndexOf(issued.Location)))
            >= Math.Max(0, history.Periods - year);
        IReadOnlyList<IssuedForecast> parts = forecasts.Where(Reports).ToList() is [_, ..] live ? live : forecasts;

        int[] locations = [.. parts.Select(issued => history.IndexOf(issued.Location))];
        string?[] owners = [.. parts.Select(issued => parents.GetValueOrDefault(issued.Location))];
        names = [.. owners.OfType<string>().Distinct().Where(name => name != Total), Total];
        int[] regions = [.. owners.Select(owner => owner is null or Total ? -1 : names.IndexOf(owner))];
        int[][] groups =
        [
            .. names.Select(
                (name, region) =>
                    Enumerable.Range(0, parts.Count).Where(at => name == Total || regions[at] == region).ToArray()
            ),
        ];
        members = [.. groups.Select(group => group.Select(at => locations[at]).ToArray())];

        var paths = Totals.ofForecasts(
            history,
            locations,
            regions,
            [.. parts.Select(issued => issued.Forecast)],
            random
        );
        Forecast Summed(int region) =>
            groups[region] is [var alone]
                ? parts[alone].Forecast
                : Forecast.FromQuantiles([
                    .. paths[region].Select(draws => Sample.quantiles([.. Forecast.Levels], draws)),
                ]);
        double[] noCrps = [.. paths[0].Select(_ => double.NaN)];
        Forecasts =
        [
            .. names.Select(
                (name, region) => new IssuedForecast(parts[0].Model, name, parts[0].Origin, Summed(region), noCrps)
            ),
        ];
    }

    /// <summary>The regions' forecasts, and last the territory's.</summary>
    public IReadOnlyList<IssuedForecast> Forecasts { get; }

    /// <summary>The regions' and the territory's sums of a panel. A sum is missing where all its parts are.</summary>
    public Panel Sum(Panel panel, bool bridgeGaps)
    {
        var longestGap = bridgeGaps ? panel.Calendar.FromWeeks(LongestGapWeeks) : 0;
        double[][] Sums(Func<int, double[]> series) =>
            [.. members.Select(group => Sum(group.Select(series), panel.Periods, longestGap))];
        var summed = new Panel(panel.Calendar, names, Sums(panel.Cases));
        return panel.HasPopulation ? summed.WithPopulation(Sums(panel.Population)) : summed;
    }

    private static double[] Sum(IEnumerable<double[]> all, int periods, int longestGap)
    {
        var (sums, counted) = (new double[periods], new bool[periods]);
        foreach (var series in all)
        {
            for (int period = 0, latest = -1; period < periods; period++)
            {
                if (!double.IsNaN(series[period]))
                {
                    (latest, counted[period]) = (period, true);
                }

                sums[period] += latest >= 0 && period - latest <= longestGap ? series[latest] : 0;
            }
        }

        return [.. sums.Select((sum, period) => counted[period] ? sum : double.NaN)];
    }
}
