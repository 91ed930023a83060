/// The epidemic channel: the counts that a time of year usually brings, and the level above which it is an outbreak.
module internal DengueEngine.Core.EpidemicChannel

open System

/// The number of earlier years that make a whole channel.
[<Literal>]
let Years = 5

/// Yip et al. (2022) raise an alert when the threshold is passed with at least this probability.
[<Literal>]
let PaperCutOff = 0.15

/// The channel at one period.
type Level =
    {
        /// NaN when no earlier year has a count.
        Mean: float
        /// Mean + 2 SD. NaN when fewer than two earlier years have a count: no alert can then be given.
        Threshold: float
        /// How many of the five years had a count.
        YearsUsed: int
    }

    member this.IsKnown: bool = not (Double.IsNaN this.Threshold)

    member this.IsComplete: bool = (this.YearsUsed = Years)

    /// What the user should know about an incomplete channel; empty for a whole one.
    member this.Note: string =
        if this.IsComplete then
            ""
        elif this.IsKnown then
            "The threshold rests on fewer than five years."
        else
            "There is no threshold: fewer than two earlier years have a count at this time of year."

/// The channel at a period, numbered as in the history and usually beyond its end. It takes the periods that hold
/// the target's middle date in the five latest earlier years that the history reaches.
let at (history: Panel) (location: int) (period: int) : Level =
    let calendar = history.Calendar

    let middle =
        DateOnly.FromDayNumber((calendar.Start(period).DayNumber + calendar.End(period).DayNumber) / 2)

    let counts =
        seq { for back in 1 .. middle.Year - 1 -> calendar.IndexOf(middle.AddYears -back) }
        |> Seq.skipWhile (fun earlier -> earlier >= history.Periods)
        |> Seq.take Years
        |> Seq.map (fun earlier -> history.CasesAt(location, earlier))
        |> Seq.toArray
        |> Sample.present

    { Mean = Sample.mean counts
      Threshold = Sample.mean counts + 2.0 * Sample.standardDeviation counts
      YearsUsed = counts.Length }

/// The channel at horizons 1, 2 and so on after the history.
let ahead (history: Panel) (location: int) (horizon: int) : Level[] =
    Array.init horizon (fun step -> at history location (history.Periods + step))

/// The distribution function by straight lines between the quantiles. Beyond them it is the middle of the tail
/// that they leave open, 0.005 or 0.995.
let private probabilityUpTo (quantiles: float[]) (value: float) : float =
    let levels = QuantileLevels.all

    match quantiles |> Array.tryFindIndex (fun quantile -> quantile > value) with
    | None -> (1.0 + Array.last levels) / 2.0
    | Some 0 -> levels[0] / 2.0
    | Some k -> Double.Lerp(levels[k - 1], levels[k], (value - quantiles[k - 1]) / (quantiles[k] - quantiles[k - 1]))

/// P(cases > threshold) at a horizon from 1 on; NaN without a threshold. It is the share of the sample paths, or is
/// read from the quantiles when there are none. Either way a value counts as the nearest whole number of cases.
let exceedance (forecast: Forecast) (horizon: int) (threshold: float) : float =
    let boundary = floor threshold + 0.5

    if Double.IsNaN threshold then
        nan
    elif forecast.PathCount > 0 then
        forecast.Samples horizon
        |> Array.averageBy (fun count -> if count > boundary then 1.0 else 0.0)
    else
        1.0 - probabilityUpTo (forecast.Quantiles horizon) boundary
