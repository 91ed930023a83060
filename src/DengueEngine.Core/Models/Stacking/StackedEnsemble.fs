namespace DengueEngine.Core

open System
open System.Collections.Concurrent
open System.Collections.Generic
open MathNet.Numerics.Interpolation

/// An ensemble of any forecasters: a weighted mean of their quantiles of log(1 + cases). The weights are those that
/// would have scored best over the history's last year, for which each member forecasts again from earlier origins.
/// So they know nothing that the members do not.
[<Sealed>]
type StackedEnsemble(name: string, members: IEnumerable<Forecaster>) =
    inherit Forecaster()

    /// The weeks between the earlier origins.
    static let spacingWeeks = 4.0

    /// Equal weights count as much as this many earlier origins, which steadies a short history.
    static let priorOrigins = 3.0

    /// The levels on which the weights are fitted.
    static let fitted = [| 0.05; 0.25; 0.5; 0.75; 0.95 |]

    /// How many earlier origins are remembered.
    static let capacity = 128

    let models = Seq.toArray members
    do Require.that (models.Length >= 2) $"{name} needs two or more members."

    /// The origins of a backtest share their earlier ones. The key is all that the members were given.
    let remembered = ConcurrentDictionary<string, Lazy<float[][][][] option>>()

    let forecasts (history: Panel) (future: Future) (random: RandomStream) =
        models
        |> Array.map (fun model ->
            let made =
                model.Predict(history, future, random.Derive (Variant.original model).Name)

            if
                made.Count <> history.Locations.Count
                || made
                   |> Seq.exists (fun forecast -> isNull forecast || forecast.Horizon <> future.Horizon)
            then
                invalidOp $"{model.Name} must give one forecast of {future.Horizon} periods for each location."

            made)

    /// quantiles[member][location][level][ahead] from an earlier origin; None where a member cannot forecast from it.
    let replay (past: Panel) (horizon: int) : float[][][][] option =
        let compute () =
            try
                models |> Array.iter (fun model -> Needs.suitable model past)

                forecasts past (Future.FromClimatology(past, horizon)) (RandomStream(0L).Derive(Dates.iso past.Last))
                |> Array.map (fun made -> [| for forecast in made -> Array.map forecast.Quantile fitted |])
                |> Some
            with error when not (error :? OutOfMemoryException) ->
                None

        if remembered.Count > capacity then
            remembered.Clear()

        remembered.GetOrAdd($"{horizon} {past.Fingerprint()}", lazy (compute ())).Value

    let cases (history: Panel) (horizon: int) (origin: int) (quantiles: float[][][][]) : StackingWeights.Case[] =
        [| for place in 0 .. history.Locations.Count - 1 do
               for ahead in 0 .. horizon - 1 do
                   let count = history.CasesAt(place, origin + 1 + ahead)

                   if not (Double.IsNaN count) then
                       for level in 0 .. fitted.Length - 1 ->
                           { Level = fitted[level]
                             Errors =
                               quantiles
                               |> Array.map (fun own -> log ((1.0 + own.[place].[level].[ahead]) / (1.0 + count))) } |]

    /// Paths that rise and fall as a member's do, with the ensemble's distribution at each horizon.
    let pathsLike (guide: Forecast) (combined: Forecast) : float[][] =
        let totals = Array.init guide.PathCount (guide.Path >> Array.sum)

        Array.init combined.Horizon (fun ahead ->
            let curve =
                LinearSpline.InterpolateSorted(QuantileLevels.all, combined.Quantiles(ahead + 1))

            let samples = guide.Samples(ahead + 1)
            let values = Array.zeroCreate<float> samples.Length

            Array.init samples.Length id
            |> Array.sortBy (fun draw -> samples[draw], totals[draw], draw)
            |> Array.iteri (fun rank draw ->
                values[draw] <- curve.Interpolate((float rank + 0.5) / float samples.Length))

            values)
        |> Array.transpose

    let combine (weights: float[]) (parts: Forecast[]) : Forecast =
        let mean (horizon: int) =
            (weights, parts)
            ||> Array.map2 (fun weight part -> part.Quantiles horizon |> Array.map (fun q -> weight * Double.LogP1 q))
            |> Array.reduce (Array.map2 (+))
            |> Array.map Double.ExpM1

        let combined = Forecast.FromQuantiles(Array.map mean [| 1 .. parts[0].Horizon |])

        let heaviestFirst =
            [| 0 .. parts.Length - 1 |] |> Array.sortBy (fun k -> -weights[k], k)

        let withPaths =
            match heaviestFirst |> Array.tryFind (fun k -> parts[k].PathCount > 0) with
            | Some guide -> combined.WithPaths(pathsLike parts[guide] combined)
            | None -> combined

        withPaths
            .WithNotes(parts |> Seq.collect _.Notes |> Seq.distinct)
            .WithNote($"No member had more weight than {models[heaviestFirst[0]].Name}.")

    /// The members, in the order that Weights follows.
    member _.Members: IReadOnlyList<Forecaster> = Array.AsReadOnly models

    /// Each member's weight in a forecast of so many periods from this history.
    member _.Weights(history: Panel, horizon: int) : float[] =
        let spacing = history.Calendar.FromWeeks spacingWeeks
        let earliest = history.Periods - 1 - horizon - int history.Calendar.PeriodsPerYear

        let replays =
            [| for origin in max 0 earliest .. history.Periods - 2 do
                   if origin % spacing = 0 then
                       yield!
                           replay (history.Through origin) horizon
                           |> Option.map (cases history horizon origin)
                           |> Option.toArray |]

        let trust = float replays.Length / (float replays.Length + priorOrigins)

        StackingWeights.fit models.Length (Array.concat replays)
        |> Array.map (fun weight -> trust * weight + (1.0 - trust) / float models.Length)

    override _.Name = name

    override _.MinimumHistory(calendar: PeriodCalendar) =
        models |> Array.map _.MinimumHistory(calendar) |> Array.max

    override _.Check(history: Panel) = models |> Array.iter _.Check(history)

    override this.Predict(history: Panel, future: Future, random: RandomStream) =
        let made = forecasts history future random
        let weights = this.Weights(history, future.Horizon)
        Array.init history.Locations.Count (fun place -> combine weights (made |> Array.map (fun own -> own[place])))
