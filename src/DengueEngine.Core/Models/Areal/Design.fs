namespace DengueEngine.Core

open System

/// A term's values, standardised over the fitted rows.
type internal DesignColumn =
    { Term: Term
      Centre: float
      Spread: float
      Values: float[] }

/// The rows of a regression over locations and periods. Row = period * locations + location.
type internal Design =
    {
        /// The periods that are fitted.
        Window: Panel
        Columns: DesignColumn[]
        /// NaN where the count is missing.
        Cases: float[]
        /// log(population/100,000), or 0 without a population.
        LogExposure: float[]
        /// Terms that were left out, as they have no values or do not vary.
        Dropped: Term[]
        /// How gaps were filled. They hold no names or numbers.
        Notes: string[]
    }

    member this.Locations: int = this.Window.Locations.Count

    member this.Observations: int = this.Cases.Length - TimeSeries.countMissing this.Cases

module internal Design =

    /// Fills the gaps in series[location][period] with the mean of each location's sources in that period.
    let private borrow (sources: int -> int[]) (series: float[][]) : float[][] =
        series
        |> Array.mapi (fun location own ->
            if TimeSeries.countMissing own = 0 then
                own
            else
                let others = sources location

                own
                |> Array.mapi (fun t value ->
                    if Double.IsNaN value then
                        Sample.mean (others |> Array.map (fun k -> series[k][t]))
                    else
                        value))

    let private fromAnywhere (series: float[][]) : float[][] =
        series
        |> Array.map TimeSeries.interpolate
        |> borrow (fun _ -> Array.init series.Length id)

    let private everywhere (panel: Panel) (series: int -> float[]) : float[][] = Array.init panel.Locations.Count series

    /// A covariate as [location][period]. A gap takes the neighbours' mean, failing that a straight line through
    /// time, and failing that the mean of all locations.
    let covariate (panel: Panel) (name: string) : float[][] =
        everywhere panel (fun location -> panel.Covariate(name, location))
        |> borrow panel.Neighbours
        |> fromAnywhere

    /// The population in hundreds of thousands as [location][period], with gaps filled; 1 when there is none.
    let exposure (panel: Panel) : float[][] =
        everywhere panel panel.Population
        |> fromAnywhere
        |> Array.map (Array.map (fun people -> if Double.IsNaN people then 1.0 else people / 1e5))

    let hasPopulation (panel: Panel) : bool =
        everywhere panel panel.Population
        |> Array.exists (fun series -> TimeSeries.lastPresent series >= 0)

    /// The rows from the period first to the panel's end. Lags reach back before first, which leaves room for them.
    let build (panel: Panel) (terms: Term[]) (first: int) : Design =
        let window = panel.Slice(first, panel.Periods - first)
        let count = panel.Locations.Count

        let rows (lag: int) (series: float[][]) =
            Array.init (window.Periods * count) (fun row -> series[row % count][first - lag + row / count])

        let hasGaps (lag: int) (series: int -> float[]) =
            TimeSeries.countMissing (rows lag (everywhere panel series)) > 0

        let column (term: Term) =
            let values = rows term.Lag (covariate panel term.Covariate)
            let centre, spread = Sample.mean values, Sample.standardDeviation values

            { Term = term
              Centre = centre
              Spread = spread
              Values = values |> Array.map (fun value -> (value - centre) / spread) }

        let columns, dropped =
            terms
            |> Array.map column
            |> Array.partition (fun one -> one.Spread > 1e-12 * abs one.Centre)

        { Window = window
          Columns = columns
          Cases = rows 0 (everywhere panel panel.Cases)
          LogExposure = rows 0 (exposure panel) |> Array.map log
          Dropped = dropped |> Array.map _.Term
          Notes =
            [| if not (hasPopulation panel) then
                   "The data give no population, so the models describe counts rather than rates."
               elif hasGaps 0 panel.Population then
                   "Missing populations were interpolated, or took the mean of the other locations."
               if
                   columns
                   |> Array.exists (fun one -> hasGaps one.Term.Lag (fun k -> panel.Covariate(one.Term.Covariate, k)))
               then
                   "Missing covariate values took their neighbours' mean, or else were interpolated." |] }
