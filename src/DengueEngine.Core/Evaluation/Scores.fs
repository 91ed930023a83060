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

/// Scores of quantiles at any rising levels that pair up around one half, with or without the median.
module internal QuantileScores =

    /// The median; or, where the levels lack it, the middle of the narrowest interval.
    let median (quantiles: float[]) : float =
        0.5 * (quantiles[(quantiles.Length - 1) / 2] + quantiles[quantiles.Length / 2])

    /// The position of a level, if it is among them.
    let tryFind (levels: float[]) (level: float) : int option =
        levels |> Array.tryFindIndex (fun known -> abs (known - level) < 1e-9)

    /// Twice the mean pinball loss, in its three parts.
    let wis (levels: float[]) (quantiles: float[]) (observed: float) : IntervalScore =
        if quantiles.Length <> levels.Length then
            raise (ArgumentException "There must be a quantile for each level.")

        let medianWeight = 0.5 * float (levels.Length % 2)
        let mutable dispersion = 0.0
        let mutable over = medianWeight * max 0.0 (median quantiles - observed)
        let mutable under = medianWeight * max 0.0 (observed - median quantiles)

        for k in 0 .. levels.Length / 2 - 1 do
            let lower = quantiles[k]
            let upper = quantiles[levels.Length - 1 - k]
            dispersion <- dispersion + levels[k] * (upper - lower)
            over <- over + max 0.0 (lower - observed)
            under <- under + max 0.0 (observed - upper)

        let weight = 0.5 * float levels.Length
        IntervalScore(dispersion / weight, over / weight, under / weight)

    let logWis (levels: float[]) (quantiles: float[]) (observed: float) : IntervalScore =
        wis levels (Array.map Double.LogP1 quantiles) (Double.LogP1 observed)

    let covers (levels: float[]) (quantiles: float[]) (observed: float) (interval: float) : bool =
        match tryFind levels (0.5 - interval / 2.0) with
        | Some k ->
            round quantiles[k] <= observed
            && observed <= round quantiles[levels.Length - 1 - k]
        | None ->
            let widths =
                levels[.. levels.Length / 2 - 1]
                |> Array.map (fun low -> $"%g{1.0 - 2.0 * low}")

            let known = String.Join(", ", widths)
            raise (InputException $"The quantiles have no central interval of %g{interval}. They have: {known}.")

    let bias (levels: float[]) (quantiles: float[]) (observed: float) : float =
        let score (outside: float) (index: int option) =
            index |> Option.fold (fun _ k -> 1.0 - 2.0 * levels[k]) outside

        if observed < median quantiles then
            score 1.0 (quantiles |> Array.tryFindIndexBack (fun value -> value <= observed))
        elif observed > median quantiles then
            score -1.0 (quantiles |> Array.tryFindIndex (fun value -> value >= observed))
        else
            0.0

/// Scores of one forecast against one count. Quantiles are in the order of Forecast.Levels.
[<AbstractClass; Sealed>]
type Scores =

    /// The weighted interval score over the 11 central intervals and the median.
    static member Wis(quantiles: float[], observed: float) : IntervalScore =
        QuantileScores.wis QuantileLevels.all quantiles observed

    /// The weighted interval score on log(1 + cases), which weighs small and large places alike.
    static member LogWis(quantiles: float[], observed: float) : IntervalScore =
        QuantileScores.logWis QuantileLevels.all quantiles observed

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
        QuantileScores.covers QuantileLevels.all quantiles observed interval

    /// From -1, when the whole forecast lay below the count, to 1, when it lay above (as in R's scoringutils).
    static member Bias(quantiles: float[], observed: float) : float =
        QuantileScores.bias QuantileLevels.all quantiles observed
