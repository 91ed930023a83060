/// The four approaches of Lu et al. 2024 (section 3.4), on series that are already smoothed and unbroken.
module internal DengueEngine.Core.ClimateApproach

open DengueEngine.Core.ClimateRegression

type Approach =
    /// A: the regression of cases on the weather.
    | Regression
    /// B: a network that reads cases and the weather.
    | Network
    /// C: the regression of cases, and a network for its denoised residuals.
    | Hybrid
    /// D: as C for the biting rate, which then drives the SI-SIR model.
    | Coupled

type Options =
    {
        /// The width of the centred moving average of weekly counts.
        Smoothing: int
        DryThreshold: float
        Wavelet: Wavelet.Filters
        /// The most levels of the wavelet transform. A short series gets fewer.
        Levels: int
        Lstm: Lstm.Options
        Paths: int
    }

/// The steps of the regression with a network for its residuals.
type Stages =
    {
        Model: Model
        /// The decomposition of the regression's residuals.
        Parts: Wavelet.Decomposition
        Denoised: float[]
        /// The network's continuation of the denoised residuals.
        Continued: float[]
    }

type Prediction =
    {
        /// The paper's forecast, a single path with no noise.
        Point: float[]
        Forecast: Forecast
        /// For approaches C and D.
        Stages: Stages option
    }

let name (approach: Approach) : string =
    match approach with
    | Regression -> "mlr"
    | Network -> "lstm"
    | Hybrid -> "mlr-lstm"
    | Coupled -> "mlr-lstm-sisir"

/// One location's weather. A missing value is the mean for its time of year, and stays missing if all are.
let weatherOf (panel: Panel) (location: int) : Weather =
    let filled (covariate: string) =
        Climatology.fillGaps panel.Calendar (panel.Covariate(covariate, location))

    { Temperature = filled CovariateNames.Temperature
      Humidity = filled CovariateNames.Humidity
      Rainfall = filled CovariateNames.Rainfall }

/// The stages, and the response's forecast for the given number of periods after it.
let private hybrid
    (options: Options)
    (weather: Weather)
    (response: float[])
    (steps: int)
    (random: RandomStream)
    : Stages * float[] =
    let model = fit options.DryThreshold weather response

    let levels =
        min options.Levels (Wavelet.deepestLevel options.Wavelet response.Length)

    let parts = Wavelet.decompose options.Wavelet levels model.Fit.Residuals
    let denoised = Wavelet.denoise parts
    let continued = Lstm.forecast options.Lstm denoised [||] steps random

    { Model = model
      Parts = parts
      Denoised = denoised
      Continued = continued },
    Array.map2 (+) (Array.sub (predict model weather) response.Length steps) continued

let private noteRegimes (model: Model) (forecast: Forecast) : Forecast =
    if model.Regimes.Length = 1 then
        forecast.WithNote "There are too few dry or too few wet periods for two regimes, so one regression serves both."
    else
        forecast

let private roots: float[] -> float[] = Array.map (max 0.0 >> sqrt)

/// Errors of counts are drawn on the square-root scale, where they depend less on the level.
let private fromRoots (point: float[]) (paths: float[][]) : Prediction =
    { Point = Array.map (max 0.0) point
      Forecast =
        paths
        |> Array.map (Array.map (fun root -> root * abs root))
        |> Forecast.FromPaths
      Stages = None }

let private withStages (stages: Stages) (prediction: Prediction) : Prediction =
    { prediction with
        Forecast = noteRegimes stages.Model prediction.Forecast
        Stages = Some stages }

/// Approach D. A rate that is already known for the step out of the last state is used as it is.
let private throughSiSir
    (options: Options)
    (coupling: CaseCoupling.Coupling)
    (weather: Weather)
    (horizon: int)
    (random: RandomStream)
    : Prediction =
    let rates, states = coupling.Inversion.Rates, coupling.Inversion.States
    let known = rates[states.Length - 1 ..]

    let project =
        Array.append known
        >> Array.take horizon
        >> BitingRate.project coupling.Parameters (Array.last states)

    let stages, ahead = hybrid options weather rates horizon (random.Derive "weights")
    let point = project ahead

    let paths =
        ErrorPaths.fromAutoregression rates ahead options.Paths random
        |> Array.map project

    // Growth compounds, so noise in the rate drags the median down over the months. This puts it back on the point.
    let scales =
        Array.transpose paths
        |> Array.map2 (fun centre draws -> centre / Sample.quantile 0.5 draws) point

    let counts =
        paths
        |> Array.map (Array.map2 (fun scale mean -> random.NextNegativeBinomial(scale * mean, coupling.Size)) scales)

    withStages
        stages
        { Point = point
          Forecast = (Forecast.FromPaths counts).WithNotes coupling.Notes
          Stages = None }

/// Forecasts the periods after the counts, which are the coupling's before smoothing. The weather runs over both.
let forecast
    (options: Options)
    (approach: Approach)
    (counts: float[])
    (coupling: CaseCoupling.Coupling)
    (weather: Weather)
    (random: RandomStream)
    : Prediction =
    let horizon = weather.Rainfall.Length - counts.Length

    let continuing (point: float[]) =
        ErrorPaths.fromAutoregression (roots counts) (roots point) options.Paths random
        |> fromRoots point

    match approach with
    | Regression ->
        let model = fit options.DryThreshold weather coupling.Smoothed
        let fitted, point = predict model weather |> Array.splitAt counts.Length
        let residuals = Array.map2 (-) (roots counts) (roots fitted)

        let prediction =
            ErrorPaths.fromResiduals residuals (roots point) options.Paths random
            |> fromRoots point

        { prediction with
            Forecast = noteRegimes model prediction.Forecast }
    | Network ->
        let covariates = [| weather.Temperature; weather.Humidity; weather.Rainfall |]
        continuing (Lstm.forecast options.Lstm coupling.Smoothed covariates horizon (random.Derive "weights"))
    | Hybrid ->
        let stages, point =
            hybrid options weather coupling.Smoothed horizon (random.Derive "weights")

        withStages stages (continuing point)
    | Coupled -> throughSiSir options coupling weather horizon random
