/// Turns the network's outputs o into the quantiles of log(1 + cases), which cannot cross:
///   median = level + o[middle] + ½ Σₖ o[levels + k] termₖ,
///   each other quantile = its inner neighbour + (the step between their normal scores) × squareplus(o[j]).
module internal DengueEngine.Core.QuantileHead

open System

/// The position of the median.
let middle: int = QuantileLevels.all.Length / 2

/// The number of outputs.
let width: int = QuantileLevels.all.Length + Inputs.Terms

/// (x + √(x² + 1)) / 2: positive, like softplus, without an exponential.
let inline private squareplus (x: float) : float = 0.5 * (x + sqrt (x * x + 1.0))

let inline private squareplusSlope (x: float) : float = 0.5 * (1.0 + x / sqrt (x * x + 1.0))

let quantiles (level: float) (inputs: float32[]) (outputs: Span<float32>) (result: float[]) : unit =
    let scores, middle = QuantileLevels.scores, middle
    let mutable median = level + float outputs[middle]

    for k in 0 .. Inputs.Terms - 1 do
        median <- median + 0.5 * float (outputs[scores.Length + k] * inputs[k])

    result[middle] <- median

    for up in middle + 1 .. scores.Length - 1 do
        let down, step = 2 * middle - up, scores[up] - scores[up - 1]
        result[up] <- result[up - 1] + step * squareplus (float outputs[up])
        result[down] <- result[down + 1] - step * squareplus (float outputs[down])

/// The gradient in the outputs of weight × the sum of the pinball losses, given the quantiles that they make.
let gradient
    (weight: float)
    (observed: float)
    (inputs: float32[])
    (outputs: Span<float32>)
    (quantiles: float[])
    (result: Span<float32>)
    : unit =
    let scores, middle, levels = QuantileLevels.scores, middle, QuantileLevels.all

    let inline slope (j: int) =
        weight * ((if observed < quantiles[j] then 1.0 else 0.0) - levels[j])

    let mutable above = 0.0
    let mutable below = 0.0

    for up in scores.Length - 1 .. -1 .. middle + 1 do
        let down, step = 2 * middle - up, scores[up] - scores[up - 1]
        above <- above + slope up
        below <- below + slope down
        result[up] <- float32 (above * step * squareplusSlope (float outputs[up]))
        result[down] <- float32 (-below * step * squareplusSlope (float outputs[down]))

    result[middle] <- float32 (above + below + slope middle)

    for k in 0 .. Inputs.Terms - 1 do
        result[scores.Length + k] <- 0.5f * result[middle] * inputs[k]
