namespace DengueEngine.Core

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.Interpolation

/// Ties any model's quantiles at successive horizons into sample paths, by a Gaussian copula: an error that builds up
/// from the origin and fades slowly, plus the passing noise of each count. The draws are fixed, so equal quantiles
/// give equal paths in a bulletin, a backtest and a file of forecasts. Paths are laid out as paths[period][draw].
[<Sealed>]
type internal JointPaths(calendar: PeriodCalendar, levels: float[], firstLead: int, periods: int) =

    /// The lasting error fades by a factor of e in so many weeks.
    static let memoryWeeks = 26.0

    /// The variance of a week's passing noise equals what the lasting error gains in so many weeks.
    static let noiseWeeks = 1.0

    /// A quantile function is tabulated at so many equal steps of the normal score.
    static let steps = 96

    static let normalScore (level: float) = Normal.InvCDF(0.0, 1.0, level)

    let levelScores = Array.map normalScore levels

    let lowest, step =
        levelScores[0], (Array.last levelScores - levelScores[0]) / float steps

    let scores =
        let random = RandomStream 0L
        let weeks = WeekSpans.ofPeriods calendar 1
        let keep = exp (-weeks / memoryWeeks)
        let noise = 2.0 * noiseWeeks / weeks / memoryWeeks
        let variance (lead: int) = 1.0 - pown keep (2 * lead)

        let exact =
            Array.init JointPaths.Count (fun rank -> normalScore ((float rank + 0.5) / float JointPaths.Count))

        // Each period gets exactly these scores, in the order of its draws, so its quantiles carry no sampling error.
        let ranked (draws: float[]) =
            let order = Array.init draws.Length id
            Array.Sort(draws, order)
            exact |> Array.permute (fun rank -> order[rank])

        let moved (kept: float) (added: float) (errors: float[]) =
            errors
            |> Array.map (fun error -> kept * error + sqrt added * random.NextNormal())

        [| 2..periods |]
        |> Array.scan
            (fun errors _ -> moved keep (variance 1) errors)
            (moved 0.0 (variance firstLead) (Array.zeroCreate JointPaths.Count))
        |> Array.map (moved 1.0 noise >> ranked)

    /// For forecasts at the usual levels, from horizon 1 on.
    new(calendar: PeriodCalendar, horizon: int) = JointPaths(calendar, QuantileLevels.all, 1, horizon)

    /// The number of paths.
    static member Count: int = 1000

    member _.Levels: float[] = levels

    /// The horizon of the first period.
    member _.FirstLead: int = firstLead

    /// Standard normal scores that are correlated from one period to the next. They must not be changed.
    member _.Scores: float[][] = scores

    /// One period's counts at the given normal scores. They stay within the outermost quantiles.
    member _.At(quantiles: float[], scores: float[]) : float[] =
        if quantiles[0] = Array.last quantiles then
            Array.create scores.Length quantiles[0]
        else
            let curve = LinearSpline.InterpolateSorted(levelScores, quantiles)

            let table =
                Array.init (steps + 2) (fun k -> curve.Interpolate(lowest + step * float k))

            let counts = Array.zeroCreate scores.Length

            for draw in 0 .. scores.Length - 1 do
                let position = Math.Clamp((scores[draw] - lowest) / step, 0.0, float steps)
                let below = int position
                counts[draw] <- Double.Lerp(table[below], table[below + 1], position - float below)

            counts

    /// The paths of one location's quantiles[period][level].
    member this.Of(quantiles: float[][]) : float[][] =
        Array.map2 (fun (own: float[]) (drawn: float[]) -> this.At(own, drawn)) quantiles scores

    /// Each draw's sum over some periods or places.
    static member Sum(rows: float[][]) : float[] =
        let sum = Array.zeroCreate<float> JointPaths.Count

        for row in rows do
            Numerics.Tensors.TensorPrimitives.Add(ReadOnlySpan sum, ReadOnlySpan row, Span sum)

        sum
