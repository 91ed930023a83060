using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>The Colombo paper's model at one coefficient, under rain that swings about its mean.</summary>
internal sealed class RainfallSirSimulation : Simulation
{
    private static readonly (string Key, double Least, double Most)[] Weather =
    [
        ("a", 0, 1e4),
        ("rain", 0, 1e4),
        ("rain_swing", 0, 1),
        ("rain_period", 1, double.MaxValue),
    ];

    private readonly Derivative system;
    private readonly double[] initial;

    public RainfallSirSimulation(Settings settings)
    {
        var rates = RainfallSirSettings.Rates(settings);
        var paper = PaperSystems.RainfallSir.Equations;
        var chosen = RainfallSir.system(rates).WithParameter("lag", RainfallSirSettings.Lag(settings));
        foreach (var (key, least, most) in Weather)
        {
            chosen = chosen.WithParameter(key, settings.Number(key, paper.Typical(key), least, most));
        }

        system = chosen.Equations.At(chosen.Equations.Typical());
        var infected = settings.Number("i0", paper.StartAt(paper.Typical())[0], 0, 1);
        var recovered = settings.Number("r0", 0, 0, 1);
        Require.that(
            infected + recovered <= 1,
            "i0 and r0 of rainfall-sir are shares of one population, so their sum cannot exceed 1."
        );
        initial =
        [
            infected,
            recovered,
            settings.Number("v0", RainfallSir.balanced(rates, infected, recovered).Vectors, 0, 1),
        ];
    }

    public override IReadOnlyList<Compartment> Compartments { get; } =
    [new("i", "Infected humans, I"), new("r", "Recovered humans, R"), new("v", "Infected mosquitoes, V")];

    public override string TimeUnit => "weeks";

    public override string ValueUnit => "Fraction of the population";

    public override double DefaultUntil => 104;

    public override Trajectory Solve(OdeMethod method, double step, double until) =>
        Ode.Solve(system, initial, method, step, until);
}
