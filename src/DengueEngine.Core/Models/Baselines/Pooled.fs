namespace DengueEngine.Core

open System

/// What the models that pool their locations have in common.
module internal Pooled =

    /// The number of paths that was asked for. For 0 it is from 250 to 5,000: the more, the smaller the job.
    /// Thousands of locations get 100, as their paths would otherwise be most of a run's memory.
    let paths (asked: int) (history: Panel) (horizon: int) : int =
        if asked > 0 then
            asked
        else
            let least = if history.Locations.Count > 2000 then 100 else 250
            Math.Clamp(300_000 / horizon / history.Locations.Count, least, 5000)

    /// The locations that models learn from: all, or about a hundred, with chances that grow as the square root of
    /// their cases. Whole years are counted, so that the choice holds from one origin to the next.
    let trainingLocations (history: Panel) : int[] =
        let most, year = 100, int history.Calendar.PeriodsPerYear
        let all = Array.init history.Locations.Count id

        if all.Length <= most then
            all
        else
            let counted =
                history.Slice(0, min history.Periods (max year (history.Periods / year * year)))

            let reach =
                all
                |> Array.map (counted.Cases >> Sample.present >> Array.sum >> (+) 1.0 >> sqrt)
                |> Array.scan (+) 0.0

            let passed (k: int) =
                floor (reach[k] * float most / Array.last reach + 0.5)

            all |> Array.filter (fun k -> passed (k + 1) > passed k)

    /// The model's forecast for a location, or the fallback when it has less than eight weeks of counts.
    let orFallback (calendar: PeriodCalendar) (counts: float[]) (horizon: int) (forecast: unit -> Forecast) : Forecast =
        if counts.Length - TimeSeries.countMissing counts < max 3 (calendar.FromWeeks 8.0) then
            Flat.fallback "The location has too few counts for this model" counts horizon
        elif Double.IsNaN(Array.last counts) then
            (forecast ()).WithNote "The latest count is missing, so the forecast starts from an earlier one."
        else
            forecast ()
