using DengueEngine.Experiments;
using DengueEngine.Reports;
using DengueEngine.Workflows;

namespace DengueEngine.Studies.Seir;

/// <summary>
/// One recovery rate's solution by the paper's method, and the converged one on a grid ten times as fine.
/// </summary>
internal sealed record SeirSolution(double Recovery, Trajectory Heun, Trajectory Converged);

/// <summary>The SEIR model by Heun's method, at three recovery rates.</summary>
internal sealed class SeirStudy(Settings settings) : DatalessStudy
{
    private const int Refinement = 10;

    private readonly SeirSimulation model = new(settings);
    private readonly double slow = settings.Number("gamma_h_low", 0.1, 0);
    private readonly double fast = settings.Number("gamma_h_high", 0.5, 0);
    private readonly double step = settings.Number("step", 3, 0.01);
    private readonly double until = settings.Number("until", 60, 1, 1200);

    public override string Title => "SEIR: transmission by Heun's method";

    public override string Citation =>
        "Emmanuel, Sathasivam, Ali, Tan and Yap (2023), Estimating the transmission dynamics of dengue fever in "
        + "subtropical Malaysia using SEIR model.";

    public override void Run(Report report)
    {
        report = report.About(Simulation.Credit);
        SeirSolution[] solutions = [Solve(slow), Solve(model.Parameters.GammaH), Solve(fast)];
        Trajectories(solutions, report);
        StepError(solutions, report);
        ReproductionNumber(solutions, report);
    }

    private SeirSolution Solve(double recovery) =>
        new(
            recovery,
            model.Solve(recovery, OdeMethod.Heun, step, until),
            model.Solve(recovery, OdeMethod.Adaptive, step / Refinement, until)
        );

    private void Trajectories(SeirSolution[] solutions, Report report)
    {
        var method = $"by Heun's method with a step of {Cell.Text(step)} months";
        report.Table(
            "table-3",
            $"Table 3. The compartments at γh = {Cell.Text(slow)}, {method}.",
            model.Tabulate(solutions[0].Heun)
        );
        report.Table(
            "table-4",
            $"Table 4. The compartments at γh = {Cell.Text(fast)}, {method}.",
            model.Tabulate(solutions[2].Heun)
        );
        report.Table(
            "table-5",
            $"Table 5. The compartments after {Cell.Text(until)} months at each recovery rate.",
            ByRecovery(solutions, solution => solution.Heun.States[^1])
        );
        foreach (var (number, solution) in new[] { (4, solutions[1]), (5, solutions[0]), (6, solutions[2]) })
        {
            report.Figure(
                $"figure-{number}",
                $"Figure {number}. The compartments at γh = {Cell.Text(solution.Recovery)}: points {method}, "
                    + "lines converged.",
                SeirFigures.Compartments(model, solution)
            );
        }
    }

    private void StepError(SeirSolution[] solutions, Report report)
    {
        var worst = solutions.Max(solution => Errors(solution, OdeMethod.Heun, step).Max());
        report.Text(
            $"A step of {Cell.Text(step)} months is coarse: the converged solution differs from Heun's by up to "
                + $"{Cell.Short(worst)}."
        );
        report.Table(
            "step-error",
            "The greatest distance of each compartment from the converged solution.",
            ByRecovery(solutions, solution => Errors(solution, OdeMethod.Heun, step))
        );
        double[] steps = [.. Enumerable.Range(0, 6).Select(halvings => step / (1 << halvings))];
        report.Figure(
            "step-error",
            "The greatest error over all compartments and times, as the step shrinks.",
            SeirFigures.Convergence(
                steps,
                [
                    .. new[] { OdeMethod.Euler, OdeMethod.Heun, OdeMethod.Rk4 }.Select(method =>
                        (method, steps.Select(h => Errors(solutions[1], method, h).Max()).ToArray())
                    ),
                ]
            )
        );
    }

    private void ReproductionNumber(SeirSolution[] solutions, Report report)
    {
        double R0(double recovery) => Core.Seir.reproductionNumber(Core.Seir.withRecovery(recovery, model.Parameters));
        double[] rates = [.. solutions.Select(solution => solution.Recovery)];
        report.Text(
            "With p > 0 people are infected even when no mosquito is, "
                + "so the model has no disease-free state and no R0. Here R0 is that of "
                + "the next-generation matrix at p = 0. Its square, the human cases per human case, "
                + "is proportional to 1/(γh + μh + αh), which is "
                + $"nearly the paper's 1/γh. At γh = {Cell.Text(rates[1])} it is {Cell.Short(R0(rates[1]))}"
                + (
                    R0(rates[1]) < 1
                        ? ": the mosquitoes alone could not sustain transmission, and p drives the epidemic."
                        : "."
                )
        );
        report.Table(
            "r0",
            "R0 at each recovery rate.",
            Table.Of(rates).With("gamma_h", rate => rate).With("r0", R0).With("r0_squared", rate => R0(rate) * R0(rate))
        );
        report.Figure("r0", "R0 against the recovery rate, at p = 0.", SeirFigures.ReproductionNumber(R0, rates));
    }

    private double[] Errors(SeirSolution solution, OdeMethod method, double h)
    {
        var (rough, exact) = (
            model.Solve(solution.Recovery, method, h, until),
            model.Solve(solution.Recovery, OdeMethod.Adaptive, h, until)
        );
        return
        [
            .. model.Compartments.Select(
                (_, index) => rough.Component(index).Zip(exact.Component(index), (a, b) => Math.Abs(a - b)).Max()
            ),
        ];
    }

    private Table<(double Recovery, double[] Values)> ByRecovery(
        SeirSolution[] solutions,
        Func<SeirSolution, double[]> values
    ) =>
        model
            .Compartments.Index()
            .Aggregate(
                Table
                    .Of(solutions.Select(solution => (solution.Recovery, Values: values(solution))))
                    .With("gamma_h", row => row.Recovery),
                (table, compartment) => table.With(compartment.Item.Column, row => row.Values[compartment.Index])
            );
}
