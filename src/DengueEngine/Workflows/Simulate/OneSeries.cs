using DengueEngine.Data;

namespace DengueEngine.Workflows;

/// <summary>A system runs on one series.</summary>
internal static class OneSeries
{
    /// <summary>The location with the most cases, with a note if there were others.</summary>
    public static DataSet Of(DataSet data, List<string> notes)
    {
        var chosen = data.Busiest();
        if (data.Panel.Locations.Count > 1)
        {
            notes.Add(
                $"The system runs on {chosen.Panel.Locations[0]}, which has the most cases; "
                    + "--locations chooses another."
            );
        }

        return chosen;
    }
}
