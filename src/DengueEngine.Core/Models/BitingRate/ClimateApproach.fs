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
    /// D without its network: a control that the paper lacks.
    | CoupledRegression

/// How networks are trained.
type Training =
    /// One network, for all its epochs on the whole series.
    | AsPublished
    /// The mean of several, stopped by held-out periods, which also shrink a forecast of residuals.
    | Validated

type Options =
    {
        Coupling: CaseCoupling.Options
        DryThreshold: float
        Wavelet: Wavelet.Filters
        /// The most levels of the wavelet transform. A short series gets fewer.
        Levels: int
        Lstm: Lstm.Options
        /// How many validated networks are averaged.
        Seeds: int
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
    | CoupledRegression -> "mlr-sisir"

/// One location's weather. A missing value is the mean for its time of year, and stays missing if all are.
let weatherOf (panel: Panel) (location: int) : Weather =
    let filled (covariate: string) =
        Climatology.fillGaps panel.Calendar (panel.Covariate(covariate, location))

    { Temperature = filled CovariateNames.Temperature
      Humidity = filled CovariateNames.Humidity
      Rainfall = filled CovariateNames.Rainfall }

let private network
    (options: Options)
    (training: Training)
    (series: float[])
    (covariates: float[][])
    (random: RandomStream)
    : Lstm.Network =
    let stream = random.Derive "weights"

    match training with
    | AsPublished -> Lstm.learn options.Lstm 0 series covariates stream
    | Validated -> LstmValidation.averaged options.Lstm options.Seeds series covariates stream

/// Continues a regression's denoised residuals for so many periods.
let private hybrid (options: Options) (training: Training) (model: Model) (steps: int) (random: RandomStream) : Stages =
    let decompose (series: float[]) =
        let levels = min options.Levels (Wavelet.deepestLevel options.Wavelet series.Length)
        Wavelet.decompose options.Wavelet levels series

    let parts = decompose model.Fit.Residuals
    let denoised = Wavelet.denoise parts
    let continuation = network options training denoised [||] random

    let weights =
        match training with
        | AsPublished -> Array.create steps 1.0
        | Validated -> LstmValidation.weights (decompose >> Wavelet.denoise >> continuation) model.Fit.Residuals steps

    { Model = model
      Parts = parts
      Denoised = denoised
      Continued = Array.map2 (*) weights (continuation denoised steps) }

/// The regression's forecast of so many periods after those that it was fitted to, plus any forecast of its residuals.
let private continued (model: Model) (weather: Weather) (steps: int) (stages: Stages option) : float[] =
    let explained = Array.sub (predict model weather) model.Fit.Residuals.Length steps

    stages
    |> Option.fold (fun sum found -> Array.map2 (+) sum found.Continued) explained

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

/// Approach D, given the forecast of the biting rate. A rate that is already known for the step out of the last state
/// is used as it is.
let private throughSiSir
    (options: Options)
    (coupling: CaseCoupling.Coupling)
    (ahead: float[])
    (random: RandomStream)
    : Prediction =
    let rates, states = coupling.Inversion.Rates, coupling.Inversion.States
    let known = rates[states.Length - 1 ..]

    let project =
        Array.append known
        >> Array.take ahead.Length
        >> BitingRate.project coupling.Parameters (Array.last states)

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

    { Point = point
      Forecast = (Forecast.FromPaths counts).WithNotes coupling.Notes
      Stages = None }

/// Forecasts the periods after the counts, which are the coupling's before smoothing. The weather runs over both.
let forecast
    (options: Options)
    (training: Training)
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

    let regressing (response: float[]) (withNetwork: bool) (finish: Model -> float[] -> Prediction) =
        let model = fit options.DryThreshold weather response

        let stages =
            if withNetwork then
                Some(hybrid options training model horizon random)
            else
                None

        let prediction = finish model (continued model weather horizon stages)

        { prediction with
            Forecast = noteRegimes model prediction.Forecast
            Stages = stages }

    match approach with
    | Regression ->
        regressing coupling.Smoothed false (fun model point ->
            let fitted = (predict model weather)[.. counts.Length - 1]
            let residuals = Array.map2 (-) (roots counts) (roots fitted)

            ErrorPaths.fromResiduals residuals (roots point) options.Paths random
            |> fromRoots point)
    | Network ->
        let covariates = [| weather.Temperature; weather.Humidity; weather.Rainfall |]
        continuing (network options training coupling.Smoothed covariates random coupling.Smoothed horizon)
    | Hybrid -> regressing coupling.Smoothed true (fun _ point -> continuing point)
    | Coupled
    | CoupledRegression ->
        regressing coupling.Inversion.Rates approach.IsCoupled (fun _ rates ->
            throughSiSir options coupling rates random)
