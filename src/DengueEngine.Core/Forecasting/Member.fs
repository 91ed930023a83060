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
            let terms = Defaults.leadTerms (Weeks.ofPeriods calendar lead)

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
        Running.shrunkMean (Weeks.age calendar weeks) (Weeks.toPeriods calendar worth)

    let nextErrors = errors 1
    let nextError = shrunk 52.0 4.0 (Array.create periods 0.35) nextErrors
    let lateError = shrunk 6.0 3.0 nextError nextErrors

    let usualError =
        byLead (fun lead ->
            let growth = 1.0 + 0.05 * (min 26.0 (Weeks.ofPeriods calendar lead) - 1.0)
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

/// A forecast that could have been made inside the history, and whose target has a count.
[<Struct>]
type internal Example =
    { Site: Site
      Origin: int
      Lead: int }

    member this.Observed: float = this.Site.Signals.Logs[this.Origin + this.Lead]

/// The locations that a model learns from.
[<Sealed>]
type internal Training(panel: PanelSignals, defaults: Defaults, threads: int) =
    let calendar = panel.Calendar
    let year = int calendar.PeriodsPerYear
    let teachers = panel.Teachers()

    let sites =
        Workload.init threads teachers.Length (fun k -> Site(panel, defaults, teachers[k]))

    member _.Signals: PanelSignals = panel

    member _.Calendar: PeriodCalendar = calendar

    /// The whole periods in a year.
    member _.Year: int = year

    member _.Sites: Site[] = sites

    /// Any location of the history, whether it is learnt from or not.
    member _.Site(location: int) : Site =
        match Array.BinarySearch(teachers, location) with
        | found when found >= 0 -> sites[found]
        | _ -> Site(panel, defaults, location)

    /// Whether a lead is more than a quarter of a year. Such leads are learnt apart, and only when they are needed.
    member _.IsFar(lead: int) : bool = lead > year / 4

    /// The leads that are learnt from. They do not depend on the horizon, so neither does a forecast.
    member _.Leads(far: bool) : int[] =
        if far then
            Array.map calendar.FromWeeks [| 18.0; 26.0; 39.0; 52.0 |]
        else
            [| 1 .. calendar.FromWeeks 12.0 |]

    /// The examples whose targets lie from the first period up to, but not including, the last.
    member _.Examples(leads: int[], first: int, last: int) : Example[] =
        [| for target in max 0 first .. last - 1 do
               for site in sites do
                   let counts = site.Signals.Counts

                   for lead in leads do
                       if
                           target - lead >= year / 4
                           && not (Double.IsNaN(counts[target] + counts[target - lead]))
                       then
                           { Site = site
                             Origin = target - lead
                             Lead = lead } |]

    /// A fit for each origin, renewed every so many periods. It is made, when first needed, from the number of
    /// periods that it may see, which never reach past the origin.
    member _.Renewed(every: int, fit: Func<int, 'Fit>) : Func<int, 'Fit> =
        let fits =
            Array.init (panel.History.Periods / every + 1) (fun k -> lazy (fit.Invoke(k * every)))

        Func<int, 'Fit>(fun origin -> fits[(origin + 1) / every].Value)

/// Forecasts log(1 + cases) at a site, from an origin of the history, so many periods ahead.
type internal PointForecast = delegate of site: Site * origin: int * lead: int -> float

/// A member of the ensemble. Its forecast from any origin of the history uses nothing after that origin,
/// so its errors inside the history are out-of-sample errors.
[<AbstractClass>]
type internal Member() =

    /// Its share of the ensemble before any error has been seen, at near or at far leads.
    abstract Share: far: bool -> float

    abstract Learn: training: Training -> PointForecast
