/// What keeps a network with far more weights than data in check: weeks held out at the end of its history.
module internal DengueEngine.Core.LstmValidation

open System

/// The last fifth of a series, and at most a year of weeks.
let heldOut (periods: int) : int = min 52 (periods / 5)

/// The mean of so many networks, each trained from its own seed and stopped by the held-out periods.
let averaged
    (options: Lstm.Options)
    (seeds: int)
    (series: float[])
    (covariates: float[][])
    (random: RandomStream)
    : Lstm.Network =
    let networks =
        Array.init seeds (fun seed ->
            Lstm.learn options (heldOut series.Length) series covariates (random.Derive $"seed {seed + 1}"))

    fun past horizon ->
        networks
        |> Array.map (fun network -> network past horizon)
        |> Array.transpose
        |> Array.map Array.average

/// The first lead of each band of leads that shares a weight.
let private bands = [| 1; 5; 14 |]

let private bandOf (lead: int) : int =
    bands |> Array.findIndexBack (fun first -> first <= lead)

/// Trial forecasts start from every fourth held-out period.
[<Literal>]
let private TrialStep = 4

/// For each lead up to the horizon, the share from 0 to 1 of a forecast that came true in the held-out periods of a
/// series with mean zero. It never rises with the lead. The forecast is given a part of the series and a horizon.
let weights (forecast: float[] -> int -> float[]) (series: float[]) (horizon: int) : float[] =
    let trials =
        [| for known in series.Length - heldOut series.Length .. TrialStep .. series.Length - 1 do
               for ahead, value in Array.indexed (forecast series[.. known - 1] (series.Length - known)) do
                   bandOf (ahead + 1), value, series[known + ahead] |]

    let slope (band: int) =
        let own = trials |> Array.filter (fun (other, _, _) -> other = band)
        let spread = own |> Array.sumBy (fun (_, value, _) -> value * value)
        let agreement = own |> Array.sumBy (fun (_, value, actual) -> value * actual)

        if spread > 0.0 then
            Math.Clamp(agreement / spread, 0.0, 1.0)
        else
            0.0

    let byBand = Array.init bands.Length slope
    Array.init horizon (fun ahead -> Array.min byBand[.. bandOf (ahead + 1)])
