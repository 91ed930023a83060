module DengueEngine.Core.Tests.StackedEnsembleTests

open Xunit
open DengueEngine.Core

/// A model whose paths scatter about one level, whatever the history.
let private constant (level: float) : Forecaster =
    { new LocalForecaster() with
        member _.Name = $"at {level}"

        member _.PredictOne(_, future, random) =
            Array.init 200 (fun _ -> Array.create future.Horizon (level * exp (0.05 * random.NextNormal())))
            |> Forecast.FromPaths }

let private stack () =
    StackedEnsemble("stack", [ constant 20.0; constant 200.0 ])

let private predict (model: Forecaster) (history: Panel) =
    model.Predict(history, Future.FromClimatology(history, 4), RandomStream 1L)[0]

[<Fact>]
let ``the weights are those whose mean would have hit the counts`` () =
    let cases =
        [| for level in [ 0.25; 0.5; 0.75 ] ->
               ({ Level = level
                  Errors = [| -1.0; 3.0; 50.0 |] }
               : StackingWeights.Case) |]

    let weights = StackingWeights.fit 3 cases
    near 1e-12 1.0 (Array.sum weights)
    near 0.2 0.0 (Array.map2 (*) weights cases[0].Errors |> Array.sum)
    allNear 0.0 [| 0.5; 0.5 |] (StackingWeights.fit 2 [||])

[<Fact>]
let ``weight moves to the member that has lately been right, and never ahead of time`` () =
    let whole =
        panelOf [| Array.init 200 (fun week -> if week < 100 then 20.0 else 200.0) |]

    let reused = stack ()
    Assert.InRange(reused.Weights(whole, 4)[1], 0.85, 1.0)
    Assert.InRange(reused.Weights(whole.Through 99, 4)[0], 0.85, 1.0)
    allNear 0.0 ((predict (stack ()) (whole.Through 99)).Quantiles 4) ((predict reused (whole.Through 99)).Quantiles 4)

[<Fact>]
let ``the paths have the ensemble's quantiles and a member's persistence`` () =
    let forecast = predict (stack ()) (panelOf [| Array.create 3 60.0 |])
    let median = (forecast.Quantile 0.5)[0]
    near 1.5 (sqrt (21.0 * 201.0) - 1.0) median
    near 0.2 median (Sample.quantile 0.5 (forecast.Samples 1))
    allNear 1e-9 (forecast.Samples 1) (forecast.Samples 4)
