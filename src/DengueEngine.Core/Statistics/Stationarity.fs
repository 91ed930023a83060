/// Unit-root tests. Missing values are left out and the rest closed up.
module internal DengueEngine.Core.Stationarity

open MathNet.Numerics.Interpolation

type Adf =
    {
        Statistic: float
        Lags: int
        /// Held between 0.01 and 0.99, the ends of the table.
        PValue: float
    }

let private sampleSizes = [| 25.; 50.; 100.; 250.; 500.; 100000. |]
let private probabilities = [| 0.01; 0.025; 0.05; 0.1; 0.9; 0.95; 0.975; 0.99 |]

/// Dickey-Fuller percentiles with a constant and a trend (Fuller 1976), by probability and sample size.
let private percentiles =
    [| [| -4.38; -4.15; -4.04; -3.99; -3.98; -3.96 |]
       [| -3.95; -3.80; -3.73; -3.69; -3.68; -3.66 |]
       [| -3.60; -3.50; -3.45; -3.43; -3.42; -3.41 |]
       [| -3.24; -3.18; -3.15; -3.13; -3.13; -3.12 |]
       [| -1.14; -1.19; -1.22; -1.23; -1.24; -1.25 |]
       [| -0.80; -0.87; -0.90; -0.92; -0.93; -0.94 |]
       [| -0.50; -0.58; -0.62; -0.64; -0.65; -0.66 |]
       [| -0.15; -0.24; -0.28; -0.31; -0.32; -0.33 |] |]

let private interpolate (x: float[]) (at: float) (y: float[]) =
    LinearSpline.InterpolateSorted(x, y).Interpolate(System.Math.Clamp(at, x[0], Array.last x))

/// The p-value of a Dickey-Fuller statistic on a series of this length; NaN for a statistic that is NaN.
let adfProbability (length: int) (statistic: float) : float =
    if System.Double.IsNaN statistic then
        nan
    else
        let critical =
            percentiles |> Array.map (interpolate sampleSizes (float (length - 1)))

        interpolate critical statistic probabilities

/// The augmented Dickey-Fuller test with a constant and a trend, as R's tseries::adf.test. A small p says stationary.
/// A series that is constant or too short gives NaN.
let adf (series: float[]) : Adf =
    let y = Sample.present series
    let lags = int (float (max 0 (y.Length - 1)) ** (1.0 / 3.0))
    let change = TimeSeries.difference 1 y

    let columns =
        [| Array.create change.Length 1.0
           Array.init change.Length float
           y[.. change.Length - 1]
           yield! Array.init lags (fun lag -> TimeSeries.lag (lag + 1) change) |]

    let fit = LeastSquares.fitComplete columns change

    let statistic =
        if fit.DegreesOfFreedom > 0 then
            fit.Coefficients[2] / fit.StandardErrors[2]
        else
            nan

    { Statistic = statistic
      Lags = lags
      PValue = adfProbability y.Length statistic }

/// The lags of the KPSS test on a series of this length, as in R's forecast::ndiffs.
let kpssLags (length: int) : int = int (3.0 * sqrt (float length) / 13.0)

/// The p-value of a KPSS statistic, from the critical values of Kwiatkowski et al. (1992).
let kpssProbability (statistic: float) : float =
    if System.Double.IsNaN statistic then
        nan
    else
        interpolate [| 0.347; 0.463; 0.574; 0.739 |] statistic [| 0.1; 0.05; 0.025; 0.01 |]

/// The KPSS statistic for stationarity about a level.
let kpss (series: float[]) : float =
    let mean = Sample.mean series
    let e = Sample.present series |> Array.map (fun value -> value - mean)
    let n = float e.Length
    let lags = kpssLags e.Length
    let mutable longRun = 0.0

    for lag in 0..lags do
        let weight =
            if lag = 0 then
                1.0
            else
                2.0 * (1.0 - float lag / float (lags + 1))

        for t in lag .. e.Length - 1 do
            longRun <- longRun + weight * e[t] * e[t - lag]

    (Array.scan (+) 0.0 e |> Array.sumBy (fun total -> total * total))
    / (n * longRun)

/// How many differences, up to two, it takes until KPSS no longer rejects at 5%.
let differencesNeeded (series: float[]) : int =
    let y = Sample.present series

    let rejects (values: float[]) = kpssProbability (kpss values) < 0.05

    if not (rejects y) then 0
    elif not (rejects (TimeSeries.difference 1 y)) then 1
    else 2
