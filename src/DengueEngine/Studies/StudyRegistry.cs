using DengueEngine.Experiments;
using DengueEngine.Studies.Penang;
using DengueEngine.Studies.Seir;

namespace DengueEngine.Studies;

/// <summary>The studies, in the order in which they are reproduced.</summary>
internal static partial class StudyRegistry
{
    private static readonly OrderedDictionary<string, Func<Settings, Study>> Studies = Collect(new()
    {
        ["seir"] = settings => new SeirStudy(settings),
        ["penang"] = settings => new PenangStudy(settings),
    });

    public static IReadOnlyList<string> Names { get; } = [.. Studies.Keys];

    /// <summary>Makes the study that owns the settings.</summary>
    public static Study Create(Settings settings) =>
        settings.Build(Studies.GetValueOrDefault(settings.Owner) ?? throw Spelling.Unknown("study", settings.Owner, Names));

    private static OrderedDictionary<string, Func<Settings, Study>> Collect(OrderedDictionary<string, Func<Settings, Study>> studies)
    {
        AddSelangor(studies);
        AddColombo(studies);
        AddCentralRegion(studies);
        return studies;
    }

    static partial void AddSelangor(OrderedDictionary<string, Func<Settings, Study>> studies);

    static partial void AddColombo(OrderedDictionary<string, Func<Settings, Study>> studies);

    static partial void AddCentralRegion(OrderedDictionary<string, Func<Settings, Study>> studies);
}
