namespace DengueEngine.Core

/// The biting rate as a regression on the weather with ARIMA errors (Lu et al. 2025, section 2.3).
module internal ArimaxSiSir =

    /// The paper's covariates.
    let weather: string[] = [| CovariateNames.Rainfall; CovariateNames.Temperature |]

    /// Forecasts the rates that follow the given ones; None when they never change. Each regressor runs from the
    /// first rate's week through the forecast weeks.
    let predictRates
        (rates: float[])
        (regressors: float[][])
        (ahead: int)
        : (Arima.Fit * ArimaForecast.Prediction) option =
        let during (first: int) (count: int) =
            regressors |> Array.map (fun x -> Array.sub x first count)

        AutoArima.search true rates (during 0 rates.Length)
        |> Option.map (fun fit -> fit, ArimaForecast.predict fit ahead (during rates.Length ahead))

/// The Penang paper's coupled model in real time. A smoothing width of 1 inverts the raw counts.
[<Sealed>]
type internal ArimaxSiSirForecaster(smoothing: int, paths: int) =
    inherit LocalForecaster()

    override _.Name = "arimax-sisir"

    override _.MinimumHistory _ = 26

    override this.Check history = Needs.weeks this.Name history

    override _.PredictOne(history, future, random) =
        let cases = history.Cases 0

        let fallback () =
            Flat.fallback "The counts are too few or never change" cases future.Horizon

        // The origin week's rate is the first to be forecast, since it leads to the first target week.
        let regressors =
            ArimaxSiSir.weather
            |> Array.filter (fun name ->
                history.HasCovariate name
                && TimeSeries.lastPresent (history.Covariate(name, 0)) >= 0)
            |> Array.map (fun name -> Array.append (history.Covariate(name, 0)) (future.Covariate(name, 0)))

        if not (Sample.varies cases) then
            fallback ()
        else
            let coupling = CaseCoupling.fit smoothing history 0
            let filled = Array.map TimeSeries.interpolate regressors

            match ArimaxSiSir.predictRates coupling.Inversion.Rates filled future.Horizon with
            | None -> fallback ()
            | Some(_, prediction) ->
                let notes =
                    [ if regressors.Length < ArimaxSiSir.weather.Length then
                          "Rainfall or temperature is absent, so the biting rate is forecast without it."
                      if regressors |> Array.exists (fun x -> TimeSeries.countMissing x > 0) then
                          "Missing weather in the history was interpolated." ]

                let rates = Array.init paths (fun _ -> ArimaForecast.sample prediction random)

                CaseCoupling.forecast
                    { coupling with
                        Notes = coupling.Notes @ notes }
                    rates
                    random
