/// Turns the members' point forecasts into a distribution of log(1 + cases). At a normal score z its quantile is
///   Σ weightⱼ memberⱼ + σ (shift + z exp(skew tanh z + tail (|z| - 1))),
/// where log σ, the shift and the skew are linear in a few signs of the situation, the tail differs on the two sides,
/// and the weights are a softmax. All are fitted together, by the quantile score of past out-of-sample forecasts.
module internal DengueEngine.Core.Calibration

open System
open System.Numerics.Tensors
open MathNet.Numerics.Distributions

/// A forecast to be made: what the members say, their log weights by the location's own record,
/// and the signs that log σ, the skew and the shift depend on.
type Situation =
    { Members: float[]
      Leanings: float[]
      Spread: float[]
      Skew: float[]
      Shift: float[] }

/// A past situation, what followed it, and how much it counts.
type Lesson =
    { Situation: Situation
      Observed: float
      Weight: float }

/// The parameters, each with how firmly it is held to its default. Corrections to the members' log weights follow them.
let parameters: (string * float)[] =
    [| "spread", 0.1
       "spread_lead", 0.2
       "spread_usual_error", 1.0
       "spread_unrest", 1.0
       "spread_unrest_lead", 1.0
       "spread_few", 1.0
       "spread_excess", 1.0
       "spread_growth", 1.0
       "spread_change", 1.0
       "skew", 1.0
       "skew_none", 1.0
       "skew_rise", 1.0
       "skew_growth", 1.0
       "shift", 3.0
       "shift_none", 1.0
       "lower_tail", 0.2
       "upper_tail", 0.2 |]

let private position (name: string) : int =
    parameters |> Array.findIndex (fst >> (=) name)

let private skewAt = position "skew"
let private shiftAt = position "shift"
let private tailsAt = position "lower_tail"

let private dot (theta: float[]) (first: int) (signs: float[]) : float =
    TensorPrimitives.Dot(ReadOnlySpan(theta, first, signs.Length), ReadOnlySpan signs)

/// Weights that sum to 1, from their logarithms.
let softmax (logs: float[]) : float[] =
    let weights = Array.zeroCreate logs.Length
    TensorPrimitives.SoftMax(ReadOnlySpan logs, Span weights)
    weights

/// The situation at a site, given the members' leanings and forecasts.
let situation (site: Site) (origin: int) (lead: int) (weeks: float) (leanings: float[]) (members: float[]) : Situation =
    let signals = site.Signals
    let centre = dot (softmax leanings) 0 members
    let logLead = log (min weeks 52.0 / 6.0)
    let unrest = site.Unrest origin
    let rise = Math.Clamp(centre - signals.Level[origin], -2.0, 2.0)
    let excess = Math.Clamp(signals.Excess[origin] + rise, -3.0, 3.0) / 2.0
    let growth = Math.Clamp(signals.SlowGrowth[origin], -2.0, 2.0)
    let none = exp (-2.0 * centre)

    { Members = members
      Leanings = leanings
      Spread =
        [| 1.0
           logLead
           log (2.0 * site.UsualError(origin, lead) + 0.1)
           unrest
           unrest * logLead
           exp (-centre / 2.0) - 0.3
           excess
           growth
           min 1.0 (abs signals.Growth[origin]) |]
      Skew = [| 1.0; none; rise; growth |]
      Shift = [| 1.0; none |] }

