namespace DengueEngine.Core

open System
open MathNet.Numerics.Interpolation

/// The weighted mean of the members' medians, with the network's quantiles around it. They are widened or narrowed
/// by the errors that this mean makes inside the history, and at far leads drawn towards those of the past years.
[<Sealed>]
type internal EnsembleForecaster(name: string, network: Network, members: Member[], paths: int, threads: int) =
    inherit Forecaster()

    /// Errors are cut at so many spreads. A standard normal error then has this mean size.
    static let largestError, normalError = 2.5, 0.794

    /// The network's own spread counts for so many independent years of errors.
    static let priorYears = 5.0

    /// At far leads the past years' quantiles get this share, once there are so many years of them.
    static let climatologyShare, climatologyYears = 0.3, 10.0

    let withClimatology (training: Training) (task: NetworkForecast) =
        let calendar, far = task.Site.Calendar, 1.0 - training.Relevance task.Lead

        let season () =
            Climatology.sameSeason calendar task.Site.Own.Logs [| task.Origin + task.Lead |]

        match (if far > 0.0 then Array.exactlyOne (season ()) else [||]) with
        | [||] -> task
        | logs ->
            let years =
                float logs.Length / (2.0 * Climatology.SameSeason * calendar.PeriodsPerYear)

            let share = far * climatologyShare * min 1.0 (years / climatologyYears)
            let past = Sample.quantiles QuantileLevels.all logs

            { task with
                Quantiles = Array.map2 (fun own usual -> Double.Lerp(own, usual, share)) task.Quantiles past }

    let combine (training: Training) : NetworkForecast -> float =
        let forecasts = members |> Array.map (fun one -> one.Weight, one.Learn training)
        let total = members |> Array.sumBy _.Weight

        fun task ->
            forecasts
            |> Array.sumBy (fun (weight, forecast) -> weight / total * forecast.Invoke task)

    let widening (examples: Example[]) (median: NetworkForecast -> float) =
        let size (example: Example) =
            example.Weight
            * min largestError (abs (example.Error(median example.Prediction)))
            / normalError

        (priorYears + Array.sumBy size examples)
        / (priorYears + Array.sumBy _.Weight examples)

    /// The quantiles, and the paths whose values lie at the given normal scores.
    let forecast (tasks: NetworkForecast[]) (pathScores: float[]) (random: RandomStream) =
        let site = tasks[0].Site

        // The quantiles of whole counts are whole.
        let whole =
            site.Own.Counts
            |> Array.forall (fun count -> Double.IsInteger count || Double.IsNaN count)

        let toCount (value: float) =
            let count = max 0.0 (exp value - 1.0)
            if whole then round count else count

        let values (task: NetworkForecast) =
            let curve = LinearSpline.InterpolateSorted(QuantileLevels.scores, task.Quantiles)
            pathScores |> Array.map (fun score -> toCount (curve.Interpolate score))

        Copula.paths site.Calendar tasks[0].Lead (Copula.noiseShares tasks) (Array.map values tasks) random
        |> Forecast.FromQuantiles(tasks |> Array.map (_.Quantiles >> Array.map toCount)).WithPaths

    override _.Name = name

    override _.Predict(history, future, random) =
        let training = Training(network, history, threads)
        let median = combine training
        let widening = widening training.Examples median
        let count = Pooled.paths paths history future.Horizon

        let scores =
            Array.init count (fun k -> QuantileLevels.normalScore ((float k + 0.5) / float count))

        let notes =
            if Provenance.overlaps network.Sources history then
                [ Provenance.InSample ]
            else
                []

        let adapt (task: NetworkForecast) =
            let centre, scale =
                median task, Double.Lerp(1.0, widening, training.Relevance task.Lead)

            { task with
                Quantiles =
                    task.Quantiles
                    |> Array.map (fun value -> centre + scale * (value - task.Median)) }

        Workload.init threads history.Locations.Count (fun location ->
            let counts = history.Cases location

            Pooled.orFallback history.Calendar counts future.Horizon (fun () ->
                let origin = TimeSeries.lastPresent counts

                let tasks =
                    Array.init future.Horizon (fun h -> struct (origin, counts.Length - origin + h))

                let predictions =
                    network.Predict(training.Site location, tasks)
                    |> Array.map (adapt >> withClimatology training)

                (forecast predictions scores (random.Derive history.Locations[location])).WithNotes notes))
