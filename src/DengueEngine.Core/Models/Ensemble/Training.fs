namespace DengueEngine.Core

open System

/// A forecast that the network could have made inside the history, what followed, and how much it counts.
type internal Example =
    { Prediction: NetworkForecast
      Observed: float
      Weight: float }

    /// The error of a median, in units of the network's spread.
    member this.Error(median: float) : float =
        (this.Observed - max 0.0 median) / this.Prediction.Spread

/// What the ensemble learns from the user's history: the network's forecasts there, up to a quarter of a year ahead.
/// The examples' weights add up to the number of independent years of one location that they are worth.
[<Sealed>]
type internal Training(network: Network, history: Panel, threads: int) =
    static let mostExamples = 6000

    /// An example loses weight by a factor of e in so many years, and none is older than so many.
    static let memory, oldest = 4.0, 10.0

    /// Errors are learnt from up to this lead, in weeks. What they teach fades to nothing by twice the lead.
    static let longestLead = 13.0

    let calendar, year = history.Calendar, history.Calendar.PeriodsPerYear
    let panel = PanelSummaries history
    let locations = Pooled.trainingLocations history

    let sites =
        Workload.init threads locations.Length (fun k -> Site(panel, locations[k]))

    let examples =
        let leads = calendar.FromWeeks longestLead
        let first = max (int year / 2) (history.Periods - int (oldest * year))
        let all = Array.init (max 0 (history.Periods - first) * leads) id
        let chosen = Workload.thin (mostExamples / sites.Length) all

        // Locations rise and fall together, so n of them are worth √n independent ones.
        let worth =
            float all.Length
            / float (chosen.Length * leads)
            / year
            / sqrt (float sites.Length)

        Workload.init threads sites.Length (fun k ->
            let own = sites[k].Own

            // Each location starts at another lead. A place without cases has nothing to teach.
            let tasks =
                chosen
                |> Array.map (fun task ->
                    let lead = 1 + (task + k) % leads
                    struct (first + task / leads - lead, lead))
                |> Array.filter (fun (struct (origin, lead)) ->
                    not (Double.IsNaN(own.Counts[origin] + own.Counts[origin + lead]))
                    && own.CountMeans[1][origin] > 0.5)

            network.Predict(sites[k], tasks)
            |> Array.map (fun prediction ->
                let target = prediction.Origin + prediction.Lead

                { Prediction = prediction
                  Observed = own.Logs[target]
                  Weight = worth * exp (float (target + 1 - history.Periods) / (memory * year)) }))
        |> Array.concat

    member _.History: Panel = history

    member _.Examples: Example[] = examples

    /// Any location of the history, whether it is learnt from or not.
    member _.Site(location: int) : Site =
        match Array.BinarySearch(locations, location) with
        | found when found >= 0 -> sites[found]
        | _ -> Site(panel, location)

    /// How far what the examples teach holds at a lead: from 1 to 0.
    member _.Relevance(lead: int) : float =
        Math.Clamp(2.0 - WeekSpans.ofPeriods calendar lead / longestLead, 0.0, 1.0)
