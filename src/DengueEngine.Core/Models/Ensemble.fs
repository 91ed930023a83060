namespace DengueEngine.Core

open System

/// The members at work on one history, and what their past errors there teach.
[<Sealed>]
type internal Committee(members: Member[], defaults: Defaults, history: Panel, threads: int) =

    /// The years of past forecasts that are learnt from, and the years in which their weight falls by a factor of e.
    static let window, memory = 4, 2.0

    /// The weight of the defaults. A year's errors at one location weigh 1.
    static let firmness = 10.0

    let training = Training(PanelSignals(history, threads), defaults, threads)
    let forecasts = members |> Array.map _.Learn(training)
    let shares = members |> Array.map (fun one -> one.Share / Array.sumBy (fun (other: Member) -> other.Share) members)

    let situation (site: Site) (origin: int) (lead: int) =
        forecasts
        |> Array.map (fun forecast -> max 0.0 (forecast.Invoke(site, origin, lead)))
        |> Calibration.situation site origin lead (Weeks.ofPeriods history.Calendar lead) shares

    let lesson (weight: float) (example: Example) : Calibration.Lesson =
        { Situation = situation example.Site example.Origin example.Lead
          Observed = example.Observed
          Weight = weight }

    let learn (far: bool) =
        let leads, year = training.Leads far, training.Year
        let examples = training.Examples(leads, max (year / 2) (history.Periods - window * year), history.Periods)

        let recency (example: Example) =
            exp (float (example.Origin + example.Lead - history.Periods) / float year / memory)

        // Locations rise and fall together, so n of them are worth n^0.6 independent ones.
        let evidence =
            Array.sumBy recency examples / float (year * leads.Length) / float training.Sites.Length ** 0.4

        let chosen = Workload.thin 2500 examples

        Workload.init threads chosen.Length (fun k -> lesson (recency chosen[k]) chosen[k])
        |> Calibration.balance evidence
        |> Calibration.fit
            4
            (Array.append (if far then defaults.Far else defaults.Near) (Array.map log shares))
            (Array.append (Array.map snd Calibration.parameters) (Array.create members.Length 0.02)
             |> Array.map ((*) firmness))

    let near = learn false
    let far = lazy (learn true)

    member _.Training: Training = training

    member _.Lesson(example: Example) : Calibration.Lesson = lesson 1.0 example

    /// The members' weights for the first quarter of a year.
    member _.Weights: float[] = Calibration.weights near

    /// Between 13 and 26 weeks the parameters pass from the near ones to the far ones.
    member _.Distribution(site: Site, origin: int, lead: int) : Calibration.Distribution =
        let passed = min 1.0 (Weeks.ofPeriods history.Calendar lead / 13.0 - 1.0)

        let theta =
            if training.IsFar lead then
                Array.map2 (fun a b -> Double.Lerp(a, b, passed)) near far.Value
            else
                near

        Calibration.Distribution(theta, situation site origin lead)

/// One or more members, weighted and given a distribution by their past out-of-sample errors inside the history.
[<Sealed>]
type internal EnsembleForecaster(name: string, members: Member[], defaults: Defaults, paths: int, threads: int) =
    inherit Forecaster()

    static let levelScores = Array.map Calibration.normalScore QuantileLevels.all

    let forecast (committee: Committee) (horizon: int) (pathScores: float[]) (random: RandomStream) (site: Site) =
        let calendar, signals = committee.Training.Calendar, site.Signals
        let origin = TimeSeries.lastPresent signals.Counts
        let firstLead = signals.Counts.Length - origin
        let distributions = Array.init horizon (fun h -> committee.Distribution(site, origin, firstLead + h))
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

        let noise = distributions |> Array.map (Copula.noiseShare (Copula.extraNoise calendar signals))

        Copula.paths calendar firstLead noise (Array.map (counts pathScores) distributions) random
        |> Forecast.FromQuantiles(Array.map (counts levelScores) distributions).WithPaths

    override _.Name = name

    override _.Predict(history, future, random) =
        let committee = Committee(members, defaults, history, threads)
        let names = history.Locations
        let count = Pooled.paths paths history future.Horizon
        let scores = Array.init count (fun k -> Calibration.normalScore ((float k + 0.5) / float count))

        Workload.init threads names.Count (fun location ->
            Pooled.orFallback history.Calendar (history.Cases location) future.Horizon (fun () ->
                forecast committee future.Horizon scores (random.Derive names[location]) (committee.Training.Site location)))
