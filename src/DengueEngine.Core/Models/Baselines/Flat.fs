namespace DengueEngine.Core

open System

module internal Flat =

    /// With fewer past changes than this, the spread is at least that of a random walk with such a step in logs.
    [<Literal>]
    let private FewChanges = 8

    [<Literal>]
    let private UsualStep = 0.4

    /// The last count, spread by the past changes of log(1 + cases) over the same lead, in both directions.
    /// The lead counts from that count. One longer than any in the history takes the longest there is, widened as a
    /// random walk would be.
    let forecast (cases: float[]) (horizon: int) : Forecast =
        let logs = cases |> Array.map Double.LogP1
        let last = TimeSeries.lastPresent logs

        let thin =
            last >= 0 && (Sample.present (TimeSeries.difference 1 logs)).Length < FewChanges

        let atLeast (lead: int) (score: float) (change: float) =
            if thin then
                Double.MaxMagnitude(change, score * UsualStep * sqrt (float lead))
            else
                change

        let spread (lead: int) =
            seq { for known in lead .. -1 .. 1 -> known, Sample.present (TimeSeries.difference known logs) }
            |> Seq.tryFind (fun (_, changes) -> changes.Length > 0)
            |> Option.defaultValue (lead, [| 0.0 |])
            |> fun (known, changes) ->
                Array.append changes (Array.map (~-) changes)
                |> Sample.quantiles QuantileLevels.all
                |> Array.map (fun change -> change * sqrt (float lead / float known))
                |> Array.map2 (atLeast lead) QuantileLevels.scores

        let level = if last < 0 then 0.0 else logs[last]

        let result =
            Array.init horizon (fun ahead ->
                spread (cases.Length + ahead - last)
                |> Array.map (fun change -> Double.ExpM1(level + change)))
            |> Forecast.FromQuantiles

        if last < 0 then
            result.WithNote "The location has no count yet, so the forecast is zero."
        else
            result

    /// What a model gives when a location has too little for it, with the reason as a note.
    let fallback (reason: string) (cases: float[]) (horizon: int) : Forecast =
        let result = forecast cases horizon

        if result.Notes.Count > 0 then
            result
        else
            result.WithNote $"{reason}, so the last count is carried forward."

/// The baseline that carries the last count forward.
[<Sealed>]
type internal FlatForecaster() =
    inherit LocalForecaster()

    override _.Name = "flat"

    override _.PredictOne(history, future, _) =
        Flat.forecast (history.Cases 0) future.Horizon
