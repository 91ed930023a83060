namespace DengueEngine.Core

open System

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
