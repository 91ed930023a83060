namespace DengueEngine.Core

open System
open System.Numerics.Tensors

/// One location as the members of an ensemble see it: its predictors at any origin, the forecast that the default
/// coefficients make of them, and how wrong that forecast had been by then.
[<Sealed>]
type internal Site(panel: PanelSignals, defaults: Defaults, location: int) =
    let calendar = panel.Calendar
    let year = int calendar.PeriodsPerYear
    let signals = panel.Locations[location]
    let periods = signals.Counts.Length
    let predictors = Predictors.all panel location

    let names =
        Array.append [| "season"; "sparse_season" |] (predictors |> Array.map _.Name)

    let sparse = Array.map Predictors.sparseness signals.Level

    /// A value for each lead, made when first asked for. Leads beyond a year share that of a year.
    let byLead (compute: int -> 'T) =
        let values = Array.init year (fun k -> lazy (compute (k + 1)))
        fun (lead: int) -> values[min lead year - 1].Value

    let coefficients =
        byLead (fun lead ->
            let terms = Defaults.leadTerms (WeekSpans.ofPeriods calendar lead)

            names
            |> Array.map (fun name ->
                match defaults.Regression.TryGetValue name with
                | true, multiples -> Array.map2 (*) terms multiples |> Array.sum
                | _ -> 0.0))

    let seasonAhead (origin: int) (lead: int) =
        signals.Cycle.At(origin, float lead) - signals.Season[origin]

    let withoutSeason =
        byLead (fun lead ->
            let total = Array.copy signals.Level

            for k in 0 .. predictors.Length - 1 do
                let values = ReadOnlySpan predictors[k].Values
                TensorPrimitives.MultiplyAdd(values, (coefficients lead).[k + 2], ReadOnlySpan total, Span total)

            total)

    let byDefault (origin: int) (lead: int) =
        let weights = coefficients lead

        (withoutSeason lead).[origin]
        + (weights[0] + weights[1] * sparse[origin]) * seasonAhead origin lead

    /// The size of the error at each target period. Forecasts from the first quarter of a year do not count.
    let errors (lead: int) =
        Array.init periods (fun t ->
            if t - lead < year / 4 || Double.IsNaN signals.Counts[t - lead] then
                nan
            else
                abs (signals.Logs[t] - max 0.0 (byDefault (t - lead) lead)))

    let shrunk (weeks: float) (worth: float) =
        Running.shrunkMean (WeekSpans.age calendar weeks) (WeekSpans.toPeriods calendar worth)

    let nextErrors = errors 1
    let nextError = shrunk 52.0 4.0 (Array.create periods 0.35) nextErrors
    let lateError = shrunk 6.0 3.0 nextError nextErrors

    let usualError =
        byLead (fun lead ->
            let growth = 1.0 + 0.05 * (min 26.0 (WeekSpans.ofPeriods calendar lead) - 1.0)
            shrunk 156.0 40.0 (Array.map ((*) growth) nextError) (errors lead))

    member _.Location: int = location

    member _.Signals: CaseSignals = signals

    /// The predictors' names, in the order of Row.
    member _.Names: string[] = names

    member val Freedoms: float[] = Array.append [| 1.0; 1.0 |] (predictors |> Array.map _.Freedom)

    /// The predictors at an origin, for a target so many periods later.
    member _.Row(origin: int, lead: int) : float[] =
        let row = Array.zeroCreate names.Length
        row[0] <- seasonAhead origin lead
        row[1] <- row[0] * sparse[origin]

        for k in 0 .. predictors.Length - 1 do
            row[k + 2] <- predictors[k].Values[origin]

        row

    /// The forecast of log(1 + cases) by the default coefficients.
    member _.ByDefault(origin: int, lead: int) : float = byDefault origin lead

    /// The mean size of ByDefault's errors at this lead, over the few years up to the origin.
    member _.UsualError(origin: int, lead: int) : float = (usualError lead).[origin]

    /// The log ratio of the last few weeks' errors, one period ahead, to the last year's.
    member _.Unrest(origin: int) : float =
        log ((lateError[origin] + 0.05) / (nextError[origin] + 0.05))
