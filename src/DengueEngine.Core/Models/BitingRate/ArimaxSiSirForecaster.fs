namespace DengueEngine.Core

open DengueEngine.Core.ArimaxSiSir

/// The Penang paper's coupled model in real time.
[<Sealed>]
type internal ArimaxSiSirForecaster(options: Options) =
    inherit LocalForecaster()

    let predict (history: Panel) (future: Future) (random: RandomStream) =
        let coupling = CaseCoupling.inRealTime options.Coupling history
        let series = Hindcasts.seriesOf coupling.Whole.Parameters.Humans (history.Cases 0)
        let origins = Hindcasts.origins (firstOrigin options) series
        let used, absent = terms options |> Array.partition (hasValues history)

        let hasGaps (term: Term) =
            TimeSeries.countMissing (history.Covariate(term.Covariate, 0)) > 0

        let notes =
            [ yield! coupling.Whole.Notes
              if absent.Length > 0 then
                  "A covariate is absent, so the biting rate is forecast without it."
              if Array.exists hasGaps used then
                  "Missing weather in the history was taken as the mean for its time of year." ]

        fit (regressors options history future) coupling.Whole.Inversion.Rates
        |> Option.filter (fun _ -> origins.Length > 0)
        |> Option.bind (fun model ->
            let path = pathFrom model coupling future.Horizon
            let hindcasts = Hindcasts.run path origins
            Hindcasts.forecast options.Hindcasts series hindcasts (path (history.Periods - 1)) random)
        |> Option.map _.WithNotes(notes)

    /// Equation 5 as a forecast from the end of this history fits it; None when the counts never change.
    member _.Equation(history: Panel) : Model option =
        if Sample.varies (history.Cases 0) then
            (CaseCoupling.inRealTime options.Coupling history).Whole.Inversion.Rates
            |> fit (regressors options history (Future.FromClimatology(history, 1)))
        else
            None

    override _.Name = "arimax-sisir"

    override _.MinimumHistory _ = 26

    override this.Check history =
        Needs.weeks this.Name history
        Needs.covariates this.Name (defaultArg options.Covariates [||] |> Array.map _.Covariate) history

    override _.PredictOne(history, future, random) =
        let cases = history.Cases 0

        (if Sample.varies cases then
             predict history future random
         else
             None)
        |> Option.defaultWith (fun () -> Flat.fallback "The counts are too few or never change" cases future.Horizon)
