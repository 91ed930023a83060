namespace DengueEngine.Core

open System

/// What a series was at one time of year, in the years up to an origin. A summary of no years is NaN.
/// It is a buffer that each look-up overwrites, so it serves one thread.
[<Sealed>]
type internal PastYears(calendar: PeriodCalendar) =
    static let mostYears = 12

    /// A year weighs so much of the one after it.
    static let discount = 0.9

    let lags =
        Array.init (mostYears + 2) (fun years -> int (round (float years * calendar.PeriodsPerYear)))

    let values = Array.zeroCreate<float> lags.Length
    let mutable count = 0

    let weighted (power: int) =
        let mutable total = 0.0
        let mutable weights = 0.0

        for k in count - 1 .. -1 .. 0 do
            total <- discount * total + (if power = 1 then values[k] else values[k] * values[k])
            weights <- discount * weights + 1.0

        total / weights

    /// The periods in so many years.
    member _.Lag(years: int) : int = lags[years]

    /// Looks up a series of windows that are centred so many periods before their ends, less another series at
    /// another period, or less nothing for an empty one. A window that would pass the origin ends there.
    member this.Of(origin: int, series: float[], period: int, centre: int, less: float[], at: int) : PastYears =
        count <- 0

        for years in 1 .. lags.Length - 1 do
            let t, other = period - lags[years], at - lags[years]

            if
                t <= origin
                && t + centre >= 0
                && (less.Length = 0 || other >= 0 && other <= origin)
            then
                let value =
                    series[min origin (t + centre)] - (if less.Length = 0 then 0.0 else less[other])

                if not (Double.IsNaN value) then
                    values[count] <- value
                    count <- count + 1

        this

    member this.Of(origin: int, series: float[], period: int, centre: int) : PastYears =
        this.Of(origin, series, period, centre, Array.Empty(), 0)

    member _.Count: int = count

    /// The value of the latest year but so many.
    member _.Latest(skipped: int) : float =
        if skipped < count then values[skipped] else nan

    member _.Mean: float = weighted 1

    member _.Deviation: float =
        let mean = weighted 1
        sqrt (max 0.0 (weighted 2 - mean * mean))

    /// The least, the median and the most. It sorts the buffer, so ask for it last.
    member _.Range() : struct (float * float * float) =
        if count = 0 then
            struct (nan, nan, nan)
        else
            Array.Sort(values, 0, count)
            struct (values[0], 0.5 * (values[count / 2] + values[(count - 1) / 2]), values[count - 1])
