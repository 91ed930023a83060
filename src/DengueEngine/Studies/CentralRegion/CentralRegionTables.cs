using DengueEngine.Workflows;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>
/// The study's tables. Columns that start with paper_ hold the numbers of Yip et al. (2022), which are for Malaysia's
/// Central Region.
/// </summary>
internal static class CentralRegionTables
{
    private static readonly Dictionary<string, (double Looic, double Se, double PLoo)?> PaperTable1 = new()
    {
        ["poisson"] = (103074.7, 2601.8, 251.3),
        ["nb"] = (35403.1, 165.4, 9.0),
        ["nb-spatial"] = (33389.0, 180.9, 20.6),
        ["nb-dynamic"] = (29180.6, 181.6, 1053.7),
        ["nb-spatial-dynamic"] = (29180.9, 182.5, 1056.6),
    };

    private static readonly Dictionary<string, (double Risk, double Lower, double Upper)?> PaperTable2 = new()
    {
        ["mean_temperature_lag3"] = (0.9617, 0.9471, 0.9761),
        ["rainfall_lag10"] = (1.0090, 1.0067, 1.0114),
        ["ozone_lag7"] = (0.9687, 0.9561, 0.9813),
        ["omega_lag15"] = (1.0361, 1.0267, 1.0456),
        ["nino12_lag28"] = (0.9774, 0.9602, 0.9947),
        ["nino4_lag6"] = (1.4687, 1.3698, 1.5733),
        ["nino4_lag10"] = (1.0844, 1.0081, 1.1608),
        ["capital"] = (0.5960, 0.1839, 1.9244),
    };

    // Coverage, sensitivity and specificity are percentages.
    private static readonly Dictionary<string, PaperScores> PaperTable3 = new()
    {
        ["poisson"] = new(222.63, 203.62, 7.97, 2.27, 52.94, 44.44),
        ["nb"] = new(151.86, 91.88, 40.62, 81.82, 52.94, 51.85),
        ["nb-spatial"] = new(135.81, 84.50, 32.69, 72.73, 5.88, 88.89),
        ["nb-dynamic"] = new(44.72, 28.92, 29.08, 100.00, 94.12, 62.96),
        ["nb-spatial-dynamic"] = new(51.84, 33.44, 38.03, 95.45, 94.42, 70.37),
    };

    public static Table Assessment(IReadOnlyList<ArealFit> fits)
    {
        var best = fits.Select(fit => fit.Loo.Value.Elpd).MaxBy(elpd => elpd.Sum())!;
        double[] Excess(ArealFit fit) => [.. best.Zip(fit.Loo.Value.Elpd, (top, own) => 2 * (top - own))];
        return Table
            .Of(fits)
            .With("letter", fit => fit.Model.Letter)
            .With("model", fit => fit.Model.Name)
            .WithLoo(fit => fit.Loo.Value)
            .With("above_best", fit => Excess(fit).Sum())
            .With("above_best_se", fit => Loo.standardError(Excess(fit)))
            .With("paper_looic", fit => PaperTable1[fit.Model.Name]?.Looic)
            .With("paper_looic_se", fit => PaperTable1[fit.Model.Name]?.Se)
            .With("paper_p_loo", fit => PaperTable1[fit.Model.Name]?.PLoo);
    }

    public static Table Parameters(IReadOnlyList<ArealFit> fits) =>
        Table
            .Of(
                fits.SelectMany(
                    fit => fit.Names.Zip(fit.Parameters),
                    (fit, one) => (fit, name: one.First, summary: one.Second)
                )
            )
            .With("model", row => row.fit.Model.Name)
            .With("parameter", row => row.name)
            .WithSummary(row => row.summary);

