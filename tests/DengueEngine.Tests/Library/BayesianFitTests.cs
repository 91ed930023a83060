using Deedle;
using DengueEngine.Data;
using static DengueEngine.Tests.Sandbox;

namespace DengueEngine.Tests;

public class BayesianFitTests
{
    [Fact]
    public void A_prior_from_code_gives_the_fit_that_the_same_prior_gives_as_a_setting()
    {
        using var box = new Sandbox();
        var file = box.Save(Examples.Panel(periods: 80));
        var options = new FitOptions { Priors = ArealPriors.Default.With("beta", Prior.Normal(0, 0.001)) };
        var fit = BayesianFit.Run(DataSets.Load(file), "nb", options, new RunOptions { Quick = true });
        Dengue("fit", file, "--model", "nb", "--quick", "--set", "prior_beta=normal(0, 0.001)", "--out", box["out"])
            .Succeeds();

        var stored = Results.Open(box["out"]);
        void Same(string table, Frame<int, string> frame, string column) =>
            Assert.Equal(stored.Table(table)[column].Values, frame[column].Values, (a, b) => Math.Abs(a - b) < 1e-5);
        Same("parameters", fit.Parameters, "mean");
        Same("draws", fit.Draws, "r");
        Same("loo", fit.Loo, "looic");
        Same("loo-pointwise", fit.PointwiseLoo, "pareto_k");
        Assert.All(fit.RelativeRisks["relative_risk"].Values, risk => Assert.InRange(risk, 0.99, 1.01));
        Assert.Equal(0, fit.LocationEffects.RowCount);
    }
}
