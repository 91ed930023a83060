namespace DengueEngine.Core

open System

/// The peak period, peak count and total of a season, over equally likely courses of it.
[<Sealed>]
type internal SeasonTargets(courses: float[][]) =
    let peaks = courses |> Array.map Array.max

    /// The season of so many periods from a given one, as a location's counts and then each path have it.
    /// The paths must reach the season's end. A gap among the counts is filled by a straight line.
    static member Of(counts: float[], first: int, periods: int, forecast: Forecast) : SeasonTargets =
        let course (draw: int) =
            Array.append counts[first..] (forecast.Path draw).[max 0 (first - counts.Length) ..]
            |> Array.take periods
            |> TimeSeries.interpolate
            |> Array.map round

        SeasonTargets(Array.init forecast.PathCount course)

    /// Each course's largest count.
    member _.Peaks: float[] = peaks

    member val Totals: float[] = courses |> Array.map Array.sum

    /// The probability that each period of the season is its peak. Tied periods share a course's weight.
    member _.PeakPeriods() : float[] =
        let chances = Array.zeroCreate courses[0].Length

        for course, peak in Array.zip courses peaks do
            let tied = Array.indexed course |> Array.filter (snd >> (=) peak)

            for period, _ in tied do
                chances[period] <- chances[period] + 1.0 / float (tied.Length * courses.Length)

        chances

    /// For each level, the first period, from 0, by which the peak has come with that probability.
    member this.PeakPeriodQuantiles(levels: float[]) : int[] =
        let reached = Array.scan (+) 0.0 (this.PeakPeriods()) |> Array.tail

        levels
        |> Array.map (fun level -> reached |> Array.findIndex (fun chance -> chance >= level - 1e-9))

    /// The share of the values in the observed one's bin. Bins have one width, are closed on the left,
    /// and end with an open one that starts at the top.
    static member BinChance(values: float[], observed: float, width: float, top: float) : float =
        let bin (value: float) = Math.Floor(min value top / width)

        values
        |> Array.averageBy (fun value -> if bin value = bin observed then 1.0 else 0.0)
