using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>The other projects' layouts in which a run also writes its forecasts.</summary>
internal sealed record Exports(bool ToHubverse = false, bool ToMosqlimate = false)
{
    /// <summary>The sample paths that each forecast must keep for them.</summary>
    public int Paths => ToHubverse ? Hubverse.Samples : 0;

    /// <summary>Refuses, before any work, data that a layout cannot hold.</summary>
    public void Check(PeriodCalendar calendar) =>
        Require.that(
            !ToMosqlimate || calendar is { Kind: PeriodKind.Week, First.DayOfWeek: DayOfWeek.Sunday },
            "Mosqlimate takes weeks that start on Sunday, and these data have other periods. "
                + "--week-start sunday moves a file's weeks."
        );

    public void Write(ResultFolder folder, Panel panel, IReadOnlyList<IssuedForecast> forecasts)
    {
        if (ToHubverse)
        {
            Hubverse.Write(folder, panel, forecasts);
        }

        if (ToMosqlimate)
        {
            Mosqlimate.Write(folder, panel.Calendar, forecasts);
        }
    }
}
