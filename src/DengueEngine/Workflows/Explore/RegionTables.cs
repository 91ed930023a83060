using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>Tests on the series of a whole region.</summary>
internal static class RegionTables
{
    private const string Incidence = "incidence";

    public static Table UnitRoots(Region region) =>
        new Table("series", "statistic", "lags", "p_value").AddRange(
            from series in region.Covariates.Prepend(new(Incidence, region.Incidence))
            let test = Stationarity.adf(series.Value)
            select new object?[] { series.Key, test.Statistic, test.Lags, test.PValue }
        );

    public static Table Causality(Region region, int longest)
    {
        var table = new Table("cause", "effect", "lags", "f", "p_value");
        foreach (var (name, values) in region.Covariates)
        {
            Test(name, values, Incidence, region.Incidence);
            Test(Incidence, region.Incidence, name, values);
        }

        return table;

        void Test(string causeName, double[] cause, string effectName, double[] effect)
        {
            var test = Granger.test(Granger.orderByAic(longest, cause, effect), cause, effect);
            table.Add(causeName, effectName, test.Order, test.F, test.PValue);
        }
    }

    public static Table CorrelationsByLag(Region region, int longest) =>
        new Table("covariate", "lag", "r", "p_value", "pairs").AddRange(
            from covariate in region.Covariates
            from lag in Correlation.byLag(longest, covariate.Value, region.Incidence).Index()
            select new object?[] { covariate.Key, lag.Index, lag.Item.R, lag.Item.P, lag.Item.Pairs }
        );

    /// <summary>Each covariate's correlation with incidence: plain, and with all the other covariates taken out.</summary>
    public static Table PartialCorrelations(Region region) =>
        new Table("covariate", "r", "p_value", "partial_r", "partial_p_value").AddRange(
            from covariate in region.Covariates
            let plain = Correlation.pearson(covariate.Value, region.Incidence)
            let others = region.Covariates.Where(other => other.Key != covariate.Key).Select(other => other.Value)
            let adjusted = PartialCorrelation.test(covariate.Value, region.Incidence, [.. others])
            select new object?[] { covariate.Key, plain.R, plain.P, adjusted.R, adjusted.P }
        );

    public static Table SuggestedLags(IEnumerable<(string Name, Dlnm.Surface Surface)> surfaces) =>
        new Table("covariate", "rule", "lag", "value", "relative_risk", "lower", "upper").AddRange(
            from one in surfaces
            from high in (bool[])[true, false]
            let rule = high ? "greatest risk when high" : "least risk when low"
            let risk = high ? one.Surface.Peak : one.Surface.Trough
            select new object?[] { one.Name, rule, risk.Lag, risk.Exposure, risk.Ratio, risk.Lower, risk.Upper }
        );

    public static Table Surfaces(IEnumerable<(string Name, Dlnm.Surface Surface)> surfaces) =>
        new Table("covariate", "percentile", "value", "lag", "relative_risk", "lower", "upper").AddRange(
            from one in surfaces
            from percentile in Enumerable.Range(1, 19).Select(step => 5 * step)
            let value = one.Surface.Quantile(percentile / 100.0)
            from lag in Enumerable.Range(0, one.Surface.Longest + 1)
            let risk = one.Surface.At(value, lag)
            select new object?[] { one.Name, percentile, value, lag, risk.Ratio, risk.Lower, risk.Upper }
        );
}
