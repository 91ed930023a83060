namespace DengueEngine.Core

open System

/// What the models that pool their locations have in common.
module internal Pooled =

    /// The number of paths that was asked for. For 0 it is from 250 to 5,000: the more, the smaller the job.
    let paths (asked: int) (history: Panel) (horizon: int) : int =
        if asked > 0 then
            asked
        else
            Math.Clamp(300_000 / horizon / history.Locations.Count, 250, 5000)

    /// The model's forecast for a location, or the fallback when it has less than eight weeks of counts.
    let orFallback (calendar: PeriodCalendar) (counts: float[]) (horizon: int) (forecast: unit -> Forecast) : Forecast =
        if counts.Length - TimeSeries.countMissing counts < max 3 (calendar.FromWeeks 8.0) then
            Flat.fallback "The location has too few counts for this model" counts horizon
        elif Double.IsNaN(Array.last counts) then
            (forecast ()).WithNote "The latest count is missing, so the forecast starts from an earlier one."
        else
            forecast ()
