namespace DengueEngine.Workflows;

/// <summary>Tests on the series of a whole region.</summary>
internal static class RegionTables
{
    private const string Incidence = "incidence";

    public static Table UnitRoots(Region region) =>
        Table
            .Of(
                from series in region.Covariates.Prepend(new(Incidence, region.Incidence))
                select (name: series.Key, test: Stationarity.adf(series.Value))
            )
            .With("series", row => row.name)
            .With("statistic", row => row.test.Statistic)
            .With("lags", row => row.test.Lags)
            .With("p_value", row => row.test.PValue);

    public static Table Causality(Region region, int longest) =>
        Table
            .Of(
                from covariate in region.Covariates
                let incidence = KeyValuePair.Create(Incidence, region.Incidence)
                from pair in new[] { (Cause: covariate, Effect: incidence), (Cause: incidence, Effect: covariate) }
                let order = Granger.orderByAic(longest, pair.Cause.Value, pair.Effect.Value)
                select (pair, test: Granger.test(order, pair.Cause.Value, pair.Effect.Value))
            )
            .With("cause", row => row.pair.Cause.Key)
            .With("effect", row => row.pair.Effect.Key)
            .With("lags", row => row.test.Order)
            .With("f", row => row.test.F)
            .With("p_value", row => row.test.PValue);

    public static Table CorrelationsByLag(Region region, int longest) =>
        Table
            .Of(
                from covariate in region.Covariates
                from lag in Correlation.byLag(longest, covariate.Value, region.Incidence).Index()
                select (name: covariate.Key, lag: lag.Index, test: lag.Item)
            )
            .With("covariate", row => row.name)
            .With("lag", row => row.lag)
            .With("r", row => row.test.R)
            .With("p_value", row => row.test.P)
            .With("pairs", row => row.test.Pairs);

    /// <summary>
    /// Each covariate's correlation with incidence: plain, and with all the other covariates taken out.
    /// </summary>
    public static Table PartialCorrelations(Region region) =>
        Table
            .Of(
                from covariate in region.Covariates
                let others = region.Covariates.Where(other => other.Key != covariate.Key).Select(other => other.Value)
                select (
                    name: covariate.Key,
                    plain: Correlation.pearson(covariate.Value, region.Incidence),
                    adjusted: PartialCorrelation.test(covariate.Value, region.Incidence, [.. others])
                )
            )
            .With("covariate", row => row.name)
            .With("r", row => row.plain.R)
            .With("p_value", row => row.plain.P)
            .With("partial_r", row => row.adjusted.R)
            .With("partial_p_value", row => row.adjusted.P);

    public static Table SuggestedLags(IEnumerable<(string Name, Dlnm.Surface Surface)> surfaces) =>
        Table
            .Of(
                from one in surfaces
                from high in (bool[])[true, false]
                select (name: one.Name, high, risk: high ? one.Surface.Peak : one.Surface.Trough)
            )
            .With("covariate", row => row.name)
            .With("rule", row => row.high ? "greatest risk when high" : "least risk when low")
            .With("lag", row => row.risk.Lag)
            .With("value", row => row.risk.Exposure)
            .WithRisk(row => row.risk);

    public static Table Surfaces(IEnumerable<(string Name, Dlnm.Surface Surface)> surfaces) =>
        Risks(surfaces, [.. Enumerable.Range(1, 19).Select(step => 5 * step)], surface => surface.At);

    public static Table CumulativeRisks(IEnumerable<(string Name, Dlnm.Surface Surface)> surfaces) =>
        Risks(surfaces, Region.LowAndHigh, surface => surface.Cumulative);

    private static Table<(string name, int percentile, Dlnm.Risk risk)> Risks(
        IEnumerable<(string Name, Dlnm.Surface Surface)> surfaces,
        int[] percentiles,
        Func<Dlnm.Surface, Func<double, int, Dlnm.Risk>> riskOf
    ) =>
        Table
            .Of(
                from one in surfaces
                from percentile in percentiles
                let value = one.Surface.Quantile(percentile / 100.0)
                from lag in Enumerable.Range(0, one.Surface.Longest + 1)
                select (name: one.Name, percentile, risk: riskOf(one.Surface)(value, lag))
            )
            .With("covariate", row => row.name)
            .With("percentile", row => row.percentile)
            .With("value", row => row.risk.Exposure)
            .With("lag", row => row.risk.Lag)
            .WithRisk(row => row.risk);

    private static Table<T> WithRisk<T>(this Table<T> table, Func<T, Dlnm.Risk> risk) =>
        table
            .With("relative_risk", row => risk(row).Ratio)
            .With("lower", row => risk(row).Lower)
            .With("upper", row => risk(row).Upper);
}
