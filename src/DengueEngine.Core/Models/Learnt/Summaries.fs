namespace DengueEngine.Core

open System

/// Running summaries of one series of counts. Each value depends on that period and earlier ones alone.
/// Logs and levels are of 1 + cases, and ages are in weeks.
[<Sealed>]
type internal Summaries(calendar: PeriodCalendar, counts: float[]) =

    /// A count that is so far below the one before and the one after, in logs, was probably a missing return.
    static let dropout = 1.4

    let mean = WeekSpans.mean calendar

    let month, quarter, year =
        calendar.FromWeeks 4.0, calendar.FromWeeks 13.0, int calendar.PeriodsPerYear

    let logOf (series: float[]) =
        Array.init series.Length (fun t -> log (1.0 + max 0.0 series[t]))

    let logs = logOf counts

    let window (weeks: float) =
        Running.window (calendar.FromWeeks weeks) counts
        |> Array.mapi (fun t value ->
            if Double.IsNaN counts[t] then
                nan
            else
                log (1.0 + max 0.0 value))

    /// Combines each value with the one so many periods before it.
    let paired (lag: int) (series: float[]) (combine: float -> float -> float) =
        series
        |> Array.mapi (fun t now -> if t >= lag then combine now series[t - lag] else nan)

    let change (lag: int) (series: float[]) = paired lag series (-)
    let size (weeks: float) (series: float[]) = mean weeks (Array.map abs series)

    /// The autocorrelations of a series of changes, over about four years, shrunk where the changes are small.
    let autocorrelations (lags: int[]) (series: float[]) =
        let squares = mean 200.0 (paired 0 series (*))

        lags
        |> Array.map (fun lag ->
            mean 200.0 (paired lag series (*))
            |> Array.mapi (fun t product -> product / (squares[t] + 0.01)))

    let monthly, quarterly = window 5.0, window 13.0
    let step, overMonth = change 1 logs, change month monthly
    let overQuarter, overYear = change quarter monthly, change year quarterly

    /// The ages of LogMeans.
    static member val LogAges: float[] = [| 2.0; 4.0; 8.0; 16.0; 40.0; 104.0; 400.0 |]

    member _.Counts: float[] = counts

    member _.Logs: float[] = logs

    /// The first period with a count.
    member val First: int =
        counts
        |> Array.tryFindIndex (Double.IsNaN >> not)
        |> Option.defaultValue counts.Length

    /// The log of the mean of the last few counts. The network forecasts the change from it.
    member val Level: float[] = logOf (mean 0.8 counts)

    /// The log of the mean over five weeks, or one month; missing where the count is.
    member _.Month: float[] = monthly

    /// The same over 13 weeks.
    member _.Quarter: float[] = quarterly

    /// The mean count of the last year.
    member val Year: float[] = Running.window year counts

    /// The highest Month so far.
    member val Record: float[] = monthly |> Array.scan (fun a b -> Double.MaxNumber(a, b)) nan |> Array.tail

    /// Running means of the logs, from the youngest to the oldest.
    member val LogMeans: float[][] = Summaries.LogAges |> Array.map (fun age -> mean age logs)

    /// Running means of the counts, from the youngest to the oldest.
    member val CountMeans: float[][] = [| 4.0; 13.0; 39.0; 104.0; 400.0 |] |> Array.map (fun age -> mean age counts)

    /// The mean sizes of second differences, and of changes over a month, a quarter and a year.
    member _.Volatilities() : float[][] =
        let bend = change 1 step

        [| size 6.0 bend
           size 52.0 bend
           size 52.0 (change 2 logs)
           size 13.0 overMonth
           size 156.0 overMonth
           size 156.0 overQuarter
           size 300.0 overYear |]

    /// Whether changes go on or turn back, and whether they come again a year later.
    member _.Autocorrelations() : float[][] =
        Array.concat
            [ autocorrelations [| 1 |] step
              autocorrelations [| month |] overMonth
              autocorrelations [| quarter; year |] overQuarter
              autocorrelations [| quarter; 2 * quarter |] overYear ]

    /// The share of recent counts that are zero, and the root of the share that look like missing returns.
    member _.Faults() : float[][] =
        let zeros =
            counts |> Array.map (fun count -> if count > 0.0 then 0.0 else 1.0 + count)

        let dropouts =
            paired 1 step (fun rise fall -> if min rise -fall > dropout then 1.0 else 0.0)

        [| mean 26.0 zeros
           mean 52.0 dropouts |> Array.map (fun share -> 2.0 * sqrt share) |]

/// What the locations of a history say together. A missing count stands at the location's last one.
[<Sealed>]
type internal PanelSummaries(history: Panel) =
    let periods = history.Periods

    let totals, logs, begun =
        Array.zeroCreate periods, Array.zeroCreate periods, Array.zeroCreate periods

    let reported = Array.zeroCreate periods

    do
        for location in 0 .. history.Locations.Count - 1 do
            let counts = history.Cases location
            let mutable last = nan

            for t in 0 .. periods - 1 do
                if not (Double.IsNaN counts[t]) then
                    last <- counts[t]
                    reported[t] <- true

                if not (Double.IsNaN last) then
                    totals[t] <- totals[t] + last
                    logs[t] <- logs[t] + log (1.0 + last)
                    begun[t] <- begun[t] + 1.0

    let summarise (count: int -> float) =
        Summaries(history.Calendar, Array.init periods (fun t -> if reported[t] then count t else nan))

    let cycles = lazy (CycleFinder(history.Calendar, periods))

    member _.History: Panel = history

    member _.Cycles: CycleFinder = cycles.Value

    /// The number of locations that have had a count, at each period.
    member _.Begun: float[] = begun

    /// The sum of the locations, which follows the large ones.
    member val Total: Summaries = summarise (Array.get totals)

    /// Their geometric mean, in which all count alike.
    member val Typical: Summaries = summarise (fun t -> exp (logs[t] / begun[t]) - 1.0)