/// The distribution in one situation.
[<Sealed>]
type Distribution(theta: float[], situation: Situation) =
    let shares =
        situation.Leanings
        |> Array.mapi (fun j leaning -> leaning + theta[parameters.Length + j])
        |> softmax

    let centre = dot shares 0 situation.Members
    let sigma = exp (dot theta 0 situation.Spread)
    let skew = dot theta skewAt situation.Skew
    let shift = dot theta shiftAt situation.Shift

    let tailOf (z: float) = tailsAt + (if z < 0.0 then 0 else 1)

    /// The members' weights.
    member _.Shares: float[] = shares

    member _.Sigma: float = sigma

    member _.Median: float = centre + sigma * shift

    /// The spread on the way out to a normal score. Beyond the 0.5% tails it grows no more.
    member _.Width(z: float) : float =
        sigma * exp (skew * tanh z + theta[tailOf z] * (min 2.6 (abs z) - 1.0))

    member this.Quantile(z: float) : float = this.Median + z * this.Width z

    /// The gradient of Quantile in the parameters.
    member this.Gradient(z: float) : float[] =
        let gradient = Array.zeroCreate theta.Length
        let distance = z * this.Width z

        let put (first: int) (factor: float) (signs: float[]) =
            TensorPrimitives.Multiply(ReadOnlySpan signs, factor, Span(gradient, first, signs.Length))

        put 0 (distance + sigma * shift) situation.Spread
        put skewAt (distance * tanh z) situation.Skew
        put shiftAt sigma situation.Shift
        gradient[tailOf z] <- distance * (min 2.6 (abs z) - 1.0)

        for j in 0 .. shares.Length - 1 do
            gradient[parameters.Length + j] <- shares[j] * (situation.Members[j] - centre)

        gradient

let normalScore (level: float) : float = Normal.InvCDF(0.0, 1.0, level)

/// Six levels stand in for the 23 that are scored, each with its share of them and its normal score.
let private fitted =
    [| 0.025, 3.0; 0.15, 4.0; 0.375, 4.5; 0.625, 4.5; 0.85, 4.0; 0.975, 3.0 |]
    |> Array.map (fun (level, count) -> level, count / 23.0, normalScore level)

/// One damped Gauss-Newton step. The quantile score's expected curvature is the density at the quantile.
let private improve (prior: float[]) (penalties: float[]) (lessons: Lesson[]) (theta: float[]) : float[] =
    let equations = NormalEquations theta.Length

    for lesson in lessons do
        let distribution = Distribution(theta, lesson.Situation)

        for level, share, z in fitted do
            let quantile = distribution.Quantile z

            // A quantile below zero is reported as zero, so moving it a little changes nothing.
            if quantile > 0.0 then
                let weight = lesson.Weight * share
                let density = Normal.PDF(0.0, 1.0, z) / max 0.1 (distribution.Width z)
                let pull = if lesson.Observed < quantile then level - 1.0 else level
                equations.Add(distribution.Gradient z, weight * density, weight * pull)

    let step = equations.Solve(penalties, Array.map2 (-) prior theta)
    let longest = step |> Array.fold (fun most move -> max most (abs move)) 0.4
    Array.map2 (fun value move -> value + 0.8 * move * 0.4 / longest) theta step

/// The parameters after so many steps towards the least penalised quantile score.
let fit (steps: int) (prior: float[]) (penalties: float[]) (lessons: Lesson[]) : float[] =
    Seq.fold (fun theta _ -> improve prior penalties lessons theta) prior (seq { 1..steps })

/// The lessons, reweighted so that their weighted mean error is the given total. Half of the weight is spread as it
/// was, as the score of logarithms would have it, and half goes to the large counts, which decide the score of counts.
let balance (total: float) (lessons: Lesson[]) : Lesson[] =
    let centres =
        lessons |> Array.map (fun lesson -> Array.average lesson.Situation.Members)

    let sizes = centres |> Array.map (fun centre -> exp (0.7 * centre))
    let usual = Sample.mean sizes

    let weights =
        lessons |> Array.mapi (fun k lesson -> lesson.Weight * (1.0 + sizes[k] / usual))

    let error =
        lessons
        |> Array.mapi (fun k lesson -> weights[k] * (0.02 + abs (lesson.Observed - centres[k])))
        |> Array.sum

    Array.map2
        (fun lesson weight ->
            { lesson with
                Weight = weight * total / error })
        lessons
        weights
