/// The negative binomial with variance mean + mean²/size: its probabilities, and the estimators of its size.
module internal DengueEngine.Core.NegativeBinomial

open System
open MathNet.Numerics

/// Counts that vary no more than Poisson counts would have an infinite size. The search stops here.
[<Literal>]
let GreatestSize = 1e4

let logProbability (size: float) (count: float) (mean: float) : float =
    let shared = count * log mean - SpecialFunctions.GammaLn(count + 1.0)

    if Double.IsPositiveInfinity size then
        shared - mean
    else
        shared + SpecialFunctions.GammaLn(count + size)
        - SpecialFunctions.GammaLn size
        - count * log size
        - (count + size) * log (1.0 + mean / size)

/// The derivative of logProbability by the size, given the digamma function of the size.
let sizeSlope (size: float) (diGamma: float) (count: float) (mean: float) : float =
    SpecialFunctions.DiGamma(count + size) - diGamma - log (1.0 + mean / size)
    + (mean - count) / (mean + size)

/// The derivative of the negative-binomial log-likelihood by the size. Missing counts are left out.
let private sizeScore (counts: float[]) (means: float[]) (size: float) : float =
    let atZero = SpecialFunctions.DiGamma size

    (counts, means)
    ||> Array.map2 (fun y mean -> if Double.IsNaN y then 0.0 else sizeSlope size atZero y mean)
    |> Array.sum

/// The size that is likeliest at the given means: the root of the score, on the log scale.
let likeliestSize (counts: float[]) (means: float[]) : float =
    let score (logSize: float) = sizeScore counts means (exp logSize)

    // The score fades into rounding error as the size grows, so its first change of sign is sought from below.
    let edges = [| 1e-6; 1e-2; 1.0; 10.0; 1e2; 1e3; GreatestSize |] |> Array.map log

    match edges |> Array.tryFindIndex (fun edge -> score edge < 0.0) with
    | None -> GreatestSize
    | Some 0 -> exp edges[0]
    | Some k -> exp (RootFinding.Brent.FindRoot(score, edges[k - 1], edges[k], 1e-8, 200))

/// The most probable size, under a normal prior of variance 1 on its logarithm. None when the search fails.
let modalSize (priorMedian: float) (counts: float[]) (means: float[]) : float option =
    let slope (logSize: float) =
        let size = exp logSize
        size * sizeScore counts means size - (logSize - log priorMedian)

    match RootFinding.Brent.TryFindRoot(Func<float, float> slope, -5.0, 12.0, 1e-4, 100) with
    | true, logSize -> Some(exp logSize)
    | _ -> None

/// The moment estimate of the size from the scatter about a moving average, which has absorbed 1/width of it.
let sizeAboutMovingAverage (width: int) (cases: float[]) (filled: float[]) : float =
    let means = TimeSeries.centredMean width filled
    let kept = 1.0 - 1.0 / float width

    let excess =
        (cases, means)
        ||> Array.map2 (fun count mean ->
            if mean >= 1.0 then
                ((count - mean) ** 2.0 / kept - mean) / (mean * mean)
            else
                nan)
        |> Sample.mean

    if excess > 0.0 then 1.0 / excess else infinity
