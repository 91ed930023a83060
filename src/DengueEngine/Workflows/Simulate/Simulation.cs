using DengueEngine.Figures;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>A compartment's column in the output, and its name in a figure.</summary>
internal sealed record Compartment(string Column, string Label);

/// <summary>
/// A compartmental system with its parameters and starting point, read from settings by the constructor.
/// </summary>
internal abstract class Simulation
{
    public const string Credit = "simulated data: a solution of the model's equations";

    public abstract IReadOnlyList<Compartment> Compartments { get; }

    /// <summary>The unit of time, in the plural.</summary>
    public abstract string TimeUnit { get; }

    /// <summary>What the compartments are measured in.</summary>
    public abstract string ValueUnit { get; }

    public abstract double DefaultUntil { get; }

    public abstract Trajectory Solve(OdeMethod method, double step, double until);

    /// <summary>The trajectory as a table, time first.</summary>
    public Table Tabulate(Trajectory trajectory) =>
        Compartments
            .Index()
            .Aggregate(
                Table.Of(trajectory.Times.Zip(trajectory.States)).With("t", row => row.First),
                (table, compartment) => table.With(compartment.Item.Column, row => row.Second[compartment.Index])
            );

    /// <summary>A chart for each compartment, since their sizes differ widely.</summary>
    public virtual Figure Draw(Trajectory trajectory)
    {
        var figure = new Figure(columns: 2, chartHeight: 250);
        foreach (var (index, compartment) in Compartments.Index())
        {
            figure
                .Add(compartment.Label, $"Time ({TimeUnit})", ValueUnit)
                .Line(trajectory.Times, trajectory.Component(index), Palette.Series(index));
        }

        return figure;
    }
}
