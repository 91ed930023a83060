/// Algorithm 1 of Chathurangika et al.: each season is fitted from the state in which the one before it ended.
module internal DengueEngine.Core.SeasonalFit

open System
open DengueEngine.Core.RainfallSir
open DengueEngine.Core.RainSeasons

/// One location's weeks. Only the cases have gaps.
type WeeklyData =
    {
        Calendar: PeriodCalendar
        Cases: float[]
        Population: float[]
        /// The lagged rain, in metres, that holds from each week to the next. It may run on after the cases.
        Rain: float[]
    }

type SeasonFit =
    {
        Season: Season
        /// Draws of the rainfall coefficient; none for a bridged season.
        Coefficients: float[]
        Variances: float[]
        /// The posterior mean, or the coefficient that bridges the season.
        Coefficient: float
        AcceptanceRate: float
        SumOfSquares: float
        /// The state in each week from First to Last, at that coefficient.
        States: State[]
    }

    member this.IsFitted: bool = this.Coefficients.Length > 0

/// The rain that fell so many weeks before each week, with its mean for the time of year where that is not known.
let laggedRain (lag: int) (calendar: PeriodCalendar) (rain: float[]) : float[] =
    Array.append (Array.create lag nan) rain
    |> Climatology.fillGaps (calendar.From -lag)
    |> Array.take rain.Length

/// The weeks of a panel's first location, given its lagged rain in millimetres.
let weeksOf (panel: Panel) (lagged: float[]) : WeeklyData =
    { Calendar = panel.Calendar
      Cases = panel.Cases 0
      Population =
        TimeSeries.interpolate (panel.Population 0)
        |> Array.map CaseCoupling.populationOrAssumed
      Rain = lagged |> Array.map (fun rain -> MetresPerMillimetre * max 0.0 rain) }

/// The observed infected share of the population from one week to another.
let observed (weeks: WeeklyData) (first: int) (last: int) : float[] =
    Array.map2 (/) weeks.Cases[first..last] weeks.Population[first..last]

/// A season with fewer counts after its first week is bridged, not fitted.
[<Literal>]
let FewestCounts = 3

let canFit (weeks: WeeklyData) (season: Season) : bool =
    (Sample.present weeks.Cases[season.First + 1 .. season.Last]).Length
    >= FewestCounts

/// No season starts from fewer cases than this: from none, the model could never rise again.
[<Literal>]
let FewestCases = 0.5

/// The state that starts afresh, in a week, from a count.
let fromCount (p: Parameters) (weeks: WeeklyData) (week: int) (count: float) (recovered: float) : State =
    balanced p (min 1.0 (max FewestCases count / weeks.Population[week])) recovered

/// The end of the season before, if that was fitted. Otherwise the season's first count, if it has one.
let private startOf (p: Parameters) (weeks: WeeklyData) (previous: SeasonFit option) (season: Season) =
    let carried = previous |> Option.map (fun fit -> Array.last fit.States)

    let follows =
        previous
        |> Option.exists (fun fit -> fit.IsFitted && fit.Season.Last = season.First)

    match carried, Array.tryHead (Sample.present weeks.Cases[season.First .. season.Last]) with
    | Some state, count when follows || count.IsNone ->
        { state with
            Infected = max state.Infected (min 1.0 (FewestCases / weeks.Population[season.First])) }
    | _, count ->
        let recovered = carried |> Option.fold (fun _ state -> state.Recovered) 0.0
        fromCount p weeks season.First (defaultArg count 0.0) recovered

/// A season's data, with the sample variance of its observations as the prior guess (section 3.1).
let problemOf (weeks: WeeklyData) (season: Season) (start: State) : SeasonPosterior.Problem =
    let shares = observed weeks (season.First + 1) season.Last

    { Start = start
      Rain = weeks.Rain[season.First .. season.Last - 1]
      Observed = shares
      PriorVariance = max (Sample.variance shares) ((FewestCases / weeks.Population[season.First]) ** 2.0) }

/// Fits the season that follows another, if there is one. A bridged season takes the coefficient that holds
/// infections level under its mean rain.
let next
    (options: SeasonPosterior.Options)
    (weeks: WeeklyData)
    (previous: SeasonFit option)
    (season: Season)
    (random: RandomStream)
    : SeasonFit =
    let problem =
        problemOf weeks season (startOf options.Parameters weeks previous season)

    let stepper = Stepper options.Parameters

    let bridge () =
        let level =
            threshold options.Parameters problem.Start.Recovered
            / Array.average problem.Rain

        let coefficient = min level options.MostCoefficient

        { Season = season
          Coefficients = [||]
          Variances = [||]
          Coefficient = coefficient
          AcceptanceRate = nan
          SumOfSquares = nan
          States = stepper.Run(coefficient, problem.Rain, problem.Start) }

    if not (canFit weeks season) then
        bridge ()
    else
        let chain = SeasonPosterior.sample options problem random
        let draws = chain.Draws 0
        let mean = Array.average draws

        { Season = season
          Coefficients = draws
          Variances = chain.Variances()
          Coefficient = mean
          AcceptanceRate = chain.AcceptanceRate
          SumOfSquares = SeasonPosterior.sumOfSquares stepper problem mean
          States = stepper.Run(mean, problem.Rain, problem.Start) }

/// Fits the seasons in order, and calls back after each.
let all
    (options: SeasonPosterior.Options)
    (weeks: WeeklyData)
    (seasons: Season[])
    (random: RandomStream)
    (progress: Action)
    : SeasonFit[] =
    let step (previous: SeasonFit option) (season: Season) =
        let fit =
            next options weeks previous season (random.Derive $"season from {season.First}")

        progress.Invoke()
        fit, Some fit

    Array.mapFold step None seasons |> fst

/// The season's states, from First to Last, under each of up to so many evenly spaced draws of its coefficient.
let trajectories (p: Parameters) (weeks: WeeklyData) (most: int) (fit: SeasonFit) : State[][] =
    let stepper = Stepper p
    let rain = weeks.Rain[fit.Season.First .. fit.Season.Last - 1]
    let count = min most fit.Coefficients.Length

    Array.init count (fun k ->
        stepper.Run(fit.Coefficients[k * (fit.Coefficients.Length / count)], rain, fit.States[0]))
