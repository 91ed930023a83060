namespace DengueEngine.Core

open System
open System.Collections.Generic

/// Every score of one forecast at one horizon. crps is NaN for a forecast without samples.
[<Sealed>]
type TaskScore internal (levels: float[], quantiles: float[], observed: float, crps: float) =
    let wis = QuantileScores.wis levels quantiles observed
    let logWis = QuantileScores.logWis levels quantiles observed
    let bias = QuantileScores.bias levels quantiles observed

    /// For quantiles at the 23 levels of Forecast.Levels.
    internal new(quantiles: float[], observed: float, crps: float) =
        TaskScore(QuantileLevels.all, quantiles, observed, crps)

    /// The count that was reported.
    member _.Observed: float = observed

    /// The forecast's median, which is its point forecast.
    member _.Median: float = QuantileScores.median quantiles

    /// The weighted interval score on counts.
    member _.Wis: IntervalScore = wis

    /// The weighted interval score on log(1 + cases).
    member _.LogWis: IntervalScore = logWis

    /// The continuous ranked probability score; NaN for a forecast without samples.
    member _.Crps: float = crps

    /// From -1 (far too low) to 1 (far too high).
    member _.Bias: float = bias

    /// Whether the count lay in a central interval, such as 0.9.
    member _.Covers(interval: float) : bool =
        QuantileScores.covers levels quantiles observed interval

    /// Whether this is one of the usual intervals, and the forecast came without it.
    member internal _.Lacks(interval: float) : bool =
        let isAmong (known: float[]) =
            (QuantileScores.tryFind known (0.5 - interval / 2.0)).IsSome

        not (isAmong levels) && isAmong QuantileLevels.all

    member internal _.Levels: float[] = levels

    member internal _.Quantiles: float[] = quantiles

/// Errors of point forecasts, over the periods in which both series have a value.
module internal PointErrors =

    let mae (observed: float[]) (predicted: float[]) : float =
        Array.map2 (fun y f -> abs (y - f)) observed predicted |> Sample.mean

    let rmse (observed: float[]) (predicted: float[]) : float =
        Array.map2 (fun y f -> (y - f) * (y - f)) observed predicted
        |> Sample.mean
        |> sqrt

    /// The absolute error as a percentage of the count; NaN for a count of zero.
    let percentage (observed: float) (predicted: float) : float =
        if observed > 0.0 then
            100.0 * abs (observed - predicted) / observed
        else
            nan

    /// The mean percentage error, also called MMRE. Counts of zero are left out.
    let mape (observed: float[]) (predicted: float[]) : float =
        Array.map2 percentage observed predicted |> Sample.mean

/// Mean scores over a set of forecasts.
[<Sealed>]
type ScoreSummary(scores: IEnumerable<TaskScore>) =
    let tasks = Seq.toArray scores
    let mean (measure: TaskScore -> float) = Sample.mean (Array.map measure tasks)

    let point (error: float[] -> float[] -> float) =
        error (tasks |> Array.map _.Observed) (tasks |> Array.map _.Median)

    let parts (score: TaskScore -> IntervalScore) =
        let all = Array.map score tasks

        let part (size: IntervalScore -> float) = Sample.mean (Array.map size all)
        IntervalScore(part _.Dispersion, part _.Overprediction, part _.Underprediction)

    /// The number of forecasts that were scored.
    member _.Tasks: int = tasks.Length

    /// The mean weighted interval score on counts.
    member _.Wis: IntervalScore = parts _.Wis

    /// The mean weighted interval score on log(1 + cases).
    member _.LogWis: IntervalScore = parts _.LogWis

    /// The mean continuous ranked probability score; NaN unless every forecast has samples.
    member _.Crps: float =
        if tasks |> Array.exists (fun task -> Double.IsNaN task.Crps) then
            nan
        else
            mean _.Crps

    /// The mean absolute error of the median.
    member _.Mae: float = point PointErrors.mae

    /// The root mean squared error of the median.
    member _.Rmse: float = point PointErrors.rmse

    /// The mean absolute percentage error of the median, without the counts of zero.
    member _.Mape: float = point PointErrors.mape

    /// The number of counts of zero, which Mape leaves out.
    member _.Zeros: int =
        tasks |> Array.sumBy (fun task -> if task.Observed = 0.0 then 1 else 0)

    /// The mean bias, from -1 (always too low) to 1 (always too high).
    member _.Bias: float = mean _.Bias

    /// The share of counts that lay in a central interval, such as 0.9.
    member _.Coverage(interval: float) : float =
        if tasks |> Array.exists (fun task -> task.Lacks interval) then
            nan
        else
            mean (fun task -> if task.Covers interval then 1.0 else 0.0)
