namespace DengueEngine.Workflows;

/// <summary>All of a panel's locations as one series.</summary>
internal sealed class Region
{
    /// <summary>The longest lag that is looked at by default, in weeks.</summary>
    public const int UsualLongestLag = 30;

    /// <summary>The percentiles that stand for a low and a high value of a covariate.</summary>
    public static readonly int[] LowAndHigh = [10, 90];

    private readonly double[][] exposure;

    public Region(Panel panel)
    {
        Panel = panel;
        exposure = DesignModule.exposure(panel);
        HasRates = DesignModule.hasPopulation(panel);
        Cases = OverReporting(panel.CasesAt);
        Exposure = OverReporting((location, period) => exposure[location][period]);
        Incidence = [.. Cases.Zip(Exposure, (cases, size) => cases / size)];
        foreach (var name in panel.Covariates)
        {
            var local = DesignModule.covariate(panel, name);
            var mean = Periods(period => local.Average(series => series[period]));
            if (mean.Max() > mean.Min())
            {
                Covariates[name] = mean;
            }
        }
    }

    public Panel Panel { get; }

    /// <summary>False without a population, when incidence is the mean count of a location.</summary>
    public bool HasRates { get; }

    /// <summary>The total over the locations that have a count; NaN when none has.</summary>
    public double[] Cases { get; }

    /// <summary>The population of those locations in hundreds of thousands, or else their number.</summary>
    public double[] Exposure { get; }

    public double[] Incidence { get; }

    public string IncidenceLabel => HasRates ? "Cases per 100,000" : "Cases per location";

    /// <summary>The mean over the locations of each covariate that changes with time.</summary>
    public OrderedDictionary<string, double[]> Covariates { get; } = [];

    /// <summary>A location's mean incidence.</summary>
    public double MeanIncidence(int location) =>
        Sample.mean([.. Panel.Cases(location).Zip(exposure[location], (cases, size) => cases / size)]);

    /// <summary>The distributed lag model of each of the named covariates that the data have and can support.</summary>
    public List<(string Name, Dlnm.Surface Surface)> Surfaces(IEnumerable<string> names, int longest) =>
        [
            .. from name in names
            where Covariates.ContainsKey(name)
            let fit = Dlnm.tryFit(
                longest,
                Covariates[name],
                [.. Exposure.Select(size => double.IsNaN(size) ? 0 : Math.Log(size))],
                Cases
            )
            where fit is not null
            select (name, fit.Value),
        ];

    private double[] Periods(Func<int, double> value) => [.. Enumerable.Range(0, Panel.Periods).Select(value)];

    private double[] OverReporting(Func<int, int, double> value) =>
        Periods(period =>
            Enumerable
                .Range(0, exposure.Length)
                .Where(location => !double.IsNaN(Panel.CasesAt(location, period)))
                .Select(location => value(location, period))
                .DefaultIfEmpty(double.NaN)
                .Sum()
        );
}
