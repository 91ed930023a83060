namespace DengueEngine.Core

open System

/// One location as the network and the ensemble's members see it. No series looks beyond its own period.
[<Sealed>]
type internal Site(panel: PanelSummaries, location: int) =

    /// Covariates other than rain and humidity that are used, at most.
    static let mostCovariates = 8

    let history = panel.History
    let calendar = history.Calendar
    let own = Summaries(calendar, history.Cases location)

    let moisture, others =
        Seq.toArray history.Covariates
        |> Array.partition (fun name -> name = CovariateNames.Rainfall || name = CovariateNames.Humidity)

    /// A covariate's standardised departures from its long mean: as they are, and without their season.
    let departures (name: string) =
        let values =
            match history.Covariate(name, location) with
            | rain when name = CovariateNames.Rainfall -> rain |> Array.map (max 0.0 >> sqrt)
            | other -> other

        let centred = Array.map2 (-) values (WeekSpans.mean calendar 156.0 values)
        let standardise = Running.standardise (WeekSpans.age calendar 260.0)

        let anomalies =
            Array.map2 (-) centred (panel.Cycles.Plain(values).Smoothed 0.0)
            |> Array.mapi (fun t value -> if t < int calendar.PeriodsPerYear then nan else value)

        standardise centred, standardise anomalies

    let lagged (values: float[]) =
        [| WeekSpans.mean calendar 3.0 values; WeekSpans.mean calendar 12.0 values |]

    /// The mean of the values that there are at each period, or 0.
    let average (all: float[][]) =
        Array.init history.Periods (fun t ->
            let mutable total = 0.0
            let mutable count = 0.0

            for one in all do
                if not (Double.IsNaN one[t]) then
                    total <- total + one[t]
                    count <- count + 1.0

            total / max 1.0 count)

    member _.Panel: PanelSummaries = panel

    member _.Location: int = location

    member _.Calendar: PeriodCalendar = calendar

    member _.Own: Summaries = own

    member val Volatilities: float[][] = own.Volatilities()

    /// The series' autocorrelations and faults.
    member val Habits: float[][] = Array.append (own.Autocorrelations()) (own.Faults())

    /// Rain and humidity as one index, then its anomaly, each over about 3 and 12 weeks. Zero without them.
    member val Wetness: float[][] =
        match moisture |> Array.map departures |> Array.unzip with
        | [||], _ -> Array.create 4 (Array.zeroCreate history.Periods)
        | wet, anomalies -> Array.append (lagged (average wet)) (lagged (average anomalies))

    /// The anomalies of the other covariates, each over about 3 and 12 weeks.
    member val Anomalies: Lazy<float[][]> =
        lazy
            (Array.truncate mostCovariates others
             |> Array.collect (departures >> snd >> lagged))

    /// How much faster the neighbours grow than the typical location; 0 without neighbours.
    member val NeighbourGrowth: Lazy<float[]> =
        lazy
            (let above =
                history.Neighbours location
                |> Array.map (fun neighbour ->
                    (history.Cases neighbour, panel.Typical.Logs)
                    ||> Array.map2 (fun count typical -> log (1.0 + count) - typical))
                |> average

             Array.map2 (-) (WeekSpans.mean calendar 1.5 above) (WeekSpans.mean calendar 6.0 above))
