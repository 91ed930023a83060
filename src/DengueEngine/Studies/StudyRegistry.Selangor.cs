using DengueEngine.Experiments;
using DengueEngine.Studies.Selangor;

namespace DengueEngine.Studies;

internal static partial class StudyRegistry
{
    static partial void AddSelangor(OrderedDictionary<string, Func<Settings, Study>> studies) =>
        studies["selangor"] = settings => new SelangorStudy(settings);
}