    public static Table RelativeRisks(ArealFit fit) =>
        Table
            .Of(
                from column in fit.Design.Columns.Index()
                let term = column.Item.Term
                let units = term.Covariate switch
                {
                    "ozone" => 10,
                    "omega" => 0.01,
                    _ => 1,
                }
                let risk = fit.RelativeRisk(column.Index, units)
                select (term, units, risk, paper: PaperTable2.GetValueOrDefault(term.Name))
            )
            .With("covariate", row => row.term.Covariate)
            .With("lag", row => row.term.Lag)
            .With("per_units", row => row.units)
            .With("relative_risk", row => row.risk.Median)
            .With("q2.5", row => row.risk.Lower)
            .With("q97.5", row => row.risk.Upper)
            .With("paper_relative_risk", row => row.paper?.Risk)
            .With("paper_q2.5", row => row.paper?.Lower)
            .With("paper_q97.5", row => row.paper?.Upper);

    /// <summary>The paper's scores stand beside ours as published, if the window is its own.</summary>
    public static Table Validation(IEnumerable<WarningTrial> trials, double cutOff, bool isPapersWindow) =>
        Table
            .Of(
                from trial in trials
                let paper = isPapersWindow && trial.Protocol == Protocol.AsPublished ? PaperTable3[trial.Model] : null
                select (trial, scores: trial.Scores, alerts: trial.At(cutOff), paper)
            )
            .With("protocol", row => row.trial.Protocol)
            .With("window", row => row.trial.Window)
            .With("model", row => row.trial.Model)
            .With("counts", row => row.scores.Tasks)
            .With("outbreaks", row => row.alerts.Hits + row.alerts.Misses)
            .With("rmse", row => row.scores.Rmse)
            .With("mae", row => row.scores.Mae)
            .With("crps", row => row.scores.Crps)
            .With("wis", row => row.scores.Wis.Total)
            .With("coverage_percent", row => 100 * row.scores.Coverage(0.95))
            .With("sensitivity_percent", row => 100 * row.alerts.Sensitivity)
            .With("specificity_percent", row => 100 * row.alerts.Specificity)
            .With("paper_rmse", row => row.paper?.Rmse)
            .With("paper_mae", row => row.paper?.Mae)
            .With("paper_crps", row => row.paper?.Crps)
            .With("paper_coverage_percent", row => row.paper?.Coverage)
            .With("paper_sensitivity_percent", row => row.paper?.Sensitivity)
            .With("paper_specificity_percent", row => row.paper?.Specificity);

    public static Table CutOffs(IEnumerable<WarningTrial> trials, double cutOff) =>
        Table
            .Of(
                from trial in trials
                let learnt = trial.Protocol == Protocol.RealTime ? trial.AtLearntCutOffs(cutOff) : null
                select (trial, best: Roc.best(trial.Curve)?.Value, learnt)
            )
            .With("protocol", row => row.trial.Protocol)
            .With("window", row => row.trial.Window)
            .With("model", row => row.trial.Model)
            .With("roc_area", row => Roc.area(row.trial.Curve))
            .With("hindsight_cut_off", row => row.best?.CutOff)
            .With("hindsight_sensitivity_percent", row => 100 * row.best?.Sensitivity)
            .With("hindsight_specificity_percent", row => 100 * row.best?.Specificity)
            .With("learnt_sensitivity_percent", row => 100 * row.learnt?.Sensitivity)
            .With("learnt_specificity_percent", row => 100 * row.learnt?.Specificity);

    public static Table Exceedances(Panel panel, IEnumerable<WarningTrial> trials) =>
        Table
            .Of(trials.SelectMany(trial => trial.Forecasts, (trial, one) => (trial, one)))
            .With("protocol", row => row.trial.Protocol)
            .With("model", row => row.trial.Model)
            .With("location", row => panel.Locations[row.one.Location])
            .With("origin", row => panel.Calendar.Start(row.one.Origin))
            .With("target", row => panel.Calendar.Start(row.one.Target))
            .With("observed", row => row.one.Score.Observed)
            .With("median", row => row.one.Score.Median)
            .With("threshold", row => row.one.Threshold)
            .With("probability", row => row.one.Probability);

    private sealed record PaperScores(
        double Rmse,
        double Mae,
        double Crps,
        double Coverage,
        double Sensitivity,
        double Specificity
    );
}
