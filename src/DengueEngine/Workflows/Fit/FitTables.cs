using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>The tables of a fit.</summary>
internal static class FitTables
{
    public static Table Parameters(ArealFit fit) => Summaries("parameter", fit.Names, fit.Parameters);

    public static Table Effects(ArealFit fit) => Summaries("location", fit.Design.Window.Locations, fit.Effects);

    public static Table RelativeRisks(ArealFit fit) =>
        Table
            .Of(fit.Design.Columns.Select((column, index) => (Column: column, Risk: fit.RelativeRisk(index, 1))))
            .With("covariate", row => row.Column.Term.Covariate)
            .With("lag", row => row.Column.Term.Lag)
            .With("relative_risk", row => row.Risk.Median)
            .With("q2.5", row => row.Risk.Lower)
            .With("q97.5", row => row.Risk.Upper)
            .With("covariate_mean", row => row.Column.Centre)
            .With("covariate_sd", row => row.Column.Spread);

    public static Table Chains(IEnumerable<NutsChain> chains) =>
        Table
            .Of(chains.Index())
            .With("chain", chain => chain.Index + 1)
            .With("step_size", chain => chain.Item.StepSize)
            .With("mean_acceptance", chain => chain.Item.MeanAcceptance)
            .With("mean_tree_depth", chain => chain.Item.MeanDepth)
            .With("gradients_per_draw", chain => chain.Item.MeanGradients)
            .With("divergences", chain => chain.Item.Divergences)
            .With("depth_limit_hits", chain => chain.Item.DepthLimitHits);

    /// <summary>Adds the columns of PSIS-LOO. LOOIC is -2 times the expected log predictive density.</summary>
    public static Table<T> WithLoo<T>(this Table<T> table, Func<T, Loo.Estimate> loo) =>
        table
            .With("looic", row => -2 * loo(row).Elpd.Sum())
            .With("looic_se", row => 2 * Loo.standardError(loo(row).Elpd))
            .With("p_loo", row => loo(row).Penalty.Sum())
            .With("p_loo_se", row => Loo.standardError(loo(row).Penalty))
            .With("counts", row => loo(row).Elpd.Length)
            .With("high_pareto_k", row => HighK(loo(row)))
            .With("greatest_pareto_k", row => loo(row).ParetoK.Max());

    public static int HighK(Loo.Estimate loo) => loo.ParetoK.Count(k => k > Loo.HighK);

    public static Table Pointwise(Design design, Loo.Estimate loo)
    {
        var (calendar, names) = (design.Window.Calendar, design.Window.Locations);
        return Table
            .Of(Enumerable.Range(0, design.Cases.Length).Where(row => !double.IsNaN(design.Cases[row])).Index())
            .With("time_period", row => calendar.Start(row.Item / names.Count))
            .With("location", row => names[row.Item % names.Count])
            .With("disease_cases", row => design.Cases[row.Item])
            .With("elpd_loo", row => loo.Elpd[row.Index])
            .With("p_loo", row => loo.Penalty[row.Index])
            .With("pareto_k", row => loo.ParetoK[row.Index]);
    }

    /// <summary>
    /// Writes a row for each draw. Single precision is far finer than any Monte Carlo error, and quick.
    /// </summary>
    public static void WriteDraws(IEnumerable<string> names, double[][][] chains, bool simulated, TextWriter writer)
    {
        var label = simulated ? Data.SimulatedData.Source : null;
        Table.WriteRow(writer, ["chain", "draw", .. names, .. label is null ? [] : (string[])["data"]]);
        var ending = label is null ? "\n" : $",{Cell.Csv(label)}\n";
        Span<char> digits = stackalloc char[32];
        foreach (var (chain, draws) in chains.Index())
        {
            for (var draw = 0; draw < draws.Length; draw++)
            {
                writer.Write($"{chain + 1},{draw + 1}");
                foreach (var value in draws[draw])
                {
                    ((float)value).TryFormat(
                        digits,
                        out var length,
                        default,
                        System.Globalization.CultureInfo.InvariantCulture
                    );
                    writer.Write(',');
                    writer.Write(digits[..length]);
                }

                writer.Write(ending);
            }
        }
    }

    public static Table Summaries(string heading, IReadOnlyList<string> names, ParameterSummary[] summaries) =>
        Table.Of(names.Zip(summaries)).With(heading, row => row.First).WithSummary(row => row.Second);

    /// <summary>Adds the columns of a posterior's summary.</summary>
    public static Table<T> WithSummary<T>(this Table<T> table, Func<T, ParameterSummary> summary) =>
        table
            .With("mean", row => summary(row).Mean)
            .With("sd", row => summary(row).StandardDeviation)
            .With("q2.5", row => summary(row).Lower)
            .With("q97.5", row => summary(row).Upper)
            .With("rhat", row => summary(row).Rhat)
            .With("ess_bulk", row => summary(row).EssBulk)
            .With("ess_tail", row => summary(row).EssTail);
}
