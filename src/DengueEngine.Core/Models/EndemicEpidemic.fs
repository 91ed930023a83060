namespace DengueEngine.Core

open System

/// What the models that pool their locations have in common.
module internal Pooled =

    /// The number of paths that was asked for. For 0 it is from 250 to 5,000: the more, the smaller the job.
    let paths (asked: int) (history: Panel) (horizon: int) : int =
        if asked > 0 then
            asked
        else
            Math.Clamp(300_000 / horizon / history.Locations.Count, 250, 5000)

    /// The model's forecast for a location, or the fallback when it has less than eight weeks of counts.
    let orFallback (calendar: PeriodCalendar) (counts: float[]) (horizon: int) (forecast: unit -> Forecast) : Forecast =
        if counts.Length - TimeSeries.countMissing counts < max 3 (calendar.FromWeeks 8.0) then
            Flat.fallback "The location has too few counts for this model" counts horizon
        elif Double.IsNaN(Array.last counts) then
            (forecast ()).WithNote "The latest count is missing, so the forecast starts from an earlier one."
        else
            forecast ()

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

    /// The rows of the last eight years among the first so many periods.
    let rows (panel: PanelSignals) (teachers: int[]) (periods: int) : float[][] =
        [| for target in max 1 (periods - panel.Calendar.FromWeeks 416.0) .. periods - 1 do
               for location in teachers do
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

    let fit (calendar: PeriodCalendar) (rows: float[][]) : AdditiveCounts.Fit =
        AdditiveCounts.fit (prior calendar) rows

    let rates (fit: AdditiveCounts.Fit) (seasons: float[]) : float[] =
        Array.mapi (AdditiveCounts.rate fit.Theta) seasons

    let mean (rates: float[]) (sources: float[]) : float =
        Array.fold2 (fun total rate source -> total + rate * source) 0.0 rates sources

    /// Moves the two lag distributions on by one count.
    let advance (calendar: PeriodCalendar) (sources: float[]) (count: float) : unit =
        sources[1] <- Double.Lerp(count, sources[1], CaseSignals.ShortLag calendar)
        sources[2] <- Double.Lerp(count, sources[2], CaseSignals.LongLag calendar)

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

        for draw in 0 .. draws - 1 do
            let states = Array.map Array.copy start

            for h in 0 .. horizon - 1 do
                for location in active do
                    states[location][3] <- imported panel location origin (fun other -> states[other][1])

                for location in active do
                    let count =
                        random.NextNegativeBinomial(mean (ahead[location][h]) states[location], fit.Size)

                    let capped = min count (floor panel.Locations[location].Ceiling)
                    paths[location].[draw].[h] <- capped
                    advance calendar states[location] capped

        paths

/// The endemic-epidemic model's mean, refitted each year. The neighbours keep their ratio to the location's own count.
[<Sealed>]
type internal EndemicEpidemicMember() =
    inherit Member()

    let weekly, monthly = FitCache<AdditiveCounts.Fit>(), FitCache<AdditiveCounts.Fit>()

    override _.Share _ = 0.15

    override _.Learn training =
        let panel, calendar = training.Signals, training.Calendar
        let teachers = training.Sites |> Array.map _.Location
        let cache = if calendar.IsMonthly then monthly else weekly

        let fits =
            training.Renewed(
                training.Year,
                fun periods ->
                    cache.Get(
                        EndemicEpidemic.rows panel teachers periods,
                        (fun rows -> EndemicEpidemic.fit calendar rows)
                    )
            )

        PointForecast(fun site origin lead ->
            let fit = fits.Invoke origin
            let sources = EndemicEpidemic.sources panel site.Location origin
            let ratio = (sources[3] + sources[0]) / (sources[1] + sources[0])
            let mutable mean = 0.0

            for step in 1..lead do
                let rates =
                    EndemicEpidemic.rates fit (EndemicEpidemic.seasons calendar site.Signals.Cycle origin step)

                mean <- min 1e12 (EndemicEpidemic.mean rates sources)
                EndemicEpidemic.advance calendar sources mean
                sources[3] <- max 0.0 (ratio * (sources[1] + sources[0]) - sources[0])

            // The other members forecast a median, which lies below a skewed count's mean.
            Double.LogP1 mean - 0.6 * site.UsualError(origin, lead) ** 2.0)

/// The endemic-epidemic model by itself, with the paths that it simulates.
[<Sealed>]
type internal EndemicEpidemicForecaster(paths: int, threads: int) =
    inherit Forecaster()

    override _.Name = "endemic-epidemic"

    override _.Predict(history, future, random) =
        let panel = PanelSignals(history, threads)

        let fit =
            EndemicEpidemic.fit history.Calendar (EndemicEpidemic.rows panel (panel.Teachers()) history.Periods)

        let simulated =
            EndemicEpidemic.simulate panel fit future.Horizon (Pooled.paths paths history future.Horizon) random

        Workload.init threads simulated.Length (fun location ->
            Pooled.orFallback history.Calendar panel.Locations[location].Counts future.Horizon (fun () ->
                Forecast.FromPaths simulated[location]))
