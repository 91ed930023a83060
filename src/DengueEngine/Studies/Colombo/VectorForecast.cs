namespace DengueEngine.Studies.Colombo;

/// <summary>The infected share of the vectors in each week ahead, which a forecast's paths of cases fix.</summary>
/// <param name="Of">The forecast of cases.</param>
/// <param name="Shares">The median and the 95% band.</param>
internal sealed record VectorForecast(SeasonEndForecast Of, IReadOnlyList<Credible> Shares)
{
    /// <summary>The share that the reported counts imply in each week of the series that has one.</summary>
    public static double[] Implied(ColomboFit fit)
    {
        var weeks = fit.Series.Weeks;
        var hosts = InfectedVectors.hostShares(weeks.Cases, weeks.Population);
        return
        [
            .. InfectedVectors
                .fromBalance(fit.Options.Parameters, hosts)
                .Zip(weeks.Cases, (share, count) => double.IsNaN(count) ? double.NaN : share),
        ];
    }

    /// <summary>
    /// As published, the vectors start in balance with the origin's count. In real time they start where the counts up
    /// to it leave them. A fallback to the last count has no paths, and so gives no forecast.
    /// </summary>
    public static IReadOnlyList<VectorForecast> From(ColomboFit fit, IEnumerable<SeasonEndForecast> forecasts)
    {
        var (rates, weeks, implied) = (fit.Options.Parameters, fit.Series.Weeks, Implied(fit));
        return [.. forecasts.Where(made => made.Forecast.PathCount > 0).Select(Follow)];

        VectorForecast Follow(SeasonEndForecast made)
        {
            var (origin, cases) = (made.Origin, made.Forecast);
            double[] people = [.. Enumerable.Repeat(weeks.Population[origin], cases.Horizon + 1)];
            var paths = (
                from draw in Enumerable.Range(0, cases.PathCount)
                let hosts = InfectedVectors.hostShares([weeks.Cases[origin], .. cases.Path(draw)], people)
                select made.Protocol == Protocol.AsPublished
                    ? InfectedVectors.fromBalance(rates, hosts)
                    : InfectedVectors.follow(rates, implied[origin], hosts)
            ).ToList();
            return new(
                made,
                [
                    .. from ahead in Enumerable.Range(1, cases.Horizon)
                    let levels = Sample.quantiles([0.5, 0.025, 0.975], [.. paths.Select(path => path[ahead])])
                    select new Credible(levels[0], levels[1], levels[2]),
                ]
            );
        }
    }
}
