namespace DengueEngine.Models;

/// <summary>
/// Trees that learn, afresh each year, what the default regression gets wrong. The lead is one of their inputs,
/// and errors are measured in units of the location's usual error.
/// </summary>
internal sealed class BoostedMember(BoostingOptions options) : Member
{
    private const int MostRows = 8000;
    private const int MostYears = 12;

    /// <summary>Larger errors are cut to this, which brings the fit near the median.</summary>
    private const double LargestError = 1.5;

    /// <summary>The trees count for half when they have seen so many independent years of one location.</summary>
    private const double HalfTrust = 15;

    private readonly FitCache<BoostedTrees> cache = new();

    public override double Share(bool far) => 0.25;

    public override PointForecast Learn(Training training)
    {
        var near = training.Renewed(training.Year, periods => Fit(training, training.Leads(far: false), periods));
        var far = training.Renewed(training.Year, periods => Fit(training, training.Leads(far: true), periods));
        return (site, origin, lead) =>
        {
            var (trees, trust) = (training.IsFar(lead) ? far : near)(origin);
            return site.ByDefault(origin, lead)
                + trust * Unit(site, origin, lead) * trees.Predict(Inputs(site, origin, lead));
        };
    }

    private static double Unit(Site site, int origin, int lead) => site.UsualError(origin, lead) + 0.1;

    private static double[] Inputs(Site site, int origin, int lead) =>
        [
            .. site.Row(origin, lead),
            lead,
            site.Signals.Level[origin],
            site.ByDefault(origin, lead) - site.Signals.Level[origin],
            site.Signals.Noise[origin],
        ];

    private static double[] Row(Example example)
    {
        var (site, origin, lead) = (example.Site, example.Origin, example.Lead);
        var error = (example.Observed - Math.Max(0, site.ByDefault(origin, lead))) / Unit(site, origin, lead);
        return [.. Inputs(site, origin, lead), Math.Clamp(error, -LargestError, LargestError)];
    }

    private (BoostedTrees Trees, double Trust) Fit(Training training, int[] leads, int periods)
    {
        // The first year's errors come from knowing no season, which is no lesson for later.
        var examples = training.Examples(leads, Math.Max(training.Year, periods - MostYears * training.Year), periods);
        var years = examples.Length / (double)(training.Year * leads.Length) / Math.Pow(training.Sites.Length, 0.4);
        var trees = cache.Get(
            [.. Workload.thin(Math.Min(MostRows, (int)(150 * years) + 1), examples).Select(Row)],
            rows => BoostedTrees.Train(rows, options)
        );
        return (trees, years / (years + HalfTrust));
    }
}
