module DengueEngine.Core.Tests.ScoreTests

open MathNet.Numerics.Distributions
open Xunit
open DengueEngine.Core

let private normal mean sd =
    QuantileLevels.all |> Array.map (fun level -> Normal.InvCDF(mean, sd, level))

[<Seeded>]
let ``WIS is twice the mean pinball loss`` (observed: byte) (mean: byte) =
    let y = float observed
    let quantiles = normal (float mean) 30.0

    let pinball =
        Array.map2 (fun level q -> ((if y < q then 1.0 else 0.0) - level) * (q - y)) QuantileLevels.all quantiles

    near 1e-9 (2.0 * Array.average pinball) (Scores.Wis(quantiles, y)).Total

[<Fact>]
let ``a point forecast's WIS is its error, on the side where it erred`` () =
    let score = Scores.Wis(Array.create 23 10.0, 4.0)
    allNear 1e-12 [| 0.; 6.; 0. |] [| score.Dispersion; score.Overprediction; score.Underprediction |]

[<Seeded>]
let ``CRPS is the mean error less half the mean distance between samples`` (seed: int64) (observed: byte) =
    let random = RandomStream seed
    let samples = Array.init 40 (fun _ -> random.NextNegativeBinomial(100.0, 3.0))

    let distance y =
        samples |> Array.averageBy (fun x -> abs (x - y))

    near
        1e-9
        (distance (float observed) - 0.5 * Array.averageBy distance samples)
        (Scores.Crps(samples, float observed))

[<Fact>]
let ``bias runs from 1 for too high to -1 for too low`` () =
    let quantiles = QuantileLevels.all |> Array.map ((*) 100.0)

    allNear
        1e-9
        [| 1.; 0.5; 0.; -0.6; -1. |]
        ([| 0.; 26.; 50.; 79.; 200. |] |> Array.map (fun y -> Scores.Bias(quantiles, y)))

[<Fact>]
let ``MAPE leaves zeros out and counts them`` () =
    let summary =
        ScoreSummary [ for y in [ 0.; 5.; 20. ] -> TaskScore(normal 10.0 2.0, y, nan) ]

    allNear 1e-9 [| 75.; 25. / 3.; sqrt 75.; 0. |] [| summary.Mape; summary.Mae; summary.Rmse; summary.Coverage 0.9 |]
    Assert.Equal(1, summary.Zeros)
