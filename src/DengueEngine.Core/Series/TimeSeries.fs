/// Operations on one series, in which NaN stands for a missing value.
module internal DengueEngine.Core.TimeSeries

open System

let countMissing (series: float[]) : int =
    series |> Array.sumBy (fun value -> if Double.IsNaN value then 1 else 0)

/// The position of the last value that is not missing, or -1.
let lastPresent (series: float[]) : int =
    Array.FindLastIndex(series, fun value -> not (Double.IsNaN value))

/// Fills gaps by straight lines, and the ends with the nearest value. A series with no value stays missing.
let interpolate (series: float[]) : float[] =
    let filled = Array.copy series
    let mutable previous = -1

    for t in 0 .. series.Length - 1 do
        if not (Double.IsNaN series[t]) then
            for gap in previous + 1 .. t - 1 do
                filled[gap] <-
                    if previous < 0 then
                        series[t]
                    else
                        Double.Lerp(series[previous], series[t], float (gap - previous) / float (t - previous))

            previous <- t

    if previous >= 0 then
        filled.AsSpan(previous).Fill series[previous]

    filled

/// The mean over a centred window of odd width. Towards the ends the window narrows on both sides, so the
/// first and last values stay as they are. Away from the ends, each value depends on later ones.
let centredMean (width: int) (series: float[]) : float[] =
    series
    |> Array.mapi (fun t _ ->
        let reach = min (width / 2) (min t (series.Length - 1 - t))
        Array.average series[t - reach .. t + reach])

/// The series delayed: position t holds the value at t - periods, and is missing where there is none.
let lag (periods: int) (series: float[]) : float[] =
    Array.init series.Length (fun t ->
        if t >= periods && t - periods < series.Length then
            series[t - periods]
        else
            nan)

/// Each value minus the one that many periods earlier. The result is shorter by that many.
let difference (periods: int) (series: float[]) : float[] =
    Array.init (max 0 (series.Length - periods)) (fun t -> series[t + periods] - series[t])

/// Sine and cosine of each of the first yearly harmonics, as columns over the given periods.
let harmonics (count: int) (calendar: PeriodCalendar) (first: int) (periods: int) : float[][] =
    let angles = Array.init periods (fun t -> 2.0 * Math.PI * calendar.Years(first + t))

    [| for k in 1..count do
           angles |> Array.map (fun angle -> sin (float k * angle))
           angles |> Array.map (fun angle -> cos (float k * angle)) |]
