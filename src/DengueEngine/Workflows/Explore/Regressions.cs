using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>The Poisson and negative-binomial GLMs of a design, and Moran's I of what the first leaves unexplained.</summary>
internal sealed class Regressions
{
    private readonly Design design;
    private readonly (string Family, CountRegression.Fit Fit)[] fits;

    public Regressions(Design design)
    {
        this.design = design;
        double[][] columns =
        [
            Array.ConvertAll(design.Cases, _ => 1.0),
            .. design.Columns.Select(column => column.Values),
        ];
        fits =
        [
            ("poisson", CountRegression.poisson(columns, design.LogExposure, design.Cases)),
            ("negative binomial", CountRegression.negativeBinomial(columns, design.LogExposure, design.Cases)),
        ];
    }

    public void Write(Report report)
    {
        report.Table(
            "glm",
            "Regressions by maximum likelihood. A dispersion far above 1 means more scatter than the family allows.",
            new Table("family", "size", "dispersion", "log_likelihood", "aic", "converged").AddRange(
                fits.Select(one =>
                    new object?[]
                    {
                        one.Family,
                        double.IsFinite(one.Fit.Size) ? one.Fit.Size : null,
                        one.Fit.Dispersion,
                        one.Fit.LogLikelihood,
                        one.Fit.Aic,
                        one.Fit.Converged,
                    }
                )
            )
        );
        report.Table(
            "glm-coefficients",
            "Their slopes per standard deviation, and relative risks per unit. The errors take the counts to be independent.",
            Coefficients()
        );
        var (map, residuals) = (NeighbourGraph.ofPanel(design.Window), fits[0].Fit.Residuals);
        (string Name, Moran.Test Test)[] tests =
        [
            ("space", Moran.inSpace(map, residuals)),
            ("space-time", Moran.inSpaceAndTime(map, residuals)),
        ];
        report.Table(
            "moran",
            "Moran's I of the Poisson regression's Pearson residuals. Space-time neighbours add the same location one period apart."
                + (map.All(borders => borders.Length == 0) ? " The data have no borders, so only time is tested." : ""),
            new Table("neighbours", "moran_i", "expected", "z", "p_value", "counts").AddRange(
                from one in tests
                select new object?[] { one.Name, one.Test.I, one.Test.Expected, one.Test.Z, one.Test.P, one.Test.Units }
            )
        );
    }

    private Table Coefficients() =>
        new Table("family", "parameter", "estimate", "standard_error", "relative_risk").AddRange(
            from one in fits
            from index in Enumerable.Range(0, one.Fit.Coefficients.Length)
            let column = index > 0 ? design.Columns[index - 1] : null
            let error = one.Fit.StandardErrors[index]
            let estimate = double.IsNaN(error) ? double.NaN : one.Fit.Coefficients[index]
            let risk = column is null ? double.NaN : Math.Exp(estimate / column.Spread)
            select new object?[] { one.Family, column?.Term.Name ?? "b0", estimate, error, risk }
        );
}
