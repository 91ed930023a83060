namespace DengueEngine.Core

open System

/// What an epidemic's own past says of its latest periods: a Gaussian process for the log of the expected count.
/// It is the yearly cycle, plus a growth rate that persists for some weeks, plus a random walk, plus noise.
/// Periods are numbered by age: 0 is the latest.
type internal Course =
    {
        /// The expected log count at each age, but for a level that the reports must set.
        Mean: float[]
        /// The variance of the smooth part's change over each number of periods.
        Variogram: float[]
        /// The variance of each period's own noise, beyond Poisson's.
        Noise: float
    }

    member this.Covariance(one: int, other: int) : float =
        let unknownLevel = 9.0

        unknownLevel
        + 0.5
          * (this.Variogram[one] + this.Variogram[other] - this.Variogram[abs (one - other)])
        + (if one = other then this.Noise else 0.0)

/// Fits courses to series of so many periods on one calendar.
[<Sealed>]
type internal CourseFinder(calendar: PeriodCalendar, periods: int) =

    /// The weeks over which a growth rate fades to 1/e.
    static let persistence = 2.5

    /// The random walk's variance in a week, as a multiple of the growth rate's.
    static let wandering = 2.0

    /// The share of the past changes' variance that the smooth part takes. Heavy tails supply the rest.
    static let usualShare = 0.6

    /// The variance of log changes before any is seen: in one week, and in four. It counts as so many changes.
    static let priorWeek, priorMonth, priorWorth = 0.03, 0.15, 10.0

    /// A squared change above this is more likely a missing return than the epidemic.
    static let largestSquare = 1.5

    /// A log count whose Poisson variance is this large tells half as much about the course.
    static let halfInformative = 0.02

    static let leastVariance = 0.002

    let weeks = 52.0 / calendar.PeriodsPerYear
    let cycles = CycleFinder(calendar, periods)
    let nearLag, farLag = 1, (if calendar.IsMonthly then 2 else 4)

    /// The variogram of an integrated Ornstein-Uhlenbeck process plus a random walk, up to its scale.
    let shape (lag: int) =
        let span = float lag * weeks
        let fade = span / persistence
        2.0 * persistence * persistence * (fade - 1.0 + exp -fade) + wandering * span

    let priorVariance (lag: int) =
        Double.Lerp(priorWeek, priorMonth, (float lag * weeks - 1.0) / 3.0)

    /// The variance of changes over a lag, less what Poisson noise explains.
    let changeVariance (counts: float[]) (departures: float[]) (lag: int) =
        let poisson (t: int) = counts[t] / pown (counts[t] + 1.0) 2

        let weight (t: int) =
            if counts[t] > 0.0 then
                pown (1.0 + poisson t / halfInformative) -2
            else
                0.0

        let mutable total = 0.0
        let mutable weights = 0.0

        for t in lag .. counts.Length - 1 do
            let change = departures[t] - departures[t - lag]

            if not (Double.IsNaN change) then
                let share = min (weight t) (weight (t - lag))

                total <-
                    total
                    + share * (min largestSquare (change * change) - poisson t - poisson (t - lag))

                weights <- weights + share

        (max 0.0 total + priorWorth * priorVariance lag) / (weights + priorWorth)

    /// The course over so many ages. It is learnt from counts that are finished, or made up to their expected size,
    /// and never from those younger than `unsettled`.
    member _.Fit(counts: float[], ages: int, unsettled: int) : Course =
        let settled = max 0 (periods - 1 - unsettled)
        let logs = counts |> Array.map Double.LogP1
        let cycle = cycles.Shrunk logs

        let season (period: int) =
            cycle.At(settled, float (period - settled))

        let first = max 0 (settled - (if calendar.IsMonthly then 60 else 104))
        let departures = [| for t in first..settled -> logs[t] - season t |]
        let variance = changeVariance counts[first..settled] departures
        let near, far = variance nearLag, variance farLag

        let scale =
            usualShare
            * max (leastVariance / shape nearLag) ((far - near) / (shape farLag - shape nearLag))

        let seasons = Array.init ages (fun age -> season (periods - 1 - age))

        let level =
            log (0.3 + Sample.mean (Array.append [| 0.0 |] counts[max 0 (periods - ages) ..]))

        let shift = level - Array.average seasons

        { Mean = seasons |> Array.map ((+) shift)
          Variogram = Array.init ages (fun lag -> scale * shape lag)
          Noise = max leastVariance ((near - scale * shape nearLag) / 2.0) }
