using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>The rainfall-driven model at one coefficient, under rain that swings about its mean. The rates are the Colombo paper's.</summary>
internal sealed class RainfallSirSimulation : Simulation
{
    private readonly Derivative system;
    private readonly double[] initial;

    public RainfallSirSimulation(Settings settings)
    {
        var rates = RainfallSirSettings.Rates(settings);
        var density =
            settings.Number("a", 7, 0, 1e4) * RainfallSir.MetresPerMillimetre * settings.Number("rain", 50, 0, 1e4);
        var swing = settings.Number("rain_swing", 0.6, 0, 1);
        var period = settings.Number("rain_period", 26, 1);
        var lag = RainfallSirSettings.Lag(settings);
        system = RainfallSir.system(rates, RainfallSir.periodicVectors(density, swing, period, lag));

        var infected = settings.Number("i0", 1e-4, 0, 1);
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
