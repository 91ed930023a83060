namespace DengueEngine.Core

open System

/// One or more members, weighted and given a distribution by their past out-of-sample errors inside the history.
[<Sealed>]
type internal EnsembleForecaster(name: string, members: Member[], defaults: Defaults, paths: int, threads: int) =
    inherit Forecaster()

    static let levelScores = Array.map Calibration.normalScore QuantileLevels.all

    let forecast (committee: Committee) (horizon: int) (pathScores: float[]) (random: RandomStream) (site: Site) =
        let calendar, signals = committee.Training.Calendar, site.Signals
        let origin = TimeSeries.lastPresent signals.Counts
        let firstLead = signals.Counts.Length - origin

        let distributions =
            committee.Distributions(site, origin, [| firstLead .. firstLead + horizon - 1 |])

        // The quantiles of whole counts are whole.
        let whole = Sample.present signals.Counts |> Array.forall Double.IsInteger

        let counts (scores: float[]) (distribution: Calibration.Distribution) =
            let values =
                scores
                |> Array.map (fun z ->
                    let count = Math.Clamp(Double.ExpM1(distribution.Quantile z), 0.0, signals.Ceiling)
                    if whole then round count else count)

            Array.Sort values
            values

        let noise =
            distributions
            |> Array.map (Copula.noiseShare (Copula.extraNoise calendar signals))

        Copula.paths calendar firstLead noise (Array.map (counts pathScores) distributions) random
        |> Forecast.FromQuantiles(Array.map (counts levelScores) distributions).WithPaths

    override _.Name = name

    override _.Predict(history, future, random) =
        let committee =
            Committee(members, defaults, history, Committee.Since history, threads)

        let names = history.Locations
        let count = Pooled.paths paths history future.Horizon

        let scores =
            Array.init count (fun k -> Calibration.normalScore ((float k + 0.5) / float count))

        Workload.init threads names.Count (fun location ->
            Pooled.orFallback history.Calendar (history.Cases location) future.Horizon (fun () ->
                forecast
                    committee
                    future.Horizon
                    scores
                    (random.Derive names[location])
                    (committee.Training.Site location)))
