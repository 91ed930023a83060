using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>The tables of a fit.</summary>
internal static class FitTables
{
    public static readonly string[] LooColumns =
    [
        "looic",
        "looic_se",
        "p_loo",
        "p_loo_se",
        "counts",
        "high_pareto_k",
        "greatest_pareto_k",
    ];

    public static Table Parameters(ArealFit fit) => Summaries("parameter", fit.Names, fit.Parameters);

    public static Table Effects(ArealFit fit) => Summaries("location", fit.Design.Window.Locations, fit.Effects);

    public static Table RelativeRisks(ArealFit fit)
    {
        var table = new Table("covariate", "lag", "relative_risk", "q2.5", "q97.5", "covariate_mean", "covariate_sd");
        foreach (var (index, column) in fit.Design.Columns.Index())
        {
            var risk = fit.RelativeRisk(index, 1);
            table.Add(
                column.Term.Covariate,
                column.Term.Lag,
                risk.Mean,
                risk.Lower,
                risk.Upper,
                column.Centre,
                column.Spread
            );
        }

        return table;
    }

    public static Table Chains(ArealFit fit)
    {
        var table = new Table(
            "chain",
            "step_size",
            "mean_acceptance",
            "mean_tree_depth",
            "gradients_per_draw",
            "divergences",
            "depth_limit_hits"
        );
        foreach (var (index, chain) in fit.Chains.Index())
        {
            table.Add(
                index + 1,
                chain.StepSize,
                chain.MeanAcceptance,
                chain.MeanDepth,
                chain.MeanGradients,
                chain.Divergences,
                chain.DepthLimitHits
            );
        }

        return table;
    }

    /// <summary>The cells of <see cref="LooColumns"/>. LOOIC is -2 times the expected log predictive density.</summary>
    public static object?[] LooCells(Loo.Estimate loo) =>
        [
            -2 * loo.Elpd.Sum(),
            2 * Loo.standardError(loo.Elpd),
            loo.Penalty.Sum(),
            Loo.standardError(loo.Penalty),
            loo.Elpd.Length,
            HighK(loo),
            loo.ParetoK.Max(),
        ];

    public static int HighK(Loo.Estimate loo) => loo.ParetoK.Count(k => k > Loo.HighK);

    public static Table Pointwise(Design design, Loo.Estimate loo)
    {
        var table = new Table("time_period", "location", "disease_cases", "elpd_loo", "p_loo", "pareto_k");
        var (calendar, names) = (design.Window.Calendar, design.Window.Locations);
        for (var row = 0; row < design.Cases.Length; row++)
        {
            if (!double.IsNaN(design.Cases[row]))
            {
                var at = table.Count;
                table.Add(
                    calendar.Start(row / names.Count),
                    names[row % names.Count],
                    design.Cases[row],
                    loo.Elpd[at],
                    loo.Penalty[at],
                    loo.ParetoK[at]
                );
            }
        }

        return table;
    }

    /// <summary>Writes a row for each draw, in single precision: far finer than any Monte Carlo error, and quick to format.</summary>
    public static void WriteDraws(ArealFit fit, string? label, TextWriter writer)
    {
        Table.WriteRow(writer, ["chain", "draw", .. fit.Names, .. label is null ? [] : (string[])["data"]]);
        var ending = label is null ? "\n" : $",{Cell.Csv(label)}\n";
        Span<char> digits = stackalloc char[32];
        foreach (var (chain, draws) in fit.Draws.Index())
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

    private static Table Summaries(string heading, IReadOnlyList<string> names, ParameterSummary[] summaries) =>
        new Table(heading, "mean", "sd", "q2.5", "q97.5", "rhat", "ess_bulk", "ess_tail").AddRange(
            summaries.Select(
                (one, index) =>
                    new object?[]
                    {
                        names[index],
                        one.Mean,
                        one.StandardDeviation,
                        one.Lower,
                        one.Upper,
                        one.Rhat,
                        one.EssBulk,
                        one.EssTail,
                    }
            )
        );
}
