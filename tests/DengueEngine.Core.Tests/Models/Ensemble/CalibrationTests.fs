module DengueEngine.Core.Tests.CalibrationTests

open Xunit
open DengueEngine.Core

let private situation (members: float[]) (sign: float) : Calibration.Situation =
    { Members = members
      Leanings = [| 0.3; -0.2 |]
      Spread = [| 1.0; sign |]
      Skew = [| 1.0 |]
      Shift = [| 1.0 |] }

let private size = Calibration.parameters.Length + 2

[<Fact>]
let ``the gradient of a quantile matches finite differences`` () =
    let random = RandomStream 1L
    let theta = Array.init size (fun _ -> 0.2 * random.NextNormal())

    let at (values: float[]) =
        Calibration.Distribution(values, situation [| 2.0; 3.0 |] 0.7)

    for z in [ -2.0; -0.3; 0.5; 3.0 ] do
        let moved (k: int) (step: float) =
            (at (Array.updateAt k (theta[k] + step) theta)).Quantile z

        allNear 1e-6 (Array.init size (fun k -> (moved k 1e-5 - moved k -1e-5) / 2e-5)) ((at theta).Gradient z)

[<Fact>]
let ``the fit recovers the weights, the spread and the normal quantiles behind the errors`` () =
    let random = RandomStream 2L

    let lesson (_: int) : Calibration.Lesson =
        let first, second, sign =
            9.0 + random.NextNormal(), 9.0 + random.NextNormal(), random.NextNormal()

        { Situation = situation [| first; second |] sign
          Observed = 0.8 * first + 0.2 * second + 0.5 * exp (0.4 * sign) * random.NextNormal()
          Weight = 1.0 }

    let theta =
        Calibration.fit 12 (Array.zeroCreate size) (Array.create size 0.1) (Array.init 5000 lesson)

    near 0.04 0.4 theta[1]
    let distribution = Calibration.Distribution(theta, situation [| 9.0; 9.0 |] 0.0)
    allNear 0.02 [| 0.8; 0.2 |] distribution.Shares
    allNear 0.06 [| 9.0 - 0.98; 9.0; 9.0 + 0.98 |] (Array.map distribution.Quantile [| -1.96; 0.0; 1.96 |])

[<Fact>]
let ``paths keep each horizon's values and have the stated correlation`` () =
    let count = 8000

    let scores =
        Array.init count (fun k -> Calibration.normalScore ((float k + 0.5) / float count))

    let columns =
        Copula.paths weeks 1 (Array.create 8 0.2) (Array.create 8 scores) (RandomStream 3L)
        |> Array.transpose

    Assert.All(columns, (fun column -> Assert.Equal<float>(scores, Array.sort column)))
    let keep = exp (-1.0 / Copula.Memory)
    let expected = 0.8 * keep ** 4.0 * sqrt ((1.0 - keep ** 8.0) / (1.0 - keep ** 16.0))
    near 0.025 expected (MathNet.Numerics.Statistics.Correlation.Pearson(columns[3], columns[7]))

[<Fact>]
let ``the endemic-epidemic fit is the mode that R finds`` () =
    let known = reference "additive-counts"

    let fit =
        AdditiveCounts.fit (numbers known?prior) (items known?rows |> Array.map numbers)

    allNear 1e-3 (numbers known?theta) fit.Theta
    near 0.01 (numbers known?size |> Array.exactlyOne) fit.Size

[<Fact>]
let ``season targets join the counts so far to each path`` () =
    let forecast = Forecast.FromPaths [| [| 9.0; 1.0; 99.0 |]; [| 6.0; 2.0; 99.0 |] |]
    let targets = SeasonTargets.Of([| 50.0; 2.0; nan; 6.0 |], 1, 5, forecast)
    allNear 0.0 [| 9.0; 6.0 |] targets.Peaks
    allNear 0.0 [| 22.0; 20.0 |] targets.Totals
    allNear 1e-12 [| 0.0; 0.0; 0.25; 0.75; 0.0 |] (targets.PeakPeriods())
    Assert.Equal<int>([| 2; 3 |], targets.PeakPeriodQuantiles [| 0.25; 0.5 |])
    // A season that has not begun.
    allNear 0.0 [| 100.0; 101.0 |] (SeasonTargets.Of([| 50.0 |], 2, 2, forecast).Totals)

[<Fact>]
let ``bins are closed on the left and the last is open`` () =
    let values = [| 49.0; 50.0; 99.0; 500.0; 7000.0 |]
    near 1e-12 0.4 (SeasonTargets.BinChance(values, 50.0, 50.0, 500.0))
    near 1e-12 0.4 (SeasonTargets.BinChance(values, 600.0, 50.0, 500.0))
