using DengueEngine.Data;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>
/// The SI-SIR model at a constant biting rate, or as a scenario. The defaults are those of the Penang paper.
/// </summary>
internal sealed class SiSirSimulation : Simulation
{
    public const string Name = "si-sir";

    private readonly SiSir.Parameters parameters;
    private readonly double bitingRate;
    private readonly SiSir.State initial;

    public SiSirSimulation(Settings settings, DataSet? data = null)
    {
        var series = data is null ? null : new ScenarioSeries(data, settings);
        var published = PaperSystems.SiSir.Equations;
        var paper = SiSir.parameters(settings.Number("n_h", series?.Population ?? published.Typical("n_h"), 1));
        parameters = new SiSir.Parameters(
            paper.Humans,
            settings.Number("n_v", paper.Vectors, 1),
            settings.Number("mu_v", paper.MuV, 1e-9),
            settings.Number("mu_h", paper.MuH, 0),
            settings.Number("beta_hv", paper.BetaHV, 1e-9, 1),
            settings.Number("beta_vh", paper.BetaVH, 1e-9, 1),
            settings.Number("gamma_h", paper.GammaH, 0)
        );
        var plan = new ScenarioPlan(settings, series);
        if (series is null)
        {
            bitingRate = settings.Number("b", published.Typical("b"), 0);
            var infected = Math.Min(published.Typical("h_i0"), paper.Humans);
            initial = SiSir.initial(parameters, settings.Number("h_i0", infected, 0, paper.Humans));
        }

        Scenario =
            series is not null ? new Scenario(parameters, plan, weeks => series.Course(parameters, plan, weeks), series)
            : plan.Acts ? new Scenario(parameters, plan, weeks => Course.Constant(initial, bitingRate, weeks), null)
            : null;
    }

    /// <summary>
    /// What to run in place of the plain system, when there is an intervention or a series to start from.
    /// </summary>
    public Scenario? Scenario { get; }

    public override IReadOnlyList<Compartment> Compartments { get; } =
    [
        new("v_s", "Susceptible mosquitoes"),
        new("v_i", "Infected mosquitoes"),
        new("h_s", "Susceptible humans"),
        new("h_i", "Infected humans"),
        new("h_r", "Recovered humans"),
    ];

    public override string TimeUnit => "weeks";

    public override string ValueUnit => "Individuals";

    public override double DefaultUntil => 104;

    public override Trajectory Solve(OdeMethod method, double step, double until) =>
        Ode.Solve(SiSir.system(parameters, bitingRate), SiSir.toArray(initial), method, step, until);
}
