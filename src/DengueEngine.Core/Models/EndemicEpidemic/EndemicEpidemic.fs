namespace DengueEngine.Core

open System

/// A count is negative binomial. Its mean has four sources: the location's usual count (endemic), its past counts under
/// a short and a long geometric lag distribution (Bracher and Held 2022), and its neighbours' recent counts,
/// scaled to its own size. The location's yearly cycle modulates each. The rates are shared by all locations.
module internal EndemicEpidemic =

    let private prior (calendar: PeriodCalendar) : float[] =
        let rates =
            if calendar.IsMonthly then
                [| 0.2; 0.55; 0.15; 0.04 |]
            else
                [| 0.05; 0.55; 0.35; 0.04 |]

        Array.append (Array.map log rates) [| 1.0; 0.9 |]

    /// The season of each source. The endemic one follows the cycle; the others, its rise since their cases occurred.
    let seasons (calendar: PeriodCalendar) (cycle: YearlyCycle) (origin: int) (lead: int) : float[] =
        let target = cycle.At(origin, float lead)

        let rise (keep: float) =
            target - cycle.At(origin, float lead - 1.0 / (1.0 - keep))

        let short = rise (CaseSignals.ShortLag calendar)
        [| target; short; rise (CaseSignals.LongLag calendar); short |]

    /// The neighbours' recent count, as if their usual count were the location's. An island is its own neighbour.
    let imported (panel: PanelSignals) (location: int) (origin: int) (recent: int -> float) : float =
        let mutable now = 0.0
        let mutable usual = 0.0

        for neighbour in panel.History.Neighbours location do
            if not (Double.IsNaN panel.Locations[neighbour].Usual[origin]) then
                now <- now + recent neighbour
                usual <- usual + panel.Locations[neighbour].Usual[origin]

        if usual > 0.0 then
            panel.Locations[location].Usual[origin] * now / usual
        else
            recent location

    let sources (panel: PanelSignals) (location: int) (origin: int) : float[] =
        let own = panel.Locations[location]

        [| own.Usual[origin]
           own.Recent[origin]
           own.Earlier[origin]
           imported panel location origin (fun other -> panel.Locations[other].Recent[origin]) |]

    /// The rows of the last eight years.
    let private rows (panel: PanelSignals) : float[][] =
        let periods, locations =
            panel.History.Periods, Pooled.trainingLocations panel.History

        [| for target in max 1 (periods - panel.Calendar.FromWeeks 416.0) .. periods - 1 do
               for location in locations do
                   let counts = panel.Locations[location].Counts

                   if not (Double.IsNaN(counts[target] + counts[target - 1])) then
                       struct (location, target) |]
        |> Workload.thin 6000
        |> Array.map (fun (struct (location, target)) ->
            let own = panel.Locations[location]

            Array.concat
                [ sources panel location (target - 1)
                  seasons panel.Calendar own.Cycle (target - 1) 1
                  [| own.Counts[target] |] ])

    let fit (panel: PanelSignals) : AdditiveCounts.Fit =
        AdditiveCounts.fit (prior panel.Calendar) (rows panel)

    let rates (fit: AdditiveCounts.Fit) (seasons: float[]) : float[] =
        Array.mapi (AdditiveCounts.rate fit.Theta) seasons

    let mean (rates: float[]) (sources: float[]) : float =
        Array.fold2 (fun total rate source -> total + rate * source) 0.0 rates sources

    /// Moves the two lag distributions on by one count.
    let advance (calendar: PeriodCalendar) (sources: float[]) (count: float) : unit =
        sources[1] <- Double.Lerp(count, sources[1], CaseSignals.ShortLag calendar)
        sources[2] <- Double.Lerp(count, sources[2], CaseSignals.LongLag calendar)

    /// The expected count so many periods after an origin. The neighbours keep their ratio to the location's own count.
    let expected (panel: PanelSignals) (fit: AdditiveCounts.Fit) (location: int) (origin: int) (lead: int) : float =
        let state = sources panel location origin
        let ratio = (state[3] + state[0]) / (state[1] + state[0])
        let mutable count = 0.0

        for step in 1..lead do
            let season = seasons panel.Calendar panel.Locations[location].Cycle origin step
            count <- min 1e12 (mean (rates fit season) state)
            advance panel.Calendar state count
            state[3] <- max 0.0 (ratio * (state[1] + state[0]) - state[0])

        count

    /// Simulates all locations together from the end of the history: paths[location][draw][horizon - 1].
    let simulate
        (panel: PanelSignals)
        (fit: AdditiveCounts.Fit)
        (horizon: int)
        (draws: int)
        (random: RandomStream)
        : float[][][] =
        let calendar, origin = panel.Calendar, panel.History.Periods - 1

        let start =
            panel.Locations |> Array.mapi (fun location _ -> sources panel location origin)

        let active =
            start
            |> Array.indexed
            |> Array.filter (snd >> Array.forall Double.IsFinite)
            |> Array.map fst

        let paths =
            start
            |> Array.map (fun _ -> Array.init draws (fun _ -> Array.zeroCreate horizon))

        let ahead =
            panel.Locations
            |> Array.map (fun own ->
                Array.init horizon (fun h -> rates fit (seasons calendar own.Cycle origin (h + 1))))

        let ceilings = Array.init start.Length (Plausible.ceiling panel.History)

        for draw in 0 .. draws - 1 do
            let states = Array.map Array.copy start

            for h in 0 .. horizon - 1 do
                for location in active do
                    states[location][3] <- imported panel location origin (fun other -> states[other][1])

                for location in active do
                    let count =
                        random.NextNegativeBinomial(mean (ahead[location][h]) states[location], fit.Size)

                    let capped = min count ceilings[location]
                    paths[location].[draw].[h] <- capped
                    advance calendar states[location] capped

        paths
