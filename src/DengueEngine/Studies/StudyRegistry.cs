using DengueEngine.Experiments;
using DengueEngine.Studies.CentralRegion;
using DengueEngine.Studies.Colombo;
using DengueEngine.Studies.Penang;
using DengueEngine.Studies.Seir;
using DengueEngine.Studies.Selangor;

namespace DengueEngine.Studies;

/// <summary>The studies, in the order in which they are reproduced.</summary>
internal static class StudyRegistry
{
    private static readonly OrderedDictionary<string, Func<Settings, Study>> Studies = new()
    {
        ["seir"] = settings => new SeirStudy(settings),
        ["penang"] = settings => new PenangStudy(settings),
        ["selangor"] = settings => new SelangorStudy(settings),
        ["colombo"] = settings => new ColomboStudy(settings),
        ["central-region"] = settings => new CentralRegionStudy(settings),
    };

    public static IReadOnlyList<string> Names { get; } = [.. Studies.Keys];

    /// <summary>Makes the study that owns the settings.</summary>
    public static Study Create(Settings settings) =>
        settings.Build(
            Studies.GetValueOrDefault(settings.Owner) ?? throw Spelling.Unknown("study", settings.Owner, Names)
        );
}
