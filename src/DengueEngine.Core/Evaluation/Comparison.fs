/// How sure a comparison of models is, and whether a model's intervals mean what they say.
module internal DengueEngine.Core.Comparison

[<Literal>]
let private Resamples = 2000

/// The number of origins in a block of the bootstrap, given the origins as rising period numbers.
/// A block spans twice the horizon, and at least the cube root of the origins.
let blockLength (origins: int[]) (horizon: int) : int =
    let spacing =
        max 1.0 (float (Array.last origins - origins[0]) / max 1.0 (float origins.Length - 1.0))

    int (ceil (max (2.0 * float horizon / spacing) (System.Math.Cbrt(float origins.Length))))

/// A 95% interval for a mean over tasks, from each origin's total and its number of tasks, by the circular block
/// bootstrap. Forecasts from nearby origins share targets and epidemics, so whole runs of origins are resampled.
/// With fewer than three blocks there is no interval, and both ends are NaN.
let interval (totals: float[]) (tasks: int[]) (block: int) (random: RandomStream) : float[] =
    let origins = totals.Length

    let resample _ =
        let mutable total = 0.0
        let mutable count = 0
        let mutable origin = 0

        for drawn in 0 .. origins - 1 do
            origin <-
                if drawn % block = 0 then
                    random.Next origins
                else
                    (origin + 1) % origins

            total <- total + totals[origin]
            count <- count + tasks[origin]

        total / float count

    if origins < 3 * block then
        [| nan; nan |]
    else
        Array.init Resamples resample |> Sample.quantiles [| 0.025; 0.975 |]

/// For each quantile level, the share of counts below the forecast's quantile. A count equal to the rounded
/// quantile counts as half. The scores share their levels.
let calibration (scores: TaskScore[]) : float[] =
    scores[0].Levels
    |> Array.mapi (fun level _ ->
        scores
        |> Array.map (fun score -> 0.5 + 0.5 * float (sign (round score.Quantiles[level] - score.Observed)))
        |> Sample.mean)
