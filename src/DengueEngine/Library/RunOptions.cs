using DengueEngine.Experiments;
using DengueEngine.Figures;

namespace DengueEngine;

/// <summary>How a study or a fit is run and written. Every setting has a default.</summary>
public sealed record RunOptions
{
    /// <summary>The seed of every random stream.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many threads to use. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Takes fewer draws, seeds and origins by default.</summary>
    public bool Quick { get; init; }

    /// <summary>The settings of the engine's study or model, by the names that <c>--set</c> takes.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; init; } = new Dictionary<string, string>();

    /// <summary>The form of the figures.</summary>
    public FigureOptions Figures { get; init; } = new();

    internal RunContext Context()
    {
        Require.that(Threads >= 1, "The number of threads must be at least 1.");
        return new RunContext(Seed, Threads, Quick);
    }

    internal Settings SettingsOf(string owner) => new(owner, GivenSetting.From(Settings), Quick, Threads);
}
