using DengueEngine.Experiments;
using DengueEngine.Studies.CentralRegion;

namespace DengueEngine.Studies;

internal static partial class StudyRegistry
{
    static partial void AddCentralRegion(OrderedDictionary<string, Func<Settings, Study>> studies) =>
        studies.Add("central-region", settings => new CentralRegionStudy(settings));
}
