/// Forecasts with the rainfall coefficients of the same season in past years (Chathurangika et al., section 4).
module internal DengueEngine.Core.PooledSeasons

open System
open DengueEngine.Core.RainfallSir
open DengueEngine.Core.RainSeasons
open DengueEngine.Core.SeasonalFit

/// What a forecast knows at its origin.
type Known =
    {
        /// The rain must reach the horizon. Nothing else after the origin is read.
        Weeks: WeeklyData
        /// The seasons, which must reach the horizon too.
        Seasons: Season[]
        /// Only the fitted seasons that had ended by the origin are used.
        Fits: SeasonFit[]
        Origin: int
        Horizon: int
    }

let private usable (known: Known) =
    known.Fits
    |> Array.filter (fun fit -> fit.IsFitted && fit.Season.Last <= known.Origin)

/// Whether any season had been fitted by the origin.
let canForecast (known: Known) : bool = (usable known).Length > 0

/// A season's fit in each past year, the latest first. A year without one takes the other years' in turn,
/// and a season that was never fitted takes any season's.
let private pool (known: Known) (years: int) (season: Season) : SeasonFit[] =
    let past = usable known

    let same =
        Array.init years (fun back ->
            past
            |> Array.tryFind (fun fit -> isSame known.Weeks.Calendar (back + 1) season fit.Season))

    let found = Array.choose id same
    let spare = if found.Length > 0 then found else past
    same |> Array.mapi (fun back fit -> defaultArg fit spare[back % spare.Length])

/// Paths of the expected count, paths[draw][horizon - 1], one from each starting state. A path takes its seasons'
/// coefficients from one past year: in a fit, a season that overshoots is followed by one that makes up for it,
/// and mixing years would break those pairs.
let paths (p: Parameters) (known: Known) (starts: State[]) (random: RandomStream) : float[][] =
    let weeks, origin = known.Weeks, known.Origin
    let stepper = Stepper p
    let span = float (origin - (usable known).[0].Season.First)
    let years = max 1 (int (round (span / weeks.Calendar.PeriodsPerYear)))

    let seasonOf =
        Array.init known.Horizon (fun ahead ->
            known.Seasons |> Array.findIndex (fun season -> season.Last > origin + ahead))

    let pools =
        known.Seasons[seasonOf[0] .. Array.last seasonOf]
        |> Array.map (pool known years)

    let path (draw: int) (start: State) =
        let coefficients =
            pools
            |> Array.map (fun fits -> Array.randomChoiceWith random fits[draw % years].Coefficients)

        let step (state: State) (ahead: int) =
            let coefficient = coefficients[seasonOf[ahead] - seasonOf[0]]
            let next = stepper.Week(coefficient * weeks.Rain[origin + ahead], state)
            next.Infected * weeks.Population[origin], next

        Array.mapFold step start [| 0 .. known.Horizon - 1 |] |> fst

    Array.mapi path starts

/// The paper's forecast: from the count recorded at the origin, which ends a season, and with no uncertainty
/// but the coefficients'.
let asPublished (p: Parameters) (known: Known) (count: int) (random: RandomStream) : Forecast =
    let origin = known.Origin
    let ended = known.Fits |> Array.find (fun fit -> fit.Season.Last = origin)

    let start =
        fromCount p known.Weeks origin known.Weeks.Cases[origin] (Array.last ended.States).Recovered

    Forecast.FromPaths(paths p known (Array.create count start) random)
