namespace DengueEngine.Core

open System

/// What one location's counts say at each period, from that period and earlier ones alone.
/// Levels are on the scale of log(1 + cases).
[<Sealed>]
type internal CaseSignals(calendar: PeriodCalendar, cycles: CycleFinder, counts: float[]) =
    let mean = WeekSpans.mean calendar
    let logs = Array.map Double.LogP1 counts
    let expected = TimeSeries.lag 1 (mean 3.0 logs)

    let noise =
        Array.map2 (fun (seen: float) before -> abs (seen - before)) logs expected
        |> mean 26.0

    // A count far below the last few is more often a missing return than a collapse, so it is drawn up.
    let cleaned =
        logs
        |> Array.mapi (fun t seen ->
            let least =
                if t = 0 then
                    nan
                else
                    expected[t] - 3.0 * max 0.15 noise[t - 1]

            if seen < least then least else seen)

    let cycle = cycles.Shrunk cleaned
    let level = mean 1.5 cleaned
    let season = cycle.Smoothed(WeekSpans.age calendar 1.5)

    let growth (weeks: float) =
        let earlier = mean weeks cleaned
        let earlierSeason = cycle.Smoothed(WeekSpans.age calendar weeks)
        Array.init counts.Length (fun t -> level[t] - season[t] - earlier[t] + earlierSeason[t])

    let yearMean = Running.window (int calendar.PeriodsPerYear) cleaned
    let halfYear = mean 26.0 counts

    /// The counts with a geometric lag distribution that keeps this share of its weight from period to period.
    let distributed (keep: float) =
        Running.mean (keep / (1.0 - keep)) counts

    static member ShortLag(calendar: PeriodCalendar) : float =
        if calendar.IsMonthly then 0.05 else 0.3

    static member LongLag(calendar: PeriodCalendar) : float =
        if calendar.IsMonthly then 0.5 else 0.75

    member _.Counts: float[] = counts

    member _.Logs: float[] = logs

    member _.Cycle: YearlyCycle = cycle

    /// The mean of the last few weeks. Every regression forecasts the change from it.
    member _.Level: float[] = level

    /// The part of Level that is due to the time of year.
    member _.Season: float[] = season

    /// The usual distance of a count from the few before it.
    member val Noise: float[] = noise |> Array.map (fun size -> if Double.IsNaN size then 0.4 else size)

    /// The latest count less Level.
    member val Jump: float[] = Array.map2 (-) (mean 0.0 cleaned) level

    /// Level less the mean of about four weeks, both without their season.
    member val Growth: float[] = growth 4.0

    /// The same over about ten weeks.
    member val SlowGrowth: float[] = growth 10.0

    member _.YearMean: float[] = yearMean

    /// Level without its season, less the mean of the last three years or so.
    member val Excess: float[] = mean 156.0 yearMean |> Array.mapi (fun t usual -> level[t] - season[t] - usual)

    /// How much the location says about its surroundings: nothing when its count is missing, and up to 1.
    member val Voice: float[] =
        Array.map2
            (fun count usual ->
                if Double.IsNaN count then
                    0.0
                else
                    sqrt usual / (3.0 + sqrt usual))
            counts
            halfYear

    /// The usual count of the last few years, always above zero.
    member val Usual: float[] =
        halfYear
        |> Array.map (fun count -> log (count + 0.3))
        |> mean 104.0
        |> Array.map exp

    /// The counts under the short and the long lag distribution.
    member val Recent: float[] = distributed (CaseSignals.ShortLag calendar)

    member val Earlier: float[] = distributed (CaseSignals.LongLag calendar)

    /// No forecast goes above this. It keeps a wide interval of logarithms from becoming an absurd count.
    member val Ceiling: float =
        20.0
        + 5.0 * Array.fold (fun most count -> Double.MaxNumber(most, count)) 0.0 counts
