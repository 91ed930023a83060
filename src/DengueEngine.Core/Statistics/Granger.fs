/// Granger's test of whether one series' past helps to predict another (Lu et al. 2025, equation 1).
module internal DengueEngine.Core.Granger

open MathNet.Numerics.Distributions

type Test = { Order: int; F: float; PValue: float }

let private lags (order: int) (series: float[]) =
    Array.init order (fun lag -> TimeSeries.lag (lag + 1) series)

/// The effect, made missing wherever one of so many lags of either series is, so that fits share their rows.
let private comparable (order: int) (cause: float[]) (effect: float[]) =
    Array.append (lags order cause) (lags order effect)
    |> Array.fold (Array.map2 (fun value lagged -> value + 0.0 * lagged)) effect

let private regress (order: int) (predictors: float[] list) (response: float[]) =
    LeastSquares.fitComplete
        [| Array.create response.Length 1.0
           for series in predictors do
               yield! lags order series |]
        response

/// The F test at a lag order, as R's lmtest::grangertest. Rows with a missing value are left out.
/// A constant cause, or too short a series, gives NaN.
let test (order: int) (cause: float[]) (effect: float[]) : Test =
    let response = comparable order cause effect
    let own = regress order [ effect ] response
    let both = regress order [ effect; cause ] response
    let added = float (both.Rank - own.Rank)
    let left = float both.DegreesOfFreedom
    let f = (own.ResidualSumOfSquares / both.ResidualSumOfSquares - 1.0) * left / added

    if added > 0.0 && left > 0.0 && System.Double.IsFinite f then
        { Order = order
          F = f
          PValue = Beta.CDF(left / 2.0, added / 2.0, left / (left + added * max 0.0 f)) }
    else
        { Order = order; F = nan; PValue = nan }

/// The order, from 1 to the longest, whose full regression has the least AIC on the rows that all orders share.
let orderByAic (longest: int) (cause: float[]) (effect: float[]) : int =
    let response = comparable longest cause effect

    [ 1..longest ]
    |> List.minBy (fun order ->
        let fit = regress order [ effect; cause ] response
        float fit.Residuals.Length * log fit.ResidualSumOfSquares + 2.0 * float fit.Rank)
