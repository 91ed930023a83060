using DengueEngine.Figures;
using DengueEngine.Workflows;

namespace DengueEngine.Studies.Seir;

internal static class SeirFigures
{
    public static Figure Compartments(SeirSimulation model, SeirSolution solution)
    {
        var figure = new Figure(chartHeight: 400);
        var chart = figure
            .Add($"Recovery rate γh = {Cell.Text(solution.Recovery)} a month", "Time (months)", model.ValueUnit)
            .LimitY(0);
        foreach (var (index, compartment) in model.Compartments.Index())
        {
            chart
                .Line(
                    solution.Converged.Times,
                    solution.Converged.Component(index),
                    Palette.Series(index),
                    compartment.Label
                )
                .Points(solution.Heun.Times, solution.Heun.Component(index), Palette.Series(index), size: 6);
        }

        chart.Key("Heun's method", Palette.Observed, Mark.Point).Key("Converged solution", Palette.Observed, Mark.Line);
        return figure;
    }

    public static Figure Convergence(double[] steps, (OdeMethod Method, double[] Errors)[] methods)
    {
        var figure = new Figure();
        var chart = figure.Add("", "Step (months)", "Greatest error (fraction)").LogAxis().LogAxis(horizontal: true);
        double[] x = [.. steps.Select(Math.Log10)];
        foreach (var (index, (method, errors)) in methods.Index())
        {
            double[] y = [.. errors.Select(Math.Log10)];
            chart
                .Line(x, y, Palette.Series(index), method == OdeMethod.Rk4 ? "RK4" : method.ToString())
                .Points(x, y, Palette.Series(index), size: 6);
        }

        return figure;
    }

    public static Figure ReproductionNumber(Func<double, double> r0, double[] marked)
    {
        double[] rates = [.. Enumerable.Range(4, 117).Select(step => step / 200.0)];
        var figure = new Figure();
        figure
            .Add("", "Recovery rate γh (per month)", "Reproduction number")
            .Line(rates, [.. rates.Select(r0)], Palette.Blue, "R0")
            .Line(rates, [.. rates.Select(rate => r0(rate) * r0(rate))], Palette.Vermilion, "R0², human to human")
            .Points(marked, [.. marked.Select(r0)], Palette.Observed, "The study's rates", 7)
            .HorizontalLine(1, Palette.Grey, "Epidemic threshold")
            .LimitY(0);
        return figure;
    }
}
