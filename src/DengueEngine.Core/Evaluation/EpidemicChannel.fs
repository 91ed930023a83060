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
/// that they leave open: 0.005 or 0.995 with the usual levels.
let private probabilityUpTo (levels: float[]) (quantiles: float[]) (value: float) : float =
    match quantiles |> Array.tryFindIndex (fun quantile -> quantile > value) with
    | None -> (1.0 + Array.last levels) / 2.0
    | Some 0 -> levels[0] / 2.0
    | Some k -> Double.Lerp(levels[k - 1], levels[k], (value - quantiles[k - 1]) / (quantiles[k] - quantiles[k - 1]))

/// A value counts as the nearest whole number of cases, so it passes the threshold when it is above this.
let private boundary (threshold: float) : float = floor threshold + 0.5

/// P(cases > threshold), read from quantiles at any levels; NaN without a threshold.
let exceedanceAtLevels (levels: float[]) (quantiles: float[]) (threshold: float) : float =
    if Double.IsNaN threshold then
        nan
    else
        1.0 - probabilityUpTo levels quantiles (boundary threshold)

/// The same from quantiles at the usual 23 levels.
let exceedanceOfQuantiles (quantiles: float[]) (threshold: float) : float =
    exceedanceAtLevels QuantileLevels.all quantiles threshold

/// The same at a forecast's horizon from 1 on, as the share of its sample paths where it has some.
let exceedance (forecast: Forecast) (horizon: int) (threshold: float) : float =
    if forecast.PathCount = 0 || Double.IsNaN threshold then
        exceedanceOfQuantiles (forecast.Quantiles horizon) threshold
    else
        forecast.Samples horizon
        |> Array.averageBy (fun count -> if count > boundary threshold then 1.0 else 0.0)
