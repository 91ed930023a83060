module DengueEngine.Core.Tests.ClimateForecasterTests

open System
open Xunit
open DengueEngine.Core
open DengueEngine.Core.ClimateApproach

let private options =
    { Coupling = CaseCoupling.published 5
      DryThreshold = 5.0
      Wavelet = Wavelet.named "sym4"
      Levels = 5
      Lstm =
        { Units = 8
          Epochs = 100
          LearningRate = 0.02
          Clip = 1.0 }
      Seeds = 2
      Paths = 200 }

let private approaches = [ Regression; Network; Hybrid; Coupled; CoupledRegression ]

let private season (t: int) = sin (2.0 * Math.PI * weeks.Years t)

let private withWeather (cases: float[]) =
    let column (value: int -> float) = [| Array.init cases.Length value |]

    (panelOf [| cases |])
        .WithCovariate(CovariateNames.Temperature, column (fun t -> 28.0 + season t))
        .WithCovariate(CovariateNames.Humidity, column (fun t -> 80.0 + 5.0 * season (t + 13)))
        .WithCovariate(CovariateNames.Rainfall, column (fun t -> float (t * 7 % 30)))

let private predict (approach: Approach) (history: Panel) =
    ClimateForecaster(approach, options).PredictOne(history, Future.FromClimatology(history, 12), RandomStream 1L)

let private expected (t: int) = 300.0 + 150.0 * season t

[<Fact>]
let ``Every approach follows cases that the weather drives, inside its intervals`` () =
    let random = RandomStream 2L
    let history = withWeather (Array.init 208 (expected >> random.NextPoisson))
    let truth = Array.init 12 (fun ahead -> expected (208 + ahead))

    for approach in approaches do
        let forecast = predict approach history
        Assert.InRange(PointErrors.mape truth (forecast.Quantile 0.5), 0.0, 12.0)

        for ahead in 0..11 do
            Assert.InRange(truth[ahead], (forecast.Quantile 0.025)[ahead], (forecast.Quantile 0.975)[ahead])

[<Fact>]
let ``Zeros stay near zero, and gaps and fallbacks are noted`` () =
    let says (text: string) (forecast: Forecast) =
        Assert.Contains(forecast.Notes, fun (note: string) -> note.Contains text)

    let gappy = Array.init 60 (fun t -> if t % 9 = 5 then nan else expected t)

    let withHumidity (values: float[]) =
        (withWeather gappy).WithCovariate(CovariateNames.Humidity, [| values |])

    for approach in approaches do
        Assert.InRange(Array.max ((predict approach (withWeather (Array.zeroCreate 60))).Quantile 0.5), 0.0, 1.0)
        says "no count yet" (predict approach (withWeather (Array.create 60 nan)))
        says "too few counts" (predict approach (withWeather (Array.append gappy[..4] (Array.create 55 nan))))
        says "carried forward" (predict approach (withHumidity (Array.create 60 nan)))
        says "interpolated" (predict approach (withWeather gappy))
        says "Missing weather" (predict approach (withHumidity gappy))

    says "one regression" (predict Regression (withWeather gappy[..39]))

[<Fact>]
let ``Error paths have an autoregression's spread, and more when the forecast strays from it`` () =
    let random = RandomStream 3L

    let series =
        Array.init 4000 (fun _ -> random.NextNormal())
        |> Array.scan (fun previous shock -> 0.8 * previous + shock) 0.0

    let spreads (point: float[]) =
        let paths =
            ErrorPaths.fromAutoregression series point 4000 random |> Array.transpose

        allNear 1e-9 point (Array.map (Sample.quantile 0.5) paths)
        Array.map Sample.standardDeviation paths

    let mean = Array.init 30 (fun ahead -> Array.last series * pown 0.8 (ahead + 1))
    near 0.07 1.0 (Array.head (spreads mean))
    near 0.15 (sqrt (1.0 / 0.36)) (Array.last (spreads mean))
    near 0.25 (sqrt (1.0 / 0.36 + 16.0)) (Array.last (spreads (Array.map ((+) 4.0) mean)))

[<Fact>]
let ``The median of the coupled approach stays on its point forecast for two years`` () =
    let random = RandomStream 4L

    let whole =
        withWeather (Array.init 312 (fun t -> random.NextNegativeBinomial(expected t, 15.0)))

    let history = whole.Through 207
    let coupling = CaseCoupling.asPublished options.Coupling history

    let prediction =
        forecast { options with Paths = 1000 } AsPublished Coupled (history.Cases 0) coupling (weatherOf whole 0) random

    Assert.InRange(PointErrors.mape prediction.Point (prediction.Forecast.Quantile 0.5), 0.0, 5.0)
