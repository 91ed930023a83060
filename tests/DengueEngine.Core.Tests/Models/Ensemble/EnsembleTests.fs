module DengueEngine.Core.Tests.EnsembleTests

open Xunit
open DengueEngine.Core

[<Fact>]
let ``paths keep each horizon's values and have the stated correlation`` () =
    let count = 8000

    let scores =
        Array.init count (fun k -> QuantileLevels.normalScore ((float k + 0.5) / float count))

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
