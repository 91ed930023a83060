using DengueEngine.Experiments;
using DengueEngine.Studies.Colombo;

namespace DengueEngine.Studies;

internal static partial class StudyRegistry
{
    static partial void AddColombo(OrderedDictionary<string, Func<Settings, Study>> studies) =>
        studies.Add("colombo", settings => new ColomboStudy(settings));
}
