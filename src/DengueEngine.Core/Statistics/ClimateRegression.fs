/// The regression on temperature T, humidity H and their product, with its own coefficients for dry and for wet
/// periods (Lu et al. 2024, equations 12 and 13): y = (a0 + a1 T + a2 H + a3 T H) F + (A0 + A1 T + A2 H + A3 T H) M +
/// e.
module internal DengueEngine.Core.ClimateRegression

/// Unbroken series of equal length.
type Weather =
    { Temperature: float[]
      Humidity: float[]
      Rainfall: float[] }

type Regime =
    | Dry
    | Wet
    /// Every period, when there are too few of one kind for two regimes.
    | Pooled

type Model =
    {
        /// A period with at most this much rain is dry.
        DryThreshold: float
        /// Dry and Wet, or Pooled alone.
        Regimes: Regime[]
        /// Its coefficients are those of the four terms, for each regime in turn.
        Fit: LeastSquares.Fit
    }

/// A regime needs three periods for each of its coefficients.
[<Literal>]
let FewestPeriods = 12

let termNames: string[] =
    [| "intercept"; "temperature"; "humidity"; "temperature x humidity" |]

let private terms (temperature: float) (humidity: float) : float[] =
    [| 1.0; temperature; humidity; temperature * humidity |]

/// Whether a period with this much rain belongs to the regime.
let holds (dryThreshold: float) (regime: Regime) (rainfall: float) : bool =
    match regime with
    | Dry -> rainfall <= dryThreshold
    | Wet -> rainfall > dryThreshold
    | Pooled -> true

/// Fits the response to the weather's first periods.
let fit (dryThreshold: float) (weather: Weather) (response: float[]) : Model =
    let within (regime: Regime) (t: int) =
        holds dryThreshold regime weather.Rainfall[t]

    let dry = Array.init response.Length (within Dry) |> Array.filter id |> Array.length

    let regimes =
        if min dry (response.Length - dry) >= FewestPeriods then
            [| Dry; Wet |]
        else
            [| Pooled |]

    let row (t: int) =
        let values = terms weather.Temperature[t] weather.Humidity[t]

        regimes
        |> Array.collect (fun regime ->
            if within regime t then
                values
            else
                Array.zeroCreate values.Length)

    { DryThreshold = dryThreshold
      Regimes = regimes
      Fit = LeastSquares.fit (Array.init response.Length row |> Array.transpose) response }

/// The fitted surface of one of the model's regimes, given by its position.
let surface (model: Model) (regime: int) (temperature: float) (humidity: float) : float =
    terms temperature humidity
    |> Array.mapi (fun k term -> term * model.Fit.Coefficients[regime * termNames.Length + k])
    |> Array.sum

/// The fitted value in each period of the weather.
let predict (model: Model) (weather: Weather) : float[] =
    weather.Rainfall
    |> Array.mapi (fun t rainfall ->
        let regime =
            model.Regimes
            |> Array.findIndex (fun regime -> holds model.DryThreshold regime rainfall)

        surface model regime weather.Temperature[t] weather.Humidity[t])
