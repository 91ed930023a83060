/// The rainfall-driven model run from any week of a history, and the choice of its lag and smoothing of rain.
module internal DengueEngine.Core.RainfallHindcasts

open System
open DengueEngine.Core.RainfallSir
open DengueEngine.Core.RainSeasons
open DengueEngine.Core.SeasonalFit

/// Vectors follow the mean rain of so many weeks, the latest of which lies a lag before. The paper's is 10 and 1.
type Response = { Lag: int; Weeks: int }

/// One location's history.
type Site =
    {
        Parameters: Parameters
        /// Its rain is left empty, as that depends on the response.
        Data: WeeklyData
        Series: Hindcasts.Series
        /// The counts as shares of the population, with gaps interpolated.
        Infected: float[]
        /// The infected share of the vectors that those counts leave.
        Vectors: float[]
        /// The recorded rain, from which seasons are found.
        Fallen: float[]
        /// A week's rain in millimetres, as known at an origin.
        Rain: int -> int -> float
        /// The first week that a fit may use.
        First: int
    }

/// Variants are compared up to this many weeks ahead, whatever the forecast's own horizon.
[<Literal>]
let ChoiceHorizon = 8

/// Neighbouring hindcasts are so alike that every third is enough to compare variants.
[<Literal>]
let private ChoiceStep = 3

[<Literal>]
let private SeasonsPerYear = 4

/// No hindcast starts before this week, by which the vectors of the assumed start have died.
[<Literal>]
let FirstOrigin = 26

let private rainOf (site: Site) (response: Response) (origin: int) (week: int) : float =
    let mutable total = 0.0

    for earlier in week - response.Lag - response.Weeks + 1 .. week - response.Lag do
        total <- total + max 0.0 (site.Rain origin earlier)

    MetresPerMillimetre * total / float response.Weeks

/// A history under one response of the vectors to rain.
type Variant =
    {
        Response: Response
        Weeks: WeeklyData
        /// They reach the horizon.
        Seasons: Season[]
    }

    member this.Ended: Season[] =
        this.Seasons
        |> Array.filter (fun season -> season.Last < this.Weeks.Cases.Length)

let variant (site: Site) (horizon: int) (response: Response) : Variant =
    let calendar, last = site.Data.Calendar, site.Data.Cases.Length - 1

    let turns =
        turningPoints (calendar.From(response.Lag + response.Weeks / 2)) site.Fallen

    { Response = response
      Weeks =
        { site.Data with
            Rain = Array.init (last + 1) (rainOf site response last) }
      Seasons = between calendar turns (max response.Lag site.First) (last + horizon) }

/// For each season, the median coefficient of the same season in the other years, or else of any other season.
/// Leaving its own out keeps a hindcast from knowing the counts that it is scored on.
let private pool (seasons: int) (coefficients: float[]) : float[] =
    let median (chosen: int -> bool) =
        coefficients
        |> Array.mapi (fun k value -> if chosen k then value else nan)
        |> Sample.quantile 0.5

    Array.init seasons (fun own ->
        [ (fun k -> k <> own && (k - own) % SeasonsPerYear = 0); (<>) own ]
        |> List.map median
        |> List.tryFind (Double.IsNaN >> not)
        |> Option.defaultValue coefficients[min own (coefficients.Length - 1)])

/// The expected counts after a week, given the coefficient of each ended season (NaN where it has none) and the
/// recovered share in each week. Hosts start at the level of the counts, and vectors where those counts leave them:
/// a fit's own state is a worse start, since one coefficient a season can leave it far from the counts.
let pathFrom
    (site: Site)
    (variant: Variant)
    (coefficients: float[])
    (recovered: int -> float)
    (horizon: int)
    : int -> float[] =
    let stepper = Stepper site.Parameters
    let pooled = pool variant.Seasons.Length coefficients

    let coefficientOf =
        Array.init (site.Infected.Length - 1 + horizon) (fun week ->
            pooled[variant.Seasons |> Array.findIndex (fun season -> season.Last > week)])

    fun origin ->
        let level = Double.ExpM1 site.Series.Levels[origin]

        let start =
            { fromCount site.Parameters site.Data origin level (recovered origin) with
                Vectors = site.Vectors[origin] }

        let step (state: State) (week: int) =
            let density = coefficientOf[week] * rainOf site variant.Response origin week
            let next = stepper.Week(density, state)
            next.Infected * site.Data.Population[origin], next

        Array.mapFold step start [| origin .. origin + horizon - 1 |] |> fst

/// The coefficient at which a season's new infections equal its recoveries and its rise: dI/dt summed over its weeks,
/// with everyone susceptible. It needs no sampling, so every variant can have it.
let private balancingCoefficient (site: Site) (weeks: WeeklyData) (season: Season) : float =
    let p = site.Parameters

    let summed (rate: int -> float) (series: float[]) =
        [| season.First .. season.Last - 1 |]
        |> Array.sumBy (fun week -> rate week * 0.5 * (series[week] + series[week + 1]))

    let rise = site.Infected[season.Last] - site.Infected[season.First]
    let infections = rise + summed (fun _ -> p.GammaH + p.MuH) site.Infected
    let exposure = summed (fun week -> p.BetaH * weeks.Rain[week]) site.Vectors

    if canFit weeks season && exposure > 0.0 then
        max 0.0 infections / exposure
    else
        nan

/// The response whose hindcasts come nearest to the counts.
let choose (site: Site) (responses: Response list) : Response =
    let origins =
        Hindcasts.origins FirstOrigin site.Series
        |> Array.filter (fun week -> week % ChoiceStep = 0)

    let loss (response: Response) =
        let tried = variant site ChoiceHorizon response
        let coefficients = tried.Ended |> Array.map (balancingCoefficient site tried.Weeks)

        if Array.forall Double.IsNaN coefficients then
            infinity
        else
            Hindcasts.run (pathFrom site tried coefficients (fun _ -> 0.0) ChoiceHorizon) origins
            |> Hindcasts.loss site.Series ChoiceHorizon

    match responses with
    | [ only ] -> only
    | _ -> List.minBy loss responses
