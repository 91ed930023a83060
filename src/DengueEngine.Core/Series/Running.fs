/// Running summaries of a series with gaps. Each value depends on that period and earlier ones alone.
module internal DengueEngine.Core.Running

open System

/// The mean with geometric weights whose mean age is so many periods. It holds its value through a gap,
/// and is missing until the series begins.
let mean (age: float) (series: float[]) : float[] =
    let keep = age / (1.0 + age)
    let result = Array.zeroCreate series.Length
    let mutable total = 0.0
    let mutable weight = 0.0
    let mutable latest = nan

    for t in 0 .. series.Length - 1 do
        total <- keep * total
        weight <- keep * weight

        if not (Double.IsNaN series[t]) then
            total <- total + series[t]
            weight <- weight + 1.0
            latest <- total / weight

        result[t] <- latest

    result

/// As mean, drawn towards a guess for each period that counts as so many values.
let shrunkMean (age: float) (worth: float) (guess: float[]) (series: float[]) : float[] =
    let keep = age / (1.0 + age)
    let result = Array.zeroCreate series.Length
    let mutable total = 0.0
    let mutable weight = 0.0

    for t in 0 .. series.Length - 1 do
        let present = not (Double.IsNaN series[t])
        total <- keep * total + (if present then series[t] else 0.0)
        weight <- keep * weight + (if present then 1.0 else 0.0)
        result[t] <- (total + worth * guess[t]) / (weight + worth)

    result

/// The mean of the values among the last so many periods. With none there, it holds its value.
let window (width: int) (series: float[]) : float[] =
    let result = Array.zeroCreate series.Length
    let mutable total = 0.0
    let mutable count = 0
    let mutable latest = nan

    for t in 0 .. series.Length - 1 do
        if not (Double.IsNaN series[t]) then
            total <- total + series[t]
            count <- count + 1

        if t >= width && not (Double.IsNaN series[t - width]) then
            total <- total - series[t - width]
            count <- count - 1

        if count > 0 then
            latest <- total / float count

        result[t] <- latest

    result

/// The series as a multiple of its running root mean square, within ±3. A missing value becomes 0.
let standardise (age: float) (series: float[]) : float[] =
    series
    |> Array.map (fun value -> value * value)
    |> mean age
    |> Array.map2
        (fun value square ->
            if Double.IsNaN value then
                0.0
            else
                Math.Clamp(value / sqrt (square + 1e-9), -3.0, 3.0))
        series
