using DengueEngine.Simulations;

namespace DengueEngine.Cli.Commands;

internal sealed class SimulateCommand : JobCommand
{
    private readonly Argument<string> system = new("SYSTEM") { Description = $"One of {string.Join(", ", SimulationRegistry.Names)}." };
    private readonly Option<string> solver;
    private readonly Option<double> step;
    private readonly Option<double?> until;

    public SimulateCommand()
        : base("simulate", "Solve a compartmental system and print its trajectory as CSV.")
    {
        Add(system);
        TakeSettings("A parameter or starting value, such as gamma_h=0.1.");
        solver = Take(new Option<string>("--solver") { Description = "How to step through time.", DefaultValueFactory = _ => "adaptive" }
            .AcceptOnlyFromAmong("euler", "heun", "rk4", "adaptive"));
        step = Take(new Option<double>("--step") { Description = "The time between rows, and a fixed-step solver's step.", HelpName = "H", DefaultValueFactory = _ => 1 });
        until = Take(new Option<double?>("--until") { Description = "The end time. [default: the system's own]", HelpName = "T" });
        TakeOut("Also write the trajectory and a figure into this folder.");
    }

    protected override void Execute(Job job)
    {
        var name = job.Get(system);
        var simulation = SimulationRegistry.Create(job.SettingsOf([name])[0]);
        var trajectory = simulation.Solve(Enum.Parse<OdeMethod>(job.Get(solver)!, ignoreCase: true), job.Get(step), job.Get(until) ?? simulation.DefaultUntil);
        var table = simulation.Tabulate(trajectory);
        table.WriteCsv(job.Output);
        if (job.HasOut)
        {
            var report = job.Open(name, $"Simulation of {name}").About(Simulation.Credit);
            report.Figure("trajectory", "The compartments over time.", simulation.Draw(trajectory));
            report.Data("trajectory", "The trajectory:", table);
        }
    }
}
