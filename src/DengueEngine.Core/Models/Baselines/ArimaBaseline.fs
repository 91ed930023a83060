namespace DengueEngine.Core

open System

/// The statistical baseline: an automatic ARIMA on log(1 + cases), with two yearly harmonics and no drift.
[<Sealed>]
type internal ArimaForecaster(paths: int) =
    inherit LocalForecaster()

    /// The cap keeps a wild tail finite, and lies far above any real count.
    static let toCases (value: float) = Double.ExpM1(min value 25.0)

    override _.Name = "arima"

    override _.MinimumHistory calendar = int calendar.PeriodsPerYear

    override _.PredictOne(history, future, random) =
        let cases = history.Cases 0
        let season = TimeSeries.harmonics 2 history.Calendar

        match AutoArima.search false (Array.map Double.LogP1 cases) (season 0 history.Periods) with
        | None -> Flat.fallback "The counts are too few or never change" cases future.Horizon
        | Some fit ->
            let prediction =
                ArimaForecast.predict fit future.Horizon (season history.Periods future.Horizon)

            let quantiles =
                (prediction.Mean, ArimaForecast.standardErrors prediction)
                ||> Array.map2 (fun mean error ->
                    QuantileLevels.scores |> Array.map (fun z -> toCases (mean + z * error)))

            Array.init paths (fun _ -> ArimaForecast.sample prediction random |> Array.map toCases)
            |> (Forecast.FromQuantiles quantiles).WithPaths
