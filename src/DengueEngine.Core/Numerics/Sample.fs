/// Summaries of a sample in which NaN stands for a missing value. With no values, a summary is NaN.
module internal DengueEngine.Core.Sample

open System
open MathNet.Numerics.Statistics

/// The values that are not missing, in a new array.
let present (values: float[]) : float[] =
    values |> Array.filter (fun value -> not (Double.IsNaN value))

let mean (values: float[]) : float = ArrayStatistics.Mean(present values)

/// The unbiased variance.
let variance (values: float[]) : float =
    ArrayStatistics.Variance(present values)

let standardDeviation (values: float[]) : float = sqrt (variance values)

/// The values that are not missing, ascending, in a new array.
let sorted (values: float[]) : float[] =
    let copy = present values
    Array.Sort copy
    copy

/// Quantiles by linear interpolation, as R's default (type 7).
let quantiles (levels: float[]) (values: float[]) : float[] =
    let ascending = sorted values

    levels
    |> Array.map (fun level -> SortedArrayStatistics.QuantileCustom(ascending, level, QuantileDefinition.R7))

let quantile (level: float) (values: float[]) : float = (quantiles [| level |] values)[0]

/// Whether there are two values that differ.
let varies (values: float[]) : bool = variance values > 0.0
