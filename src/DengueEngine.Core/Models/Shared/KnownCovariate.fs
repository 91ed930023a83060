namespace DengueEngine.Core

open System

/// One location's covariate as it was known at any week of the history, from so many weeks before the first on.
/// Wherever it was not known, it is its mean for the time of year. The history must hold a value of it.
[<Sealed>]
type internal KnownCovariate(history: Panel, future: Future, name: string, before: int, ahead: int) =
    let recorded = history.Covariate(name, 0)
    let coming = future.Covariate(name, 0)
    let last = history.Periods - 1
    let weeks = [| -before .. last + max ahead future.Horizon |]
    let usual = Climatology.expected history.Calendar recorded weeks

    let latest =
        (weeks, usual)
        ||> Array.map2 (fun week mean ->
            let value =
                if week <= last then
                    Array.tryItem week recorded
                else
                    Array.tryItem (week - last - 1) coming

            value |> Option.filter (Double.IsNaN >> not) |> Option.defaultValue mean)

    /// A week's value as known at an origin. The last origin alone is told the future's values.
    member _.At(origin: int, week: int) : float =
        if week <= origin || origin >= last then
            latest[before + week]
        else
            usual[before + week]
