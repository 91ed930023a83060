namespace DengueEngine.Data;

/// <summary>How to read a data file.</summary>
public sealed record ReadOptions
{
    /// <summary>The locations to keep; all when empty.</summary>
    public IReadOnlyList<string> Locations { get; init; } = [];
}

/// <summary>The one way in for data.</summary>
public static class DataSets
{
    /// <summary>Loads a file, a catalogue name such as <c>sri-lanka</c>, or <c>simulated</c>.</summary>
    public static DataSet Load(string data, ReadOptions? options = null)
    {
        var set = data == SimulatedData.Name ? SimulatedData.Make() : TidyReader.Read(data);
        return options is { Locations.Count: > 0 } ? set.Select(options.Locations) : set;
    }
}
