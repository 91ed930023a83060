using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>The SEIR model, with the paper's names and values.</summary>
internal sealed class SeirSimulation : Simulation
{
    private readonly double[] initial;

    public SeirSimulation(Settings settings)
    {
        var paper = Seir.published;
        Parameters = new Seir.Parameters(
            settings.Number("mu_h", paper.MuH, 0),
            settings.Number("p", paper.P, 0),
            settings.Number("alpha", paper.Alpha, 0),
            settings.Number("phi_h", paper.PhiH, 0),
            settings.Number("gamma_h", paper.GammaH, 0),
            settings.Number("alpha_h", paper.AlphaH, 0),
            settings.Number("gamma_v", paper.GammaV, 0),
            settings.Number("mu_v", paper.MuV, 0),
            settings.Number("delta_v", paper.DeltaV, 0)
        );
        initial =
        [
            .. Compartments.Zip(Seir.initial(), (compartment, value) =>
                settings.Number($"{compartment.Column}0", value, 0, 1)
            ),
        ];
    }

    public Seir.Parameters Parameters { get; }

    public override IReadOnlyList<Compartment> Compartments { get; } =
    [
        new("x", "Susceptible humans, x"),
        new("u", "Exposed humans, u"),
        new("y", "Infected humans, y"),
        new("w", "Exposed mosquitoes, w"),
        new("z", "Infected mosquitoes, z"),
    ];

    public override string TimeUnit => "months";

    public override string ValueUnit => "Fraction of the population";

    public override double DefaultUntil => 60;

    public override Trajectory Solve(OdeMethod method, double step, double until) =>
        Solve(Parameters.GammaH, method, step, until);

    /// <summary>The solution at another recovery rate.</summary>
    public Trajectory Solve(double recovery, OdeMethod method, double step, double until) =>
        Ode.Solve(Seir.system(Seir.withRecovery(recovery, Parameters)), initial, method, step, until);
}
