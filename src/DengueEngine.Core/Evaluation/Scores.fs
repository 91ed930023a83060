namespace DengueEngine.Core

open System

/// The weighted interval score and its three parts (Bracher et al. 2021). Lower is better.
[<Struct>]
type IntervalScore internal (dispersion: float, overprediction: float, underprediction: float) =

    /// The part due to the width of the intervals.
    member _.Dispersion: float = dispersion

    /// The part due to intervals that lay above the count.
    member _.Overprediction: float = overprediction

    /// The part due to intervals that lay below the count.
    member _.Underprediction: float = underprediction

    /// The sum of the parts.
    member _.Total: float = dispersion + overprediction + underprediction

/// Scores of one forecast against one count. Quantiles are in the order of Forecast.Levels.
[<AbstractClass; Sealed>]
type Scores =

    /// The weighted interval score over the 11 central intervals and the median.
    static member Wis(quantiles: float[], observed: float) : IntervalScore =
        let levels = QuantileLevels.all

        if quantiles.Length <> levels.Length then
            raise (ArgumentException "There must be a quantile for each of Forecast.Levels.")

        let middle = levels.Length / 2
        let mutable dispersion = 0.0
        let mutable over = 0.5 * max 0.0 (quantiles[middle] - observed)
        let mutable under = 0.5 * max 0.0 (observed - quantiles[middle])

        for k in 0 .. middle - 1 do
            let lower = quantiles[k]
            let upper = quantiles[levels.Length - 1 - k]
            dispersion <- dispersion + levels[k] * (upper - lower)
            over <- over + max 0.0 (lower - observed)
            under <- under + max 0.0 (observed - upper)

        let weight = float middle + 0.5
        IntervalScore(dispersion / weight, over / weight, under / weight)

    /// The weighted interval score on log(1 + cases), which weighs small and large places alike.
    static member LogWis(quantiles: float[], observed: float) : IntervalScore =
        Scores.Wis(Array.map Double.LogP1 quantiles, Double.LogP1 observed)

    /// The continuous ranked probability score of the samples' empirical distribution; NaN without samples.
    static member Crps(samples: float[], observed: float) : float =
        let ascending = Sample.sorted samples
        let count = float ascending.Length
        let mutable total = 0.0

        for i in 0 .. ascending.Length - 1 do
            let above = if observed < ascending[i] then count else 0.0
            total <- total + (ascending[i] - observed) * (above - float i - 0.5)

        2.0 * total / (count * count)

    /// Whether the count lies in a central interval, such as 0.9, whose ends are rounded to whole cases and included.
    static member Covers(quantiles: float[], observed: float, interval: float) : bool =
        let at (level: float) =
            round quantiles[QuantileLevels.indexOf level]

        at (0.5 - interval / 2.0) <= observed && observed <= at (0.5 + interval / 2.0)

    /// From -1, when the whole forecast lay below the count, to 1, when it lay above (as in R's scoringutils).
    static member Bias(quantiles: float[], observed: float) : float =
        let levels = QuantileLevels.all
        let median = quantiles[levels.Length / 2]

        let score (outside: float) (index: int option) =
            index |> Option.fold (fun _ k -> 1.0 - 2.0 * levels[k]) outside

        if observed < median then
            score 1.0 (quantiles |> Array.tryFindIndexBack (fun value -> value <= observed))
        elif observed > median then
            score -1.0 (quantiles |> Array.tryFindIndex (fun value -> value >= observed))
        else
            0.0
