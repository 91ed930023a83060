using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>
/// The Poisson and negative-binomial GLMs of a design, and Moran's I of what the first leaves unexplained.
/// </summary>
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
            Table
                .Of(fits)
                .With("family", one => one.Family)
                .With("size", one => double.IsFinite(one.Fit.Size) ? one.Fit.Size : double.NaN)
                .With("dispersion", one => one.Fit.Dispersion)
                .With("log_likelihood", one => one.Fit.LogLikelihood)
                .With("aic", one => one.Fit.Aic)
                .With("converged", one => one.Fit.Converged)
        );
        report.Table(
            "glm-coefficients",
            "Their slopes per standard deviation, and relative risks per unit. "
                + "The errors take the counts to be independent.",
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
            "Moran's I of the Poisson regression's Pearson residuals. "
                + "Space-time neighbours add the same location one period apart."
                + (map.All(borders => borders.Length == 0) ? " The data have no borders, so only time is tested." : ""),
            Table
                .Of(tests)
                .With("neighbours", one => one.Name)
                .With("moran_i", one => one.Test.I)
                .With("expected", one => one.Test.Expected)
                .With("z", one => one.Test.Z)
                .With("p_value", one => one.Test.P)
                .With("counts", one => one.Test.Units)
        );
    }

    private Table<(string Family, DesignColumn? column, double error, double estimate)> Coefficients() =>
        Table
            .Of(
                from one in fits
                from index in Enumerable.Range(0, one.Fit.Coefficients.Length)
                let column = index > 0 ? design.Columns[index - 1] : null
                let error = one.Fit.StandardErrors[index]
                select (
                    one.Family,
                    column,
                    error,
                    estimate: double.IsNaN(error) ? double.NaN : one.Fit.Coefficients[index]
                )
            )
            .With("family", row => row.Family)
            .With("parameter", row => row.column?.Term.Name ?? "b0")
            .With("estimate", row => row.estimate)
            .With("standard_error", row => row.error)
            .With("relative_risk", row => row.column is null ? double.NaN : Math.Exp(row.estimate / row.column.Spread));
}
