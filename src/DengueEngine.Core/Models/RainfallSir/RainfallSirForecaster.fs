namespace DengueEngine.Core

open System
open DengueEngine.Core.RainfallHindcasts

type internal RainfallOptions =
    {
        Sampling: SeasonPosterior.Options
        /// The lags to choose from, in weeks.
        Lags: int[]
        /// The lengths of the mean of rain to choose from, in weeks.
        RainWeeks: int[]
        /// Whether every week gets the history's mean rain: a control that keeps the seasons and drops the weather.
        ConstantRain: bool
        /// How many of the latest years are fitted.
        Years: int
        Hindcasts: Hindcasts.Options
    }

    /// The paper's own method: one week's rain at the given lag, and growth as the model gives it.
    member this.Plain(lag: int) : RainfallOptions =
        { this with
            Lags = [| lag |]
            RainWeeks = [| 1 |]
            Hindcasts = { this.Hindcasts with Shrink = false } }

    member this.WithConstantRain() : RainfallOptions = { this with ConstantRain = true }

/// The rainfall-driven model, with its response to rain, its seasons and their coefficients all from the history.
[<Sealed>]
type internal RainfallSirForecaster(options: RainfallOptions) =
    inherit LocalForecaster()

    let siteOf (history: Panel) (future: Future) : Site =
        let p = options.Sampling.Parameters
        let data = SeasonalFit.weeksOf history [||]
        let fallen = history.Covariate(CovariateNames.Rainfall, 0)
        let before = Array.max options.Lags + Array.max options.RainWeeks

        let rain =
            KnownCovariate(history, future, CovariateNames.Rainfall, before, ChoiceHorizon)

        let mean = Sample.mean fallen
        let infected = InfectedVectors.hostShares data.Cases data.Population

        { Parameters = p
          Data = data
          Series = Hindcasts.seriesOf (Array.last data.Population) data.Cases
          Infected = infected
          Vectors = InfectedVectors.fromBalance p infected
          Fallen = fallen
          Rain = fun origin week -> if options.ConstantRain then mean else rain.At(origin, week)
          First =
            history.Periods
            - 1
            - int (float options.Years * history.Calendar.PeriodsPerYear) }

    let responseOf (site: Site) : Response =
        choose
            site
            [ for lag in options.Lags do
                  for weeks in options.RainWeeks -> { Lag = lag; Weeks = weeks } ]

    let predict (history: Panel) (future: Future) (random: RandomStream) =
        let site = siteOf history future
        let chosen = variant site future.Horizon (responseOf site)

        let fits =
            SeasonalFit.all options.Sampling chosen.Weeks chosen.Ended random (Action ignore)

        let recovered (week: int) =
            match fits |> Array.tryFindBack (fun fit -> fit.Season.First <= week) with
            | Some fit -> fit.States[min week fit.Season.Last - fit.Season.First].Recovered
            | None -> 0.0

        let notes =
            [ if fits |> Array.exists (fun fit -> not fit.IsFitted) then
                  "Seasons with too few counts were bridged, not fitted."
              if TimeSeries.countMissing site.Fallen > 0 then
                  "Missing rain was replaced by its mean for the time of year."
              if Array.forall Double.IsNaN (history.Population 0) then
                  CaseCoupling.AssumedPopulationNote ]

        if fits |> Array.exists _.IsFitted then
            let coefficients =
                fits |> Array.map (fun fit -> if fit.IsFitted then fit.Coefficient else nan)

            let path = pathFrom site chosen coefficients recovered future.Horizon
            let hindcasts = Hindcasts.run path (Hindcasts.origins FirstOrigin site.Series)

            Hindcasts.forecast options.Hindcasts site.Series hindcasts (path (history.Periods - 1)) random
            |> Option.map _.WithNotes(notes)
        else
            None

    /// The level at the origin needs a count among this many of the latest weeks.
    static let recentWeeks = 3

    /// The lag and the mean of rain that a forecast from the end of this history takes. It must have some rain.
    member _.Response(history: Panel) : Response =
        responseOf (siteOf history (Future.FromClimatology(history, 1)))

    override _.Name = "rainfall-sir"

    override _.MinimumHistory _ = 104

    override this.Check history =
        Needs.weeks this.Name history
        Needs.covariates this.Name [ CovariateNames.Rainfall ] history

    override _.PredictOne(history, future, random) =
        let cases = history.Cases 0
        let rain = history.Covariate(CovariateNames.Rainfall, 0)

        let fallback (reason: string) =
            Flat.fallback reason cases future.Horizon

        if TimeSeries.lastPresent cases < cases.Length - recentWeeks then
            fallback "The latest weeks have no count"
        elif not (rain |> Array.exists (fun fallen -> fallen > 0.0)) then
            fallback "The location has no rain on record"
        else
            predict history future random
            |> Option.defaultWith (fun () -> fallback "No season has enough counts to fit")
