/// Carries a nowcast's uncertainty into a forecast that any model made from the nowcast's medians. An error in the
/// latest level moves the whole forecast by the same factor, so the model need not be run again for each draw.
module internal DengueEngine.Core.Carry

open System

/// The weight of the latest count in the level is level / (level + this), since small counts are mostly noise.
let private noisyLevel = 10.0

/// The least that weight can be.
let private leastWeight = 0.35

/// For each draw, the error of the latest level on log(1 + cases), against the counts that the model is given.
/// A period that the model is not given is missing there, and the model's own lead covers it.
let levelErrors (given: float[]) (draws: float[][]) : float[] =
    let known =
        [| given.Length - 1 .. -1 .. 0 |]
        |> Array.filter (fun t -> not (Double.IsNaN given[t]))

    let level = known |> Array.tryHead |> Option.fold (fun _ t -> given[t]) 0.0
    let latest = max leastWeight (level / (level + noisyLevel))
    let weights = Array.init known.Length (fun age -> latest * pown (1.0 - latest) age)

    draws
    |> Array.map (fun draw ->
        Cholesky.dot weights (known |> Array.map (fun t -> log ((1.0 + draw[t]) / (1.0 + given[t])))))

/// A count moved on log(1 + cases). A whole one stays whole.
let private moved (shift: float) (count: float) : float =
    let value = count + (1.0 + count) * Double.ExpM1 shift
    if Double.IsInteger count then round value else value

/// Each quantile's distance from the median is added in quadrature to the error's at the same level. That is exact
/// for normal errors, keeps both skews, and takes no random numbers.
let private widen (errorQuantiles: float[]) (quantiles: float[]) : float[] =
    let middle = quantiles.Length / 2

    quantiles
    |> Array.mapi (fun k count ->
        let own = abs (log ((1.0 + count) / (1.0 + quantiles[middle])))
        let wider = Double.Hypot(own, errorQuantiles[k] - errorQuantiles[middle])
        moved (float (sign (k - middle)) * (wider - own)) count)

/// The paths in an order in which path k's first value has the rank of key k. Keys repeat if they are too few.
let rankedBy (keys: float[]) (paths: float[][]) : float[][] =
    let places =
        Array.init paths.Length id |> Array.sortBy (fun k -> keys[k % keys.Length], k)

    paths |> Array.sortBy Array.head |> Array.permute (fun rank -> places[rank])

/// The forecast with the errors in it. Its path k has error k, and errors repeat if they are too few.
let into (errors: float[]) (forecast: Forecast) : Forecast =
    let errorQuantiles = Sample.quantiles QuantileLevels.all errors

    let wider =
        Array.init forecast.Horizon (fun ahead -> widen errorQuantiles (forecast.Quantiles(ahead + 1)))
        |> Forecast.FromQuantiles
        |> _.WithNotes(forecast.Notes)

    if forecast.PathCount = 0 then
        wider
    else
        Array.init forecast.PathCount (fun k -> forecast.Path k |> Array.map (moved errors[k % errors.Length]))
        |> wider.WithPaths
