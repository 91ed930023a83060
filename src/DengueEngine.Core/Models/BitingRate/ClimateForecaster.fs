namespace DengueEngine.Core

open DengueEngine.Core.ClimateApproach

/// One of the approaches of Lu et al. 2024 in real time: it smooths, inverts and denoises the history alone.
[<Sealed>]
type internal ClimateForecaster(approach: Approach, options: Options) =
    inherit LocalForecaster()

    let isCoupled = approach.IsCoupled || approach.IsCoupledRegression

    static member Covariates: string[] =
        [| CovariateNames.Temperature
           CovariateNames.Humidity
           CovariateNames.Rainfall |]

    override _.Name = name approach

    override _.MinimumHistory calendar = max 24 (int calendar.PeriodsPerYear)

    override this.Check history =
        if isCoupled then
            Needs.weeks this.Name history

        Needs.covariates this.Name ClimateForecaster.Covariates history

    override _.PredictOne(history, future, random) =
        let cases = history.Cases 0

        let weatherGaps =
            ClimateForecaster.Covariates
            |> Array.map (fun covariate -> TimeSeries.countMissing (history.Covariate(covariate, 0)))

        if cases.Length - TimeSeries.countMissing cases < ClimateRegression.FewestPeriods then
            Flat.fallback "The location has too few counts" cases future.Horizon
        elif Array.contains history.Periods weatherGaps then
            Flat.fallback "The location has no temperature, humidity or rainfall at all" cases future.Horizon
        else
            let past = weatherOf history 0

            let weather: ClimateRegression.Weather =
                { Temperature = Array.append past.Temperature (future.Covariate(CovariateNames.Temperature, 0))
                  Humidity = Array.append past.Humidity (future.Covariate(CovariateNames.Humidity, 0))
                  Rainfall = Array.append past.Rainfall (future.Covariate(CovariateNames.Rainfall, 0)) }

            let width =
                if history.Calendar.IsMonthly then
                    1
                else
                    options.Coupling.Smoothing

            let coupling =
                CaseCoupling.inRealTime
                    { options.Coupling with
                        Smoothing = width }
                    history

            let prediction =
                forecast options Validated approach (TimeSeries.interpolate cases) coupling.Whole weather random

            prediction.Forecast.WithNotes
                [ if not isCoupled && TimeSeries.countMissing cases > 0 then
                      CaseCoupling.InterpolatedNote
                  if Array.sum weatherGaps > 0 then
                      "Missing weather in the history was taken as the mean for its time of year." ]
