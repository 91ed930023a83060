namespace DengueEngine.Core

/// The baseline that expects what earlier years brought at the same time of year.
[<Sealed>]
type internal SeasonalForecaster() =
    inherit LocalForecaster()

    override _.Name = "seasonal"

    override _.MinimumHistory calendar = int calendar.PeriodsPerYear

    override _.PredictOne(history, future, _) =
        let cases = history.Cases 0
        let all = Sample.present cases

        let seasons =
            Array.init future.Horizon (fun ahead -> history.Periods + ahead)
            |> Climatology.sameSeason history.Calendar cases

        if all.Length = 0 then
            Flat.forecast cases future.Horizon
        else
            let forecast =
                seasons
                |> Array.map (fun counts ->
                    Sample.quantiles QuantileLevels.all (if counts.Length > 0 then counts else all))
                |> Forecast.FromQuantiles

            if seasons |> Array.exists Array.isEmpty then
                forecast.WithNote "A target's time of year has no count yet, so counts from all the year stand in."
            else
                forecast
