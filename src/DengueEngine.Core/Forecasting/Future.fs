namespace DengueEngine.Core

open System

/// What a forecaster may know of the periods after its origin: their dates and covariates. It has no cases.
[<Sealed>]
type Future private (calendar: PeriodCalendar, horizon: int, observed: bool, covariate: string -> int -> float[]) =

    do Require.that (horizon >= 1) "The horizon must be at least 1."

    /// The periods ahead. Period 0 is horizon 1.
    member _.Calendar: PeriodCalendar = calendar

    /// The number of periods to forecast.
    member _.Horizon: int = horizon

    /// True when the covariates are what later happened, which no real forecast could know.
    member _.IsObserved: bool = observed

    /// A covariate of the history over the horizon, at one of the history's locations.
    member _.Covariate(name: string, location: int) : float[] = covariate name location

    /// The future of the locations at the given positions.
    member internal _.Select(locations: int[]) : Future =
        Future(calendar, horizon, observed, (fun name location -> covariate name locations[location]))

    /// The same future, with one covariate as another future has it.
    member internal _.WithCovariateOf(replaced: string, other: Future) : Future =
        let mixed (name: string) (location: int) =
            if name = replaced then
                other.Covariate(name, location)
            else
                covariate name location

        Future(calendar, horizon, observed, mixed)

    /// The future as seen from so many periods before the history's end, with the history's covariates in between.
    member internal _.From(history: Panel, earlier: int) : Future =
        let first = history.Periods - earlier

        let longer (name: string) (location: int) =
            let known = history.Covariate(name, location)

            let usual =
                Climatology.expected history.Calendar known [| first .. history.Periods - 1 |]

            let between =
                usual
                |> Array.mapi (fun k value ->
                    if Double.IsNaN known[first + k] then
                        value
                    else
                        known[first + k])

            Array.append between (covariate name location)

        Future(calendar.From -earlier, earlier + horizon, observed, longer)

    /// Each covariate at its mean for the time of year, computed from the history alone.
    static member FromClimatology(history: Panel, horizon: int) : Future =
        let expected (name: string) (location: int) =
            Array.init horizon (fun ahead -> history.Periods + ahead)
            |> Climatology.expected history.Calendar (history.Covariate(name, location))

        Future(history.Calendar.From history.Periods, horizon, false, expected)

    /// Covariates from another panel, matched by name and date, and climatology wherever that panel has none.
    static member private Overlay(history: Panel, horizon: int, source: Panel, observed: bool) : Future =
        let usual = Future.FromClimatology(history, horizon)
        let first = source.Calendar.IndexOf usual.Calendar.First

        let covariate (name: string) (location: int) =
            let values = usual.Covariate(name, location)
            let place = source.IndexOf history.Locations[location]

            if place >= 0 && source.HasCovariate name then
                let given = source.Covariate(name, place)

                for t in max 0 first .. min given.Length (first + horizon) - 1 do
                    if not (Double.IsNaN given[t]) then
                        values[t - first] <- given[t]

            values

        Future(usual.Calendar, horizon, observed, covariate)

    /// Covariates as they later turned out in the whole panel. Results made with it are not real-time forecasts.
    static member FromObserved(history: Panel, horizon: int, whole: Panel) : Future =
        Future.Overlay(history, horizon, whole, true)

    /// Covariates from a weather forecast, and climatology beyond it. The outlook's counts are ignored.
    static member FromOutlook(history: Panel, horizon: int, outlook: Panel) : Future =
        Future.Overlay(history, horizon, outlook, false)
