namespace DengueEngine.Core

/// The level of the last few weeks, carried forward. It gains weight where counts have moved to a new level and stay.
[<Sealed>]
type internal PersistentMember() =
    inherit Member()

    override _.Share far = if far then 0.02 else 0.1

    override _.Learn _ =
        PointForecast(fun site origin _ -> site.Signals.Level[origin] + 0.3 * site.Signals.Jump[origin])

/// A return within weeks to the usual level and its season. It gains weight where outbreaks are brief.
[<Sealed>]
type internal RevertingMember() =
    inherit Member()

    override _.Share _ = 0.08

    override _.Learn training =
        PointForecast(fun site origin lead ->
            let signals = site.Signals
            let faded = 1.0 - exp (-WeekSpans.ofPeriods training.Calendar lead / 8.0)

            signals.Level[origin] - signals.Season[origin] - faded * signals.Excess[origin]
            + signals.Cycle.At(origin, float lead))
