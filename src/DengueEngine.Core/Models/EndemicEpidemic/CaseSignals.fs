namespace DengueEngine.Core

open System

/// What the endemic-epidemic model takes from one location's counts at each period, from no later period.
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

    /// The counts with a geometric lag distribution that keeps this share of its weight from period to period.
    let distributed (keep: float) =
        Running.mean (keep / (1.0 - keep)) counts

    static member ShortLag(calendar: PeriodCalendar) : float =
        if calendar.IsMonthly then 0.05 else 0.3

    static member LongLag(calendar: PeriodCalendar) : float =
        if calendar.IsMonthly then 0.5 else 0.75

    member _.Counts: float[] = counts

    /// The yearly cycle of log(1 + cases).
    member val Cycle: YearlyCycle = cycles.Shrunk cleaned

    /// The usual count of the last few years, always above zero.
    member val Usual: float[] =
        mean 26.0 counts
        |> Array.map (fun count -> log (count + 0.3))
        |> mean 104.0
        |> Array.map exp

    /// The counts under the short and the long lag distribution.
    member val Recent: float[] = distributed (CaseSignals.ShortLag calendar)

    member val Earlier: float[] = distributed (CaseSignals.LongLag calendar)

/// The signals of every location of a history.
[<Sealed>]
type internal PanelSignals(history: Panel, threads: int) =
    let cycles = CycleFinder(history.Calendar, history.Periods)

    member _.History: Panel = history

    member _.Calendar: PeriodCalendar = history.Calendar

    member val Locations: CaseSignals[] =
        Workload.init threads history.Locations.Count (fun location ->
            CaseSignals(history.Calendar, cycles, history.Cases location))
