using DengueEngine.Reports;
using DengueEngine.Workflows;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>
/// The study's tables. Columns that start with paper_ hold the numbers of Yip et al. (2022), which are for Malaysia's
/// Central Region.
/// </summary>
internal static class CentralRegionTables
{
    // LOOIC, its standard error and pLOO.
    private static readonly Dictionary<string, object?[]> PaperTable1 = new()
    {
        ["poisson"] = [103074.7, 2601.8, 251.3],
        ["nb"] = [35403.1, 165.4, 9.0],
        ["nb-spatial"] = [33389.0, 180.9, 20.6],
        ["nb-dynamic"] = [29180.6, 181.6, 1053.7],
        ["nb-spatial-dynamic"] = [29180.9, 182.5, 1056.6],
    };

    // The relative risk and its 95% interval.
    private static readonly Dictionary<string, object?[]> PaperTable2 = new()
    {
        ["mean_temperature_lag3"] = [0.9617, 0.9471, 0.9761],
        ["rainfall_lag10"] = [1.0090, 1.0067, 1.0114],
        ["ozone_lag7"] = [0.9687, 0.9561, 0.9813],
        ["omega_lag15"] = [1.0361, 1.0267, 1.0456],
        ["nino12_lag28"] = [0.9774, 0.9602, 0.9947],
        ["nino4_lag6"] = [1.4687, 1.3698, 1.5733],
        ["nino4_lag10"] = [1.0844, 1.0081, 1.1608],
        ["capital"] = [0.5960, 0.1839, 1.9244],
    };

    // RMSE, MAE, CRPS, and the percentages of coverage, sensitivity and specificity.
    private static readonly Dictionary<string, object?[]> PaperTable3 = new()
    {
        ["poisson"] = [222.63, 203.62, 7.97, 2.27, 52.94, 44.44],
        ["nb"] = [151.86, 91.88, 40.62, 81.82, 52.94, 51.85],
        ["nb-spatial"] = [135.81, 84.50, 32.69, 72.73, 5.88, 88.89],
        ["nb-dynamic"] = [44.72, 28.92, 29.08, 100.00, 94.12, 62.96],
        ["nb-spatial-dynamic"] = [51.84, 33.44, 38.03, 95.45, 94.42, 70.37],
    };

    public static Table Assessment(IReadOnlyList<ArealFit> fits)
    {
        var best = fits.Select(fit => fit.Loo.Value.Elpd).MaxBy(elpd => elpd.Sum())!;
        string[] paper = ["paper_looic", "paper_looic_se", "paper_p_loo"];
        return new Table([
            "letter",
            "model",
            .. FitTables.LooColumns,
            "above_best",
            "above_best_se",
            .. paper,
        ]).AddRange(
            from fit in fits
            let excess = best.Zip(fit.Loo.Value.Elpd, (top, own) => 2 * (top - own)).ToArray()
            select (object?[])
                [
                    fit.Model.Letter,
                    fit.Model.Name,
                    .. FitTables.LooCells(fit.Loo.Value),
                    excess.Sum(),
                    Loo.standardError(excess),
                    .. PaperTable1[fit.Model.Name],
                ]
        );
    }

    public static Table Parameters(IReadOnlyList<ArealFit> fits) =>
        new Table(["model", .. FitTables.Parameters(fits[0]).Columns]).AddRange(
            fits.SelectMany(fit => FitTables.Parameters(fit).Rows, (fit, row) => (object?[])[fit.Model.Name, .. row])
        );

    public static Table RelativeRisks(ArealFit fit) =>
        new Table(
            "covariate",
            "lag",
            "per_units",
            "relative_risk",
            "q2.5",
            "q97.5",
            "paper_relative_risk",
            "paper_q2.5",
            "paper_q97.5"
        ).AddRange(
            from column in fit.Design.Columns.Index()
            let term = column.Item.Term
            let units = term.Covariate switch
            {
                "ozone" => 10,
                "omega" => 0.01,
                _ => 1,
            }
            let risk = fit.RelativeRisk(column.Index, units)
            let paper = PaperTable2.GetValueOrDefault(term.Name, new object?[3])
            select (object?[])[term.Covariate, term.Lag, units, risk.Mean, risk.Lower, risk.Upper, .. paper]
        );

    public static Table Validation(IEnumerable<WarningTrial> trials, double cutOff) =>
        new Table(
            "protocol",
            "window",
            "model",
            "counts",
            "outbreaks",
            "rmse",
            "mae",
            "crps",
            "wis",
            "coverage_percent",
            "sensitivity_percent",
            "specificity_percent",
            "paper_rmse",
            "paper_mae",
            "paper_crps",
            "paper_coverage_percent",
            "paper_sensitivity_percent",
            "paper_specificity_percent"
        ).AddRange(
            from trial in trials
            let scores = trial.Scores
            let alerts = trial.At(cutOff)
            select (object?[])
                [
                    trial.Protocol,
                    trial.Window,
                    trial.Model,
                    scores.Tasks,
                    alerts.Hits + alerts.Misses,
                    scores.Rmse,
                    scores.Mae,
                    scores.Crps,
                    scores.Wis.Total,
                    100 * scores.Coverage(0.95),
                    100 * alerts.Sensitivity,
                    100 * alerts.Specificity,
                    .. trial.Protocol == Protocol.AsPublished ? PaperTable3[trial.Model] : new object?[6],
                ]
        );

    public static Table CutOffs(IEnumerable<WarningTrial> trials, double cutOff) =>
        new Table(
            "protocol",
            "window",
            "model",
            "roc_area",
            "hindsight_cut_off",
            "hindsight_sensitivity_percent",
            "hindsight_specificity_percent",
            "learnt_sensitivity_percent",
            "learnt_specificity_percent"
        ).AddRange(
            from trial in trials
            let best = Roc.best(trial.Curve)?.Value
            let learnt = trial.Protocol == Protocol.RealTime ? trial.AtLearntCutOffs(cutOff) : null
            select new object?[]
            {
                trial.Protocol,
                trial.Window,
                trial.Model,
                Roc.area(trial.Curve),
                best?.CutOff,
                100 * best?.Sensitivity,
                100 * best?.Specificity,
                100 * learnt?.Sensitivity,
                100 * learnt?.Specificity,
            }
        );

    public static Table Exceedances(Panel panel, IEnumerable<WarningTrial> trials) =>
        new Table(
            "protocol",
            "model",
            "location",
            "origin",
            "target",
            "observed",
            "median",
            "threshold",
            "probability"
        ).AddRange(
            from trial in trials
            from one in trial.Forecasts
            select new object?[]
            {
                trial.Protocol,
                trial.Model,
                panel.Locations[one.Location],
                panel.Calendar.Start(one.Origin),
                panel.Calendar.Start(one.Target),
                one.Score.Observed,
                one.Score.Median,
                one.Threshold,
                one.Probability,
            }
        );
}
