module DengueEngine.Core.Tests.TimeSeriesModelTests

open Xunit
open DengueEngine.Core

let private r = reference "time-series"
let private past = items r?past |> Array.map numbers
let private future = items r?future |> Array.map numbers

let private orderOf case constant : Arima.Order =
    let order = numbers case?order |> Array.map int

    { P = order[0]
      D = order[1]
      Q = order[2]
      Constant = constant }

let fitCases = Seq.init (items r?fits).Length (fun index -> [| box index |])

[<Theory; MemberData(nameof fitCases)>]
let ``likelihood, coefficients and forecasts agree with stats::arima`` (index: int) =
    let case = (items r?fits)[index]

    let fit =
        Arima.fit (orderOf case (case?constant.GetBoolean())) (numbers case?y) past

    near 1e-4 (number case?loglik) fit.LogLikelihood
    near 1e-4 (number case?variance) fit.Variance
    allNear 2e-3 (numbers case?coefficients) (Array.concat [ Arima.ar fit; Arima.ma fit; fit.Beta ])
    let prediction = ArimaForecast.predict fit 6 future
    let uncorrected = sqrt (float (fit.Count - fit.Estimated) / float fit.Count)
    allNear 2e-3 (numbers case?mean) prediction.Mean
    allNear 2e-3 (numbers case?se) (ArimaForecast.standardErrors prediction |> Array.map ((*) uncorrected))

[<Fact>]
let ``the search differences as auto.arima does, and finds as good a model`` () =
    let sameOrder =
        [ for case in items r?searches do
              let fit = (AutoArima.search true (numbers case?y) past).Value
              let theirs = orderOf case fit.Order.Constant
              Assert.Equal(theirs.D, fit.Order.D)
              Assert.InRange(Arima.aicc fit, -infinity, number case?aicc + 2.0)

              if theirs = fit.Order then
                  case, fit ]

    Assert.NotEmpty sameOrder

    for case, fit in sameOrder do
        near 0.01 (number case?aicc) (Arima.aicc fit)
        allNear 0.01 (numbers case?se) (ArimaForecast.standardErrors (ArimaForecast.predict fit 6 future))

[<Fact>]
let ``sampled paths have the forecast's mean and spread`` () =
    let case = (items r?fits)[4]

    let prediction =
        ArimaForecast.predict (Arima.fit (orderOf case false) (numbers case?y) past) 6 future

    let random = RandomStream 1L

    let byHorizon =
        Array.init 20000 (fun _ -> ArimaForecast.sample prediction random)
        |> Array.transpose

    allNear 0.15 prediction.Mean (Array.map Sample.mean byHorizon)
    allNear 0.1 (ArimaForecast.standardErrors prediction) (Array.map Sample.standardDeviation byHorizon)

[<Fact>]
let ``a constant or tiny series has no model`` () =
    Assert.True((AutoArima.search true (Array.create 60 3.0) [||]).IsNone)
    Assert.True((AutoArima.search true [| 1.; 2.; nan |] [||]).IsNone)
    Assert.True((AutoArima.search true (Array.create 60 nan) [||]).IsNone)

[<Fact>]
let ``unit-root tests agree with tseries::adf.test and forecast::ndiffs`` () =
    for case in items r?unit_roots do
        let test = Stationarity.adf (numbers case?y)
        near 1e-7 (number case?statistic) test.Statistic
        near 1e-7 (number case?p) test.PValue
        Assert.Equal(case?differences.GetInt32(), Stationarity.differencesNeeded (numbers case?y))

[<Fact>]
let ``the Penang paper's statistic gives its p-value`` () =
    near 5e-6 0.01373 (Stationarity.adfProbability 365 -3.9108)

[<Fact>]
let ``Granger tests agree with lmtest`` () =
    for case in items r?granger do
        let test =
            Granger.test (case?order.GetInt32()) (numbers case?cause) (numbers case?effect)

        near 1e-7 (number case?f) test.F
        near 1e-9 (number case?p) test.PValue

[<Fact>]
let ``AIC finds the lag at which one series leads another`` () =
    let case = (items r?granger)[0]
    Assert.Equal(2, Granger.orderByAic 6 (numbers case?cause) (numbers case?effect))

[<Fact>]
let ``least squares sets aside a repeated column`` () =
    let x = [| 1.; 2.; 3.; 5. |]

    let fit =
        LeastSquares.fit [| Array.create 4 1.0; x; x |] (x |> Array.map (fun v -> 2.0 + 3.0 * v))

    allNear 1e-12 [| 2.; 3.; 0. |] fit.Coefficients
    Assert.Equal(2, fit.Rank)
