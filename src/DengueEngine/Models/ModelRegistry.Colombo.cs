namespace DengueEngine.Models;

public static partial class ModelRegistry
{
    static partial void AddColombo(List<ModelEntry> entries) =>
        entries.Add(new("rainfall-sir", "A vector-host model driven by rain, fitted season by season.", RainfallSirSettings.Forecaster));
}
