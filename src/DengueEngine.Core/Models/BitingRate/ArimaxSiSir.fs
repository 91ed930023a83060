/// The biting rate as a regression with ARIMA errors (Lu et al. 2025, section 2.3 and equation 5).
module internal DengueEngine.Core.ArimaxSiSir

/// The paper's covariates, which it takes without a lag.
let weather: string[] = [| CovariateNames.Rainfall; CovariateNames.Temperature |]

type Options =
    {
        Coupling: CaseCoupling.Options
        /// None stands for those of the paper's covariates that the data have.
        Covariates: Term[] option
        /// Pairs of yearly sines and cosines among the regressors.
        Harmonics: int
        Hindcasts: Hindcasts.Options
    }

/// The paper's own method: no harmonics, and growth as the model gives it.
let plain (options: Options) : Options =
    { options with
        Harmonics = 0
        Hindcasts =
            { options.Hindcasts with
                Shrink = false } }

let unsmoothed (options: Options) : Options = { options with Coupling.Smoothing = 1 }

let withoutCovariates (options: Options) : Options = { options with Covariates = Some [||] }

/// A yearly cycle is fitted only to a history of so many weeks.
[<Literal>]
let WeeksForHarmonics = 104

/// A regressor's value in a week, as known at an origin.
type Regressor =
    { Name: string
      At: int -> int -> float }

type Model =
    { Fit: Arima.Fit
      Regressors: Regressor[] }

/// The covariates that are asked for, whether or not a location has values of them.
let terms (options: Options) : Term[] =
    options.Covariates
    |> Option.defaultValue (weather |> Array.map (fun name -> { Covariate = name; Lag = 0 }))

let hasValues (history: Panel) (term: Term) : bool =
    history.HasCovariate term.Covariate
    && TimeSeries.lastPresent (history.Covariate(term.Covariate, 0)) >= 0

/// The regressors of a history's one location, over its weeks and the future's.
let regressors (options: Options) (history: Panel) (future: Future) : Regressor[] =
    let harmonics =
        if history.Periods >= WeeksForHarmonics then
            options.Harmonics
        else
            0

    let lagged (term: Term) =
        let known = KnownCovariate(history, future, term.Covariate, term.Lag, 0)

        { Name = term.Name
          At = fun origin week -> known.At(origin, week - term.Lag) }

    let wave (index: int) (values: float[]) =
        { Name = (if index % 2 = 0 then "sin" else "cos") + string<int> (index / 2 + 1)
          At = fun _ week -> values[week] }

    TimeSeries.harmonics harmonics history.Calendar 0 (history.Periods + future.Horizon)
    |> Array.mapi wave
    |> Array.append (terms options |> Array.filter (hasValues history) |> Array.map lagged)

let private columns (regressors: Regressor[]) (origin: int) (first: int) (count: int) : float[][] =
    regressors
    |> Array.map (fun regressor -> Array.init count (fun k -> regressor.At origin (first + k)))

/// Searches for the best order; None when the rates never change.
let fit (regressors: Regressor[]) (rates: float[]) : Model option =
    AutoArima.search true rates (columns regressors rates.Length 0 rates.Length)
    |> Option.map (fun best -> { Fit = best; Regressors = regressors })

/// Equation 5's coefficients by name: the constant, the regressors', then the errors' phi and theta.
let coefficients (model: Model) : (string * float)[] =
    let order = model.Fit.Order

    let numbered (prefix: string) =
        Array.mapi (fun k (value: float) -> $"{prefix}{k + 1}", value)

    let names =
        [| if order.Constant then
               if order.D = 0 then "intercept" else "drift"
           yield! model.Regressors |> Array.map _.Name |]

    Array.concat
        [ Array.zip names model.Fit.Beta
          numbered "ar" (Arima.ar model.Fit)
          numbered "ma" (Arima.ma model.Fit) ]

/// The expected rates of so many weeks after those that were fitted, under the latest values of the regressors.
let nextRates (model: Model) (weeks: int) : float[] =
    let ahead = columns model.Regressors System.Int32.MaxValue model.Fit.Periods weeks
    (ArimaForecast.predict model.Fit weeks ahead).Mean

/// The regression's part of the rate over a run of weeks, as known at an origin.
let private regression (model: Model) (origin: int) (first: int) (count: int) : float[] =
    let design =
        Arima.design model.Fit.Order first count (columns model.Regressors origin first count)

    Array.init count (LeastSquares.predict model.Fit.Beta design)

/// Runs the errors' ARIMA recursion in place from a position to the end. Errors before the given one are known and
/// give their innovations; the others are forecast.
let private recurse (fit: Arima.Fit) (first: int) (unknown: int) (errors: float[]) (innovations: float[]) : unit =
    let ar, ma = fit.State.Ar, Arima.ma fit

    for t in first .. errors.Length - 1 do
        let mutable expected = 0.0

        for lag in 1 .. min t ar.Length do
            expected <- expected + ar[lag - 1] * errors[t - lag]

        for lag in 1 .. min t ma.Length do
            expected <- expected + ma[lag - 1] * innovations[t - lag]

        if t < unknown then
            innovations[t] <- errors[t] - expected
        else
            errors[t] <- expected

/// The weeks of errors that the recursion can reach back to: five lags and two differences.
[<Literal>]
let private Memory = 7

/// The first week from which a path can start.
let firstOrigin (options: Options) : int = Memory + options.Coupling.Smoothing

/// The expected counts after any week of the history, at the fitted coefficients. The weeks whose smoothing reached
/// past that origin are smoothed and inverted again without what followed, as a forecast from there would have been.
let pathFrom (model: Model) (coupling: CaseCoupling.RealTime) (horizon: int) : int -> float[] =
    let rates = coupling.Whole.Inversion.Rates
    let errors = Array.map2 (-) rates (regression model rates.Length 0 rates.Length)
    let innovations = Array.zeroCreate rates.Length
    recurse model.Fit (model.Fit.Order.P + model.Fit.Order.D) rates.Length errors innovations

    fun origin ->
        let revised = coupling.Ending origin
        let first = origin - revised.Rates.Length
        let explained = regression model origin first (revised.Rates.Length + horizon)
        let unknown = Memory + revised.Rates.Length

        let local =
            Array.concat
                [ errors[first - Memory .. first - 1]
                  Array.map2 (-) revised.Rates explained[.. revised.Rates.Length - 1]
                  Array.zeroCreate horizon ]

        Array.append innovations[first - Memory .. first - 1] (Array.zeroCreate explained.Length)
        |> recurse model.Fit Memory unknown local

        Array.map2 (+) local[unknown..] explained[revised.Rates.Length ..]
        |> BitingRate.project coupling.Whole.Parameters (Array.last revised.States)
