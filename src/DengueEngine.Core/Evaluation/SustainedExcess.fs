/// The chance that a run of periods has more cases than its thresholds add up to.
module internal DengueEngine.Core.SustainedExcess

open System

/// The share of the paths in which each period lies in such a run of `span` periods, and the share with any such run.
/// The thresholds cover the known counts `before` the forecast, then the forecast. A run with a missing threshold or
/// count is not judged, and a chance is NaN where no run is. Quantiles leave their tails open, so no chance is 0 or 1.
let chances
    (joint: JointPaths)
    (span: int)
    (thresholds: float[])
    (before: float[])
    (quantiles: float[][])
    : float[] * float =
    let highest = Array.append before (Array.map Array.last quantiles)

    let sum (values: float[]) (start: int) =
        Array.sum values[start .. start + span - 1]

    let judged =
        [| 0 .. thresholds.Length - span |]
        |> Array.filter (fun start -> not (Double.IsNaN(sum thresholds start + sum highest start)))

    // Cases are whole, so a sum passes its threshold when it rounds to more.
    let boundary (start: int) =
        EpidemicChannel.boundary (sum thresholds start)

    let paths =
        lazy Array.append (Array.map (Array.create JointPaths.Count) before) (joint.Of quantiles)

    // Most places cannot reach their threshold, and need no paths.
    let reachable =
        judged
        |> Array.filter (fun start -> sum highest start > boundary start)
        |> Array.map (fun start -> start, boundary start, JointPaths.Sum paths.Value[start .. start + span - 1])

    let chance (counts: int -> bool) =
        let passed = Array.zeroCreate<bool> JointPaths.Count
        let mutable hits = 0

        for start, limit, sums in reachable do
            if counts start then
                for draw in 0 .. sums.Length - 1 do
                    if sums[draw] > limit && not passed[draw] then
                        passed[draw] <- true
                        hits <- hits + 1

        if Array.exists counts judged then
            Math.Clamp(
                float hits / float JointPaths.Count,
                joint.Levels[0] / 2.0,
                (1.0 + Array.last joint.Levels) / 2.0
            )
        else
            nan

    Array.init thresholds.Length (fun period -> chance (fun start -> start <= period && period < start + span)),
    chance (fun _ -> true)
