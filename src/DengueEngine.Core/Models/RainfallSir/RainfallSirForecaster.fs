namespace DengueEngine.Core

open System
open DengueEngine.Core.RainfallSir
open DengueEngine.Core.SeasonalFit

/// What the forecaster adds to the paper's forecast: a start at the level of the latest counts, and count noise.
module internal RainfallForecast =

    /// The level at the origin is judged from this many weeks.
    [<Literal>]
    let RecentWeeks = 3

    /// The infected vectors are those that this many weeks of counts leave. Few from before then still live.
    [<Literal>]
    let private VectorWeeks = 26

    /// Each count of the fitted seasons, with its fitted value.
    let private pairs (weeks: WeeklyData) (fits: SeasonFit[]) =
        [| for fit in Array.filter (fun (fit: SeasonFit) -> fit.IsFitted) fits do
               for week in fit.Season.First + 1 .. fit.Season.Last do
                   if not (Double.IsNaN weeks.Cases[week]) then
                       weeks.Cases[week], fit.States[week - fit.Season.First].Infected * weeks.Population[week] |]

    let private scaled (state: State) (factor: float) =
        let infected = min 1.0 (factor * state.Infected)

        { Infected = infected
          Recovered = min state.Recovered (1.0 - infected)
          Vectors = min 1.0 (factor * state.Vectors) }

    /// The state at the origin: hosts at the given count, and the vectors that the reported cases have infected.
    /// The fit's own state is a worse start, since one coefficient a season can leave it far from the counts.
    let private latest (p: Parameters) (known: PooledSeasons.Known) (count: float) =
        let weeks, origin = known.Weeks, known.Origin
        let stepper = Stepper p
        let recovered = (Array.last (Array.last known.Fits).States).Recovered

        let reported =
            TimeSeries.interpolate weeks.Cases[origin - VectorWeeks .. origin]
            |> Array.map (fun cases -> fromCount p weeks origin cases recovered)

        let follow (vectors: float) (state: State) =
            stepper.Week(threshold p 0.0, { state with Vectors = vectors }).Vectors

        { fromCount p weeks origin count recovered with
            Vectors = Array.fold follow reported[0].Vectors reported[.. VectorWeeks - 1] }

    /// Each path starts from the latest state, times a gamma factor that is as uncertain as the latest counts are.
    let forecast (p: Parameters) (known: PooledSeasons.Known) (paths: int) (random: RandomStream) : Forecast =
        let excess = NegativeBinomial.overdispersion (pairs known.Weeks known.Fits)

        let recent =
            Sample.present known.Weeks.Cases[known.Origin + 1 - RecentWeeks .. known.Origin]

        let shape =
            1.0 / (1.0 / (Array.sum recent + FewestCases) + excess / float recent.Length)

        let state = latest p known (Array.average recent)

        let starts =
            Array.init paths (fun _ -> scaled state (random.NextGamma(shape, shape)))

        PooledSeasons.paths p known starts random
        |> Array.map (Array.map (fun mean -> random.NextNegativeBinomial(mean, 1.0 / excess)))
        |> Forecast.FromPaths

/// The rainfall-driven model, with its seasons, fits and pooled coefficients from the latest years of the history.
[<Sealed>]
type internal RainfallSirForecaster(options: SeasonPosterior.Options, lag: int, years: int, paths: int) =
    inherit LocalForecaster()

    let predict (history: Panel) (future: Future) (random: RandomStream) =
        let calendar, origin = history.Calendar, history.Periods - 1
        let fallen = history.Covariate(CovariateNames.Rainfall, 0)
        let rain = Array.append fallen (future.Covariate(CovariateNames.Rainfall, 0))
        let weeks = weeksOf history (laggedRain lag calendar rain)
        let turns = RainSeasons.turningPoints (calendar.From lag) fallen
        let first = max lag (origin - int (float years * calendar.PeriodsPerYear))
        let seasons = RainSeasons.between calendar turns first (origin + future.Horizon)

        let ended = seasons |> Array.filter (fun season -> season.Last <= origin)

        let known: PooledSeasons.Known =
            { Weeks = weeks
              Seasons = seasons
              Fits = all options weeks ended random (Action ignore)
              Origin = origin
              Horizon = future.Horizon }

        if PooledSeasons.canForecast known then
            let notes =
                [ if known.Fits |> Array.exists (fun fit -> not fit.IsFitted) then
                      "Seasons with too few counts were bridged, not fitted."
                  if TimeSeries.countMissing fallen > 0 then
                      "Missing rain was replaced by its mean for the time of year."
                  if Array.forall Double.IsNaN (history.Population 0) then
                      CaseCoupling.AssumedPopulationNote ]

            (RainfallForecast.forecast options.Parameters known paths random).WithNotes notes
        else
            Flat.fallback "No season has enough counts to fit" weeks.Cases future.Horizon

    override _.Name = "rainfall-sir"

    override _.MinimumHistory _ = 104

    override this.Check history =
        Needs.weeks this.Name history
        Needs.covariates this.Name [ CovariateNames.Rainfall ] history

    override _.PredictOne(history, future, random) =
        let cases = history.Cases 0
        let rain = history.Covariate(CovariateNames.Rainfall, 0)

        if TimeSeries.lastPresent cases < cases.Length - RainfallForecast.RecentWeeks then
            Flat.fallback "The latest weeks have no count" cases future.Horizon
        elif not (rain |> Array.exists (fun fallen -> fallen > 0.0)) then
            Flat.fallback "The location has no rain on record" cases future.Horizon
        else
            predict history future random
