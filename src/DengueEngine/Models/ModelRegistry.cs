using DengueEngine.Experiments;

namespace DengueEngine.Models;

/// <summary>A model's name, a line about it, and how to make it from its settings.</summary>
internal sealed record ModelEntry(string Name, string Description, Func<Settings, Forecaster> Create)
{
    /// <summary>The files that hold an outside model's code.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];
}

/// <summary>The engine's own models.</summary>
public static partial class ModelRegistry
{
    internal static IReadOnlyList<ModelEntry> Entries { get; } = Collect(
    [
        new("flat", "The last count, spread by past changes.", _ => new FlatForecaster()),
        new("seasonal", "Past counts at the same time of year.", _ => new SeasonalForecaster()),
        new("arima", "Automatic ARIMA on log(1 + cases), with yearly harmonics.", s => new ArimaForecaster(s.Paths(200))),
        new("arimax-sisir", "ARIMAX for the biting rate, carried through the SI-SIR model (Penang study).", s => new ArimaxSiSirForecaster(s.Smoothing(), s.Paths())),
    ]);

    /// <summary>The names that <see cref="Create(string, IReadOnlyDictionary{string, string})"/> takes.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. Entries.Select(entry => entry.Name)];

    /// <summary>Makes a model. <c>dengue models</c> lists each model's settings and their defaults.</summary>
    /// <exception cref="InputException">The name or a setting is unknown, or a value is out of range.</exception>
    public static Forecaster Create(string name, IReadOnlyDictionary<string, string>? settings = null) =>
        Create(new Settings(name, [.. settings?.Select(setting => new GivenSetting(setting.Key, setting.Value, "settings")) ?? []]));

    /// <summary>Makes the model that owns the settings.</summary>
    internal static Forecaster Create(Settings settings) => settings.Build(Find(settings.Owner, Entries).Create);

    internal static ModelEntry Find(string name, IReadOnlyList<ModelEntry> entries) =>
        entries.FirstOrDefault(entry => entry.Name == name) ?? throw Spelling.Unknown("model", name, [.. entries.Select(entry => entry.Name)]);

    private static List<ModelEntry> Collect(List<ModelEntry> entries)
    {
        AddSelangor(entries);
        AddColombo(entries);
        AddCentralRegion(entries);
        AddForecast(entries);
        return entries;
    }

    static partial void AddSelangor(List<ModelEntry> entries);

    static partial void AddColombo(List<ModelEntry> entries);

    static partial void AddCentralRegion(List<ModelEntry> entries);

    static partial void AddForecast(List<ModelEntry> entries);
}
