/// The bounds that every built-in model keeps to: no impossible count, and no interval of no width around a count.
module internal DengueEngine.Core.Plausible

open System

/// A median stays under this share of the ceiling, so that the quantiles above it keep some room.
[<Literal>]
let private MedianShare = 0.8

/// No forecast goes above five times the location's largest count plus 20, nor above its population.
let ceiling (history: Panel) (location: int) : float =
    let most (values: float[]) =
        values |> Array.fold (fun a b -> Double.MaxNumber(a, b)) nan

    let record = Double.MaxNumber(0.0, most (history.Cases location))
    let population, limit = most (history.Population location), 20.0 + 5.0 * record
    floor (if population > record then min population limit else limit)

/// Quantiles whose 90% interval is one count above zero get a Poisson count's, whose root has a variance of ¼.
let private widen (quantiles: float[]) : float[] =
    let low, high =
        quantiles[QuantileLevels.indexOf 0.05], quantiles[QuantileLevels.indexOf 0.95]

    if low = high && low > 0.0 then
        (quantiles, QuantileLevels.scores)
        ||> Array.map2 (fun given z ->
            let poisson = pown (max 0.0 (sqrt low + z / 2.0)) 2

            if z < 0.0 then min given poisson
            elif z > 0.0 then max given poisson
            else given)
    else
        quantiles

/// A horizon whose median has run away is scaled down, and then all values are cut at the ceiling.
let bound (ceiling: float) (forecast: Forecast) : Forecast =
    let scales =
        forecast.Quantile 0.5
        |> Array.map (fun median -> MedianShare * ceiling / median)

    let cut (horizon: int) (value: float) =
        min
            ceiling
            (if scales[horizon] < 1.0 then
                 round (scales[horizon] * value)
             else
                 value)

    let quantiles =
        Array.init forecast.Horizon (fun h ->
            forecast.Quantiles(h + 1)
            |> Array.map (cut h)
            |> widen
            |> Array.map (min ceiling))

    let bounded = Forecast.FromQuantiles(quantiles).WithNotes forecast.Notes

    let noted =
        if scales |> Array.exists (fun scale -> scale < 1.0) then
            bounded.WithNote "The median ran far beyond any count seen, so it was scaled down."
        else
            bounded

    if forecast.PathCount = 0 then
        noted
    else
        noted.WithPaths(Array.init forecast.PathCount (forecast.Path >> Array.mapi cut))

/// The model, within the bounds.
let model (original: Forecaster) : Forecaster =
    let forward = Variant.forward original

    Prediction(fun history future random ->
        forward.Invoke(history, future, random)
        |> Seq.mapi (fun location forecast -> bound (ceiling history location) forecast)
        |> Seq.toArray
        :> Collections.Generic.IReadOnlyList<Forecast>)
    |> Variant.create original.Name original (Action<Panel> original.Check)
