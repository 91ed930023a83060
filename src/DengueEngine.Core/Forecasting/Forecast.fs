namespace DengueEngine.Core

open System
open System.Collections.Generic

module internal QuantileLevels =

    /// The 23 levels of the forecast hubs.
    let all: float[] =
        [| 0.01
           0.025
           yield! [| for k in 1..19 -> float (5 * k) / 100.0 |]
           0.975
           0.99 |]

    let normalScore (level: float) : float =
        MathNet.Numerics.Distributions.Normal.InvCDF(0.0, 1.0, level)

    /// The levels' quantiles in a standard normal distribution.
    let scores: float[] = Array.map normalScore all

    /// The position of one of the levels.
    let indexOf (level: float) : int =
        match all |> Array.tryFindIndex (fun known -> abs (known - level) < 1e-9) with
        | Some position -> position
        | None ->
            let known = String.Join(", ", Array.map string<float> all)
            raise (InputException $"A forecast has no quantile at {string<float> level}. Its levels are: {known}.")

/// The predictive distribution of one location's counts at horizons 1, 2 and so on.
/// It always has quantiles, and it has sample paths when the model gave them.
[<Sealed; AllowNullLiteral>]
type Forecast private (quantiles: float[][], paths: float[][], notes: string[]) =

    static let counts (rows: float[][]) (width: int) (what: string) =
        if
            rows.Length = 0
            || width = 0
            || rows |> Array.exists (fun row -> row.Length <> width)
        then
            raise (ArgumentException $"A forecast needs {what}.")

        if not (rows |> Array.forall (Array.forall Double.IsFinite)) then
            raise (ArgumentException "A forecast holds a value that is not a finite number.")

        rows |> Array.map (Array.map (max 0.0))

    static let checkPaths (paths: float[][]) =
        counts paths (if paths.Length > 0 then paths[0].Length else 0) "one or more paths of equal length"

    /// The quantile levels: 0.01, 0.025, 0.05 to 0.95 by 0.05, 0.975 and 0.99.
    static member Levels: IReadOnlyList<float> = Array.AsReadOnly QuantileLevels.all

    /// A forecast from quantiles[horizon - 1][level]. Negative values become 0 and crossed quantiles are sorted.
    static member FromQuantiles(quantiles: float[][]) : Forecast =
        let rows =
            counts quantiles QuantileLevels.all.Length "a quantile for each of Forecast.Levels at each horizon"

        Forecast(Array.map Array.sort rows, [||], [||])

    /// A forecast from sample paths, paths[draw][horizon - 1]. Negative values become 0.
    static member FromPaths(paths: float[][]) : Forecast =
        let draws = checkPaths paths
        Forecast(Array.transpose draws |> Array.map (Sample.quantiles QuantileLevels.all), draws, [||])

    /// The number of periods ahead that it covers.
    member _.Horizon: int = quantiles.Length

    /// The number of sample paths; 0 for a forecast of quantiles alone.
    member _.PathCount: int = paths.Length

    /// What the user should know about this forecast, such as a fallback that the model took.
    member _.Notes: IReadOnlyList<string> = Array.AsReadOnly notes

    /// The quantiles at a horizon from 1 on, in the order of Levels.
    member _.Quantiles(horizon: int) : float[] = Array.copy quantiles[horizon - 1]

    /// The quantile at one of Levels, at every horizon.
    member _.Quantile(level: float) : float[] =
        let index = QuantileLevels.indexOf level
        quantiles |> Array.map (fun row -> row[index])

    /// Every path's value at a horizon from 1 on.
    member _.Samples(horizon: int) : float[] =
        paths |> Array.map (fun path -> path[horizon - 1])

    /// One sample path, numbered from 0.
    member _.Path(draw: int) : float[] = Array.copy paths[draw]

    /// The same quantiles with sample paths beside them, for a model that knows its quantiles exactly.
    member _.WithPaths(paths: float[][]) : Forecast =
        let draws = checkPaths paths

        if draws[0].Length <> quantiles.Length then
            raise (ArgumentException "A forecast's paths and quantiles must cover the same horizons.")

        Forecast(quantiles, draws, notes)

    /// The same quantiles and notes, with no more than so many of the paths.
    member internal _.FirstPaths(count: int) : Forecast =
        Forecast(quantiles, Array.truncate count paths, notes)

    /// The same forecast without its first so many horizons.
    member internal _.After(horizons: int) : Forecast =
        Forecast(quantiles[horizons..], paths |> Array.map (fun path -> path[horizons..]), notes)

    /// The same forecast with a note. Reports count equal notes together, so leave names and numbers out of it.
    member _.WithNote(note: string) : Forecast =
        Forecast(quantiles, paths, Array.append notes [| note |])

    /// The same forecast with several notes.
    member internal _.WithNotes(more: string seq) : Forecast =
        Forecast(quantiles, paths, Array.append notes (Seq.toArray more))
