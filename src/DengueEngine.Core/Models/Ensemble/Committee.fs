namespace DengueEngine.Core

open System

/// The members at work on one history, and what their errors there teach. No origin before the given one is looked at.
[<Sealed>]
type internal Committee(members: Member[], defaults: Defaults, history: Panel, since: int, threads: int) =

    /// The weight of the defaults. A year's errors at one location weigh 1.
    static let firmness = 10.0

    /// A member whose errors at a location have long been 10% above the mean loses a tenth of this in log weight.
    static let keenness = 8.0

    let calendar = history.Calendar
    let training = Training(PanelSignals(history, threads), defaults, threads)
    let year = training.Year
    let forecasts = members |> Array.map _.Learn(training)

    let ask (site: Site) (origin: int) (lead: int) =
        forecasts
        |> Array.map (fun forecast -> max 0.0 (forecast.Invoke(site, origin, lead)))

    /// Each member's mean error at a site, over about a year up to each period. A week is judged at one lead, in turns.
    /// The means start from an equal record, worth three months.
    let record (site: Site) =
        let errors = members |> Array.map (fun _ -> Array.create history.Periods nan)
        let logs = site.Signals.Logs

        for target in 0 .. (if members.Length > 1 then history.Periods - 1 else -1) do
            let lead =
                if calendar.IsMonthly then
                    1 + target % 3
                else
                    3 + 4 * (target % 3)

            if
                target - lead >= max since (year / 2)
                && not (Double.IsNaN(logs[target] + logs[target - lead]))
            then
                ask site (target - lead) lead
                |> Array.iteri (fun j forecast -> errors[j][target] <- abs (logs[target] - forecast))

        let equal =
            Array.init history.Periods (fun t -> site.UsualError(t, calendar.FromWeeks 8.0))

        errors |> Array.map (Running.shrunkMean (float year) (float year / 4.0) equal)

    let records =
        Workload.init threads training.Sites.Length (fun k -> training.Sites[k].Location, record training.Sites[k])
        |> readOnlyDict

    let situation (site: Site) (errors: float[][]) (origin: int) (lead: int) =
        let far = training.IsFar lead
        let mean = 0.01 + (errors |> Array.averageBy (fun own -> own[origin]))

        let leanings =
            members
            |> Array.mapi (fun j one ->
                log (one.Share far) - (if far then 0.0 else keenness * errors[j][origin] / mean))

        Calibration.situation site origin lead (WeekSpans.ofPeriods calendar lead) leanings (ask site origin lead)

    let lesson (weight: float) (example: Example) : Calibration.Lesson =
        { Situation = situation example.Site records[example.Site.Location] example.Origin example.Lead
          Observed = example.Observed
          Weight = weight }

    let learn (far: bool) =
        let leads = training.Leads far

        let examples =
            training.Examples(leads, max (since + year) (year / 2), history.Periods)

        let recency (example: Example) =
            exp (float (example.Origin + example.Lead - history.Periods) / float (2 * year))

        // Locations rise and fall together, so n of them are worth n^0.6 independent ones.
        let evidence =
            Array.sumBy recency examples
            / float (year * leads.Length)
            / float training.Sites.Length ** 0.4

        let chosen = Workload.thin (min 2500 (500 * training.Sites.Length)) examples

        let prior =
            Array.append (if far then defaults.Far else defaults.Near) (Array.zeroCreate members.Length)

        let penalties =
            Array.append (Array.map snd Calibration.parameters) (Array.create members.Length 0.02)

        Workload.init threads chosen.Length (fun k -> lesson (recency chosen[k]) chosen[k])
        |> Calibration.balance evidence
        |> Calibration.fit 4 prior (Array.map ((*) firmness) penalties)

    let near = lazy (learn false)
    let far = lazy (learn true)

    /// Between 13 and 26 weeks the parameters pass from the near ones to the far ones.
    let parameters (lead: int) =
        if training.IsFar lead then
            let passed = min 1.0 (WeekSpans.ofPeriods calendar lead / 13.0 - 1.0)
            Array.map2 (fun a b -> Double.Lerp(a, b, passed)) near.Value far.Value
        else
            near.Value

    /// The first origin that a forecast from the end of the history learns from: four years back.
    static member Since(history: Panel) : int =
        history.Periods - 4 * int history.Calendar.PeriodsPerYear

    member _.Training: Training = training

    member _.Lesson(example: Example) : Calibration.Lesson = lesson 1.0 example

    /// The distributions of log(1 + cases) at a site, from an origin, at each of the leads.
    member _.Distributions(site: Site, origin: int, leads: int[]) : Calibration.Distribution[] =
        let errors =
            if records.ContainsKey site.Location then
                records[site.Location]
            else
                record site

        leads
        |> Array.map (fun lead -> Calibration.Distribution(parameters lead, situation site errors origin lead))
