module DengueEngine.Core.Tests.DramTests

open System
open Xunit
open DengueEngine.Core

/// Asserts that the draws' mean is within four Monte Carlo standard errors, and that those errors are small.
let private hasMean (expected: float) (draws: float[]) =
    let size = Convergence.EssBulk [| draws |]
    Assert.True(size > 500.0, $"The effective sample size is only {size}.")
    near (4.0 * Sample.standardDeviation draws / sqrt size) expected (Array.average draws)

let private times (x: float[]) (y: float[]) = Array.map2 (*) x y

let private standardNormal (x: float[]) = -0.5 * x[0] * x[0]

[<Fact>]
let ``a correlated Gaussian of unequal scales is recovered`` () =
    let logDensity (x: float[]) =
        let u, v = x[0] - 1.0, (x[1] + 20.0) / 100.0
        -0.5 * (u * u - 1.9 * u * v + v * v) / (1.0 - 0.95 * 0.95)

    let result =
        Dram.Sample(logDensity, [| 0.0; 0.0 |], DramSettings(), RandomStream 1L)

    let u = result.Draws 0 |> Array.map (fun x -> x - 1.0)
    let v = result.Draws 1 |> Array.map (fun x -> (x + 20.0) / 100.0)
    Assert.Equal(35_000, u.Length)
    Assert.Empty(result.Variances())
    List.iter2 hasMean [ 0.0; 0.0; 1.0; 1.0; 0.95 ] [ u; v; times u u; times v v; times u v ]

[<Fact>]
let ``a banana is recovered`` () =
    // x and y - x² + 1 are independent standard normals, so y has mean 0, variance 3, and E[x² y] = 2.
    let logDensity (x: float[]) =
        -0.5 * (x[0] * x[0] + (x[1] - x[0] * x[0] + 1.0) ** 2.0)

    let result =
        Dram.Sample(logDensity, [| 0.0; 0.0 |], DramSettings(Draws = 300_000), RandomStream 2L)

    let x, y = result.Draws 0, result.Draws 1
    List.iter2 hasMean [ 0.0; 0.0; 1.0; 3.0; 2.0 ] [ x; y; times x x; times y y; times (times x x) y ]

[<Theory>]
[<InlineData(20.0, 0.1)>]
[<InlineData(2.0, 1.0)>]
[<InlineData(1.0, 3.0)>]
let ``the second stage keeps the target`` (scale: float, second: float) =
    let settings =
        DramSettings(Draws = 300_000, Scales = [| scale |], SecondStageScale = second, AdaptEvery = 0)

    let result = Dram.Sample(standardNormal, [| 0.0 |], settings, RandomStream 3L)
    Assert.InRange(result.SecondStageRate, 0.02, result.AcceptanceRate)
    hasMean 1.0 (times (result.Draws 0) (result.Draws 0))

[<Theory>]
[<InlineData 1e-5>]
[<InlineData 1e5>]
let ``adaptation mends a first proposal of the wrong size`` (scale: float) =
    let draws =
        Dram.Sample(standardNormal, [| 0.0 |], DramSettings(Scales = [| scale |]), RandomStream 4L).Draws 0

    hasMean 1.0 (times draws draws)

[<Fact>]
let ``the density is never asked outside the bounds, and NaN is zero density`` () =
    let logDensity (x: float[]) =
        Assert.InRange(x[0], 0.0, 5.0)
        if x[0] > 2.0 then nan else -x[0]

    let settings = DramSettings(Lower = [| 0.0 |], Upper = [| 5.0 |])
    hasMean (1.0 - 2.0 / (exp 2.0 - 1.0)) (Dram.Sample(logDensity, [| 1.0 |], settings, RandomStream 5L).Draws 0)

[<Fact>]
let ``the variance step gives the conjugate posterior of a normal sample`` () =
    let data = [| 1.0 .. 12.0 |]

    let squares (x: float[]) =
        data |> Array.sumBy (fun y -> (y - x[0]) * (y - x[0]))

    let result =
        Dram.SampleRegression(squares, 12, 5.0, 3.0, [| 1.0 |], DramSettings(), RandomStream 6L)

    hasMean 6.5 (result.Draws 0)
    // The marginal is inverse gamma with shape (3 + 12 - 1)/2 and scale (3 * 5 + 143)/2.
    hasMean (79.0 / 6.0) (result.Variances())

[<Fact>]
let ``unusable settings are refused`` () =
    for settings in
        [ DramSettings(Draws = 0)
          DramSettings(BurnIn = 1.0)
          DramSettings(Lower = [| 1.0 |])
          DramSettings(Upper = [| 1.0; 2.0 |])
          DramSettings(Scales = [| 0.0 |])
          DramSettings(SecondStageScale = -1.0) ] do
        Assert.Throws<InputException>(
            Action(fun () -> Dram.Sample(standardNormal, [| 0.0 |], settings, RandomStream 7L) |> ignore)
        )
        |> ignore

[<Fact>]
let ``init, adapt and step are pure, and sample the density`` () =
    let chain tuning count (first: DramState) =
        Array.scan (fun state _ -> fst (Dram.Step(state, tuning))) first [| 1..count |]

    let positions = Array.map (fun (state: DramState) -> state.Position)

    let first =
        Dram.Init((fun x -> -0.5 * (x[0] * x[0] + pown (x[1] - 5.0 * x[0]) 2)), [| 0.0; 0.0 |], RandomStream 3L)

    let rough = DramTuning [| 1.0; 1.0 |]
    let warm = chain rough 2000 first

    let draws =
        positions (chain (Dram.Adapt(rough, positions warm)) 20_000 (Array.last warm))

    Assert.Equal<float[]>(warm[50].Position, (Array.last (chain rough 50 first)).Position)
    near 0.05 1.0 (Sample.standardDeviation (draws |> Array.map Array.head))
    near 0.25 (sqrt 26.0) (Sample.standardDeviation (draws |> Array.map Array.last))
