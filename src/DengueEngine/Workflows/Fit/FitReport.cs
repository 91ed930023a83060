using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>What the fit command writes.</summary>
internal static class FitReport
{
    /// <summary>Writes the fit's files, and gives the table of parameters.</summary>
    public static Table Write(ArealFit fit, Selection selection, bool simulated, RunContext run, Report report)
    {
        Announce(
            fit.Warnings,
            [selection.Describe(fit.Design), .. ArealFitting.notes(fit.Model, fit.Design)],
            run,
            report
        );
        var parameters = Estimates(fit, report);
        CrossValidation(fit, run, report);
        report.Section("The sampler");
        report.Table("diagnostics", "Each chain after its warm-up.", FitTables.Chains(fit.Chains));
        report.File("draws.csv", "Every draw of the parameters:", writer =>
            FitTables.WriteDraws(fit.Names, fit.Draws, simulated, writer)
        );
        return parameters;
    }

    /// <summary>Puts warnings and notes on the terminal and at the top of the page.</summary>
    public static void Announce(IEnumerable<string> warnings, IEnumerable<string> notes, RunContext run, Report report)
    {
        foreach (var warning in warnings)
        {
            run.Say($"Warning: {warning}");
            report.Page.Banner(warning);
        }

        foreach (var note in notes)
        {
            run.Say(note);
            report.Text(note);
        }
    }

    private static Table Estimates(ArealFit fit, Report report)
    {
        report.Section("Estimates");
        var parameters = FitTables.Parameters(fit);
        report.Table("parameters", "The posterior. Slopes are per standard deviation of their covariate.", parameters);
        report.Table(
            "relative-risks",
            "The factor by which the rate changes for one unit more of each covariate, in the data's own units."
                + (
                    fit.Model.Dynamic
                        ? " In a dynamic model this is the effect within one period, which then carries over."
                        : ""
                ),
            FitTables.RelativeRisks(fit)
        );
        report.Figure(
            "posterior",
            "The covariates' effects, and the thinned chains of the parameter with the least effective sample size.",
            FitFigure.Draw(fit)
        );
        if (fit.Model.Spatial)
        {
            report.Table("location-effects", "Each location's effect on the log rate.", FitTables.Effects(fit));
        }
        else
        {
            report.Folder.Retract("location-effects.csv");
        }

        return parameters;
    }

    private static void CrossValidation(ArealFit fit, RunContext run, Report report)
    {
        var loo = fit.Loo.Value;
        report.Section("Leave-one-out cross-validation");
        report.Table(
            "loo",
            "PSIS-LOO. Of two fits to the same counts, that with the lower LOOIC predicts a missing count better.",
            Table.Of([loo]).WithLoo(one => one)
        );
        if (FitTables.HighK(loo) is > 0 and var high)
        {
            var doubt =
                $"{high} of {loo.ParetoK.Length} counts have a Pareto k above {Cell.Text(Loo.HighK)}, "
                + "so LOOIC is unreliable and probably too low.";
            run.Say(doubt);
            report.Warning(doubt);
        }

        if (fit.Model.Dynamic)
        {
            report.Text(
                "Leaving one count out keeps the counts after it, which flatters a dynamic model. "
                    + "Judge its forecasts with dengue backtest."
            );
        }

        report.Data("loo-pointwise", "Each count's share, with its Pareto k:", FitTables.Pointwise(fit.Design, loo));
    }
}
