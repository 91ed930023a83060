/// How sure a comparison of two models on the same tasks is. Each argument holds a total for each origin.
module internal DengueEngine.Core.PairedScores

open System
open MathNet.Numerics.Distributions

/// A statistic with its sampling variance, which is NaN where there are too few origins to judge it.
type Estimate =
    { Value: float
      Variance: float
      DegreesOfFreedom: float }

[<Literal>]
let private FewestBlocks = 3

[<Literal>]
let private UpperLevel = 0.975

/// The number of origins in a block, given the origins as rising period numbers. Forecasts from nearby origins share
/// targets and epidemics, so a block spans twice the horizon, and at least the cube root of the origins.
let blockLength (origins: int[]) (horizon: int) : int =
    let spacing =
        max 1.0 (float (Array.last origins - origins[0]) / max 1.0 (float origins.Length - 1.0))

    int (ceil (max (2.0 * float horizon / spacing) (Math.Cbrt(float origins.Length))))

/// The variance from each origin's influence on the statistic, by overlapping batch means around a circle. This is
/// the circular block bootstrap's variance in closed form, corrected for the few blocks that a backtest has.
let private estimate (block: int) (value: float) (influence: float[]) : Estimate =
    let origins = influence.Length
    let blocks = float origins / float block

    let squared (start: int) =
        pown (Seq.sum (Seq.init block (fun k -> influence[(start + k) % origins]))) 2

    { Value = value
      Variance =
        if origins < FewestBlocks * block then
            nan
        else
            Seq.sum (Seq.init origins squared) / float block * blocks / (blocks - 1.0)
      DegreesOfFreedom = blocks - 1.0 }

/// The mean difference over tasks, ours less theirs.
let difference (block: int) (ours: float[]) (theirs: float[]) (tasks: int[]) : Estimate =
    let count = float (Array.sum tasks)
    let mean = (Array.sum ours - Array.sum theirs) / count

    Array.map3 (fun a b n -> (a - b - mean * float n) / count) ours theirs tasks
    |> estimate block mean

/// The logarithm of our mean score over theirs; NaN unless both are positive.
let logRatio (block: int) (ours: float[]) (theirs: float[]) : Estimate =
    let ourTotal, theirTotal = Array.sum ours, Array.sum theirs

    Array.map2 (fun a b -> a / ourTotal - b / theirTotal) ours theirs
    |> estimate
        block
        (if min ourTotal theirTotal > 0.0 then
             log (ourTotal / theirTotal)
         else
             nan)

/// The mean of independent estimates, with Satterthwaite's degrees of freedom.
let average (estimates: Estimate[]) : Estimate =
    let count = float estimates.Length
    let total = estimates |> Array.sumBy _.Variance

    { Value = (estimates |> Array.sumBy _.Value) / count
      Variance = total / (count * count)
      DegreesOfFreedom =
        total * total
        / (estimates
           |> Array.sumBy (fun one -> one.Variance * one.Variance / one.DegreesOfFreedom)) }

/// Half the width of the 95% interval, by Student's t.
let margin (estimate: Estimate) : float =
    if estimate.Variance > 0.0 then
        StudentT.InvCDF(0.0, 1.0, estimate.DegreesOfFreedom, UpperLevel)
        * sqrt estimate.Variance
    else
        estimate.Variance
