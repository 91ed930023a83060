using DengueEngine.Experiments;

namespace DengueEngine.Simulations;

internal static partial class SimulationRegistry
{
    static partial void AddColombo(OrderedDictionary<string, Func<Settings, Simulation>> systems) =>
        systems.Add("rainfall-sir", settings => new RainfallSirSimulation(settings));
}
