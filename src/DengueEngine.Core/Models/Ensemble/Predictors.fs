namespace DengueEngine.Core

open System

/// A column of the regressions, with how far the data may move its coefficient from the default. Slow columns get
/// less freedom: a few epidemics are all the evidence that a history has about them.
type internal Predictor =
    { Name: string
      Freedom: float
      Values: float[] }

/// What the regressions know about a location at each period, from that period and earlier ones alone.
module internal Predictors =

    /// Covariates other than rain and humidity that are used, at most.
    [<Literal>]
    let MostCovariates = 8

    let private column (freedom: float) (name: string) (values: float[]) =
        { Name = name
          Freedom = freedom
          Values = values |> Array.map (fun value -> if Double.IsFinite value then value else 0.0) }

    let private fast = column 1.5
    let private slow = column 1.0

    let private times (a: float[]) (b: float[]) : float[] = Array.map2 (*) a b

    let private minus (a: float[]) (b: float[]) : float[] = Array.map2 (-) a b

    /// From 0.5 at no cases to -0.5 at very many: small counts are noisy, so their changes mean less.
    let sparseness (level: float) : float =
        1.0 / sqrt (1.0 + Double.ExpM1 level / 4.0) - 0.5

    let private recent (panel: PanelSignals) (location: int) =
        let own = panel.Locations[location]
        let sparse = Array.map sparseness own.Level

        let noisy =
            own.Noise
            |> Array.map (fun size -> Math.Clamp(log (2.0 * size + 0.2), -1.0, 1.0))

        let ofCounts =
            WeekSpans.mean panel.Calendar 1.5 own.Counts |> Array.map Double.LogP1

        [| fast "jump" own.Jump
           fast "late_returns" (minus ofCounts own.Level)
           fast "growth" own.Growth
           fast "steady_growth" (own.Growth |> Array.map (fun change -> Math.Clamp(change, -0.3, 0.3)))
           slow "slow_growth" own.SlowGrowth
           fast "sparse_jump" (times sparse own.Jump)
           fast "sparse_growth" (times sparse own.Growth)
           fast "sparse_slow_growth" (times sparse own.SlowGrowth)
           fast "noisy_jump" (times noisy own.Jump)
           fast "noisy_growth" (times noisy own.Growth)
           fast "jump_elsewhere" (panel.JumpElsewhere location)
           fast "growth_elsewhere" (panel.GrowthElsewhere location)
           fast "neighbour_growth" (panel.NeighbourGrowth location) |]

    let private lasting (panel: PanelSignals) (location: int) =
        let calendar, own = panel.Calendar, panel.Locations[location]

        let logMean (weeks: float) =
            WeekSpans.mean calendar weeks own.Counts |> Array.map Double.LogP1

        let lastYear =
            Running.window (int calendar.PeriodsPerYear) own.Counts
            |> Array.map Double.LogP1

        [| slow "above_year" (minus (minus own.Level own.Season) own.YearMean)
           slow "above_usual" own.Excess
           slow "far_above_usual" (own.Excess |> Array.map (fun gap -> max 0.0 (gap - 1.0)))
           slow "outbreak_in_year" (minus lastYear own.YearMean)
           slow "depletion" (minus (logMean 78.0) (logMean 400.0))
           slow "above_usual_elsewhere" (panel.ExcessElsewhere location)
           slow "sparse" (Array.map sparseness own.Level)
           slow "constant" (Array.create own.Level.Length 0.3) |]

    /// A covariate's standardised departures from its long mean: as they are, and without their season.
    let private departures (panel: PanelSignals) (location: int) (name: string) =
        let calendar = panel.Calendar

        let values =
            match panel.History.Covariate(name, location) with
            | rain when name = CovariateNames.Rainfall -> rain |> Array.map (max 0.0 >> sqrt)
            | other -> other

        let centred = minus values (WeekSpans.mean calendar 156.0 values)
        let standardise = Running.standardise (WeekSpans.age calendar 260.0)

        let unusual =
            minus centred (panel.Cycles.Plain(values).Smoothed 0.0)
            |> Array.mapi (fun t value -> if t < int calendar.PeriodsPerYear then nan else value)

        standardise centred, standardise unusual

    let private weather (panel: PanelSignals) (location: int) =
        let history = panel.History

        let moisture, others =
            Seq.toArray history.Covariates
            |> Array.partition (fun name -> name = CovariateNames.Rainfall || name = CovariateNames.Humidity)

        let wet, unusuallyWet =
            moisture |> Array.map (departures panel location) |> Array.unzip

        let average (all: float[][]) =
            Array.init history.Periods (fun t -> (all |> Array.sumBy (fun one -> one[t])) / float all.Length)

        let lagged (freedom: float) (name: string) (values: float[]) =
            [| for weeks in [ 3; 12 ] ->
                   column freedom $"{name}_{weeks}" (WeekSpans.mean history.Calendar (float weeks) values) |]

        [| yield! lagged 1.0 "wet" (average wet)
           yield! lagged 1.0 "unusually_wet" (average unusuallyWet)
           for name in Array.truncate MostCovariates others do
               yield! lagged 0.3 $"covariate {name}" (snd (departures panel location name)) |]

    /// The columns that do not depend on the lead. Every location of a history has the same ones.
    let all (panel: PanelSignals) (location: int) : Predictor[] =
        Array.concat [ recent panel location; lasting panel location; weather panel location ]
