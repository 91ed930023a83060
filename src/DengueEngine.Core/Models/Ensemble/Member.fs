namespace DengueEngine.Core

open System

/// Gives a median of log(1 + cases) for the task that the network made a prediction for.
type internal MedianForecast = delegate of prediction: NetworkForecast -> float

/// A member of the ensemble.
[<AbstractClass>]
type internal Member() =

    /// Its weight, beside those of the other members.
    abstract Weight: float

    abstract Learn: training: Training -> MedianForecast

/// The network's own median.
[<Sealed>]
type internal NetworkMember() =
    inherit Member()

    override _.Weight = 1.0

    override _.Learn _ = MedianForecast _.Median

/// The latest level, carried forward.
[<Sealed>]
type internal PersistentMember() =
    inherit Member()

    override _.Weight = 0.2

    override _.Learn _ =
        MedianForecast(fun task -> task.Site.Own.Level[task.Origin])

/// A return to the mean of the past years at the target's time of year, or to the mean of the whole history.
[<Sealed>]
type internal RevertingMember() =
    inherit Member()

    /// The distance from that mean fades by a factor of e in so many weeks.
    static let memory = 8.0

    override _.Weight = 0.2

    override _.Learn _ =
        MedianForecast
            (fun
                { Site = site
                  Origin = origin
                  Lead = lead } ->
                let seasonal =
                    PastYears(site.Calendar).Of(origin, site.Own.Logs, origin + lead, 0).Mean

                let usual =
                    if Double.IsNaN seasonal then
                        (Array.last site.Own.LogMeans)[origin]
                    else
                        seasonal

                Double.Lerp(usual, site.Own.Level[origin], exp (-WeekSpans.ofPeriods site.Calendar lead / memory)))

/// The endemic-epidemic model's expected count, lowered to a median.
[<Sealed>]
type internal EndemicEpidemicMember(threads: int) =
    inherit Member()

    override _.Weight = 0.3

    override _.Learn training =
        let panel = PanelSignals(training.History, threads)
        let fit = EndemicEpidemic.fit panel

        MedianForecast(fun task ->
            Double.LogP1(EndemicEpidemic.expected panel fit task.Site.Location task.Origin task.Lead)
            - task.Spread * task.Spread / 2.0)
