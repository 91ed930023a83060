/// The biting rates of a scenario that starts inside, or at the end of, the series that they were fitted to.
module internal DengueEngine.Core.FittedRates

open DengueEngine.Core.ClimateRegression

/// The fitted rate of each week from the first on, and after the series' end the mean rate for the time of year.
let over (calendar: PeriodCalendar) (rates: float[]) (first: int) (weeks: int) : float[] =
    let fitted, later =
        [| first .. first + weeks - 1 |] |> Array.partition (fun t -> t < rates.Length)

    Array.append (Array.map (Array.get rates) fitted) (Climatology.expected calendar rates later)

/// The weather of the same weeks. After the series' end, its last 52 weeks repeat.
let weatherOver (weather: Weather) (first: int) (weeks: int) : Weather =
    let pick (values: float[]) =
        [| for t in first .. first + weeks - 1 ->
               if t < values.Length then
                   values[t]
               else
                   values[values.Length - 52 + (t - values.Length) % 52] |]

    { Temperature = pick weather.Temperature
      Humidity = pick weather.Humidity
      Rainfall = pick weather.Rainfall }

/// The rates, moved by what the regression gains when each week is so many degrees warmer and millimetres wetter.
let shift (model: Model) (weather: Weather) (degrees: float) (millimetres: float) (rates: float[]) : float[] =
    let changed =
        { weather with
            Temperature = weather.Temperature |> Array.map ((+) degrees)
            Rainfall = weather.Rainfall |> Array.map ((+) millimetres >> max 0.0) }

    (rates, predict model changed, predict model weather)
    |||> Array.map3 (fun rate after before -> max 0.0 (rate + (after - before)))
