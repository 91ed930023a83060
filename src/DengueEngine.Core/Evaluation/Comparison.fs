/// Whether a model's intervals mean what they say.
module internal DengueEngine.Core.Comparison

/// For each quantile level, the share of counts below the forecast's quantile. A count equal to the rounded
/// quantile counts as half. The scores share their levels.
let calibration (scores: TaskScore[]) : float[] =
    scores[0].Levels
    |> Array.mapi (fun level _ ->
        scores
        |> Array.map (fun score -> 0.5 + 0.5 * float (sign (round score.Quantiles[level] - score.Observed)))
        |> Sample.mean)
