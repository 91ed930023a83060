using DengueEngine.Experiments;

namespace DengueEngine.Simulations;

/// <summary>The systems that can be simulated.</summary>
internal static partial class SimulationRegistry
{
    private static readonly OrderedDictionary<string, Func<Settings, Simulation>> Systems = Collect(new()
    {
        ["seir"] = settings => new SeirSimulation(settings),
        ["si-sir"] = settings => new SiSirSimulation(settings),
    });

    public static IReadOnlyList<string> Names { get; } = [.. Systems.Keys];

    /// <summary>Makes the system that owns the settings.</summary>
    public static Simulation Create(Settings settings) =>
        settings.Build(Systems.GetValueOrDefault(settings.Owner) ?? throw Spelling.Unknown("system", settings.Owner, Names));

    private static OrderedDictionary<string, Func<Settings, Simulation>> Collect(OrderedDictionary<string, Func<Settings, Simulation>> systems)
    {
        AddColombo(systems);
        return systems;
    }

    static partial void AddColombo(OrderedDictionary<string, Func<Settings, Simulation>> systems);
}
