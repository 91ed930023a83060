module DengueEngine.Core.Tests.PublicStatisticsTests

open Xunit
open DengueEngine.Core

let private r = reference "time-series"

let private columns element =
    items element |> Array.map (numbers >> Seq.ofArray)

let private refuses (part: string) (call: unit -> obj) =
    Assert.Contains(part, Assert.Throws<InputException>(call).Message)

[<Fact>]
let ``a fit of a given order, and a search, agree with R`` () =
    let case = (items r?fits)[1]
    let fit = ArimaFit.Fit(numbers case?y, 2, 0, 1, columns r?past)
    allNear 2e-3 (numbers case?coefficients) (Array.concat [ fit.Ar; fit.Ma; [| fit.Constant |]; fit.Coefficients ])
    allNear 2e-3 (numbers case?mean) (fit.Means(6, columns r?future))
    allNear 0.05 (numbers case?se) (fit.StandardErrors 6)
    near 1e-4 (number case?loglik) fit.LogLikelihood

    let walk = (items r?searches)[1]
    let found = ArimaFit.Search(numbers walk?y, columns r?past)
    Assert.Equal(int (numbers walk?order).[1], found.Differences)
    Assert.InRange(found.Aicc, -infinity, number walk?aicc + 2.0)

[<Fact>]
let ``the tests agree with R`` () =
    for case in items r?unit_roots do
        near 1e-7 (number case?p) (StatisticalTests.DickeyFuller(numbers case?y).PValue)
        Assert.Equal(case?differences.GetInt32() > 0, StatisticalTests.Kpss(numbers case?y).PValue < 0.05)

    let case = (items r?granger)[0]
    near 1e-7 (number case?f) (StatisticalTests.Granger(numbers case?cause, numbers case?effect, 2).Statistic)

[<Fact>]
let ``Moran's I of a chessboard is minus one`` () =
    let ring =
        panelOf(Array.create 6 [| 1.0 |]).WithNeighbours(Array.init 6 (fun k -> [| (k + 1) % 6 |]))

    near 1e-12 -1.0 (StatisticalTests.Moran(ring, [ 0.; 1.; 0.; 1.; 0.; 1. ]).Statistic)

[<Fact>]
let ``wavelets agree with PyWavelets`` () =
    let case = (items (reference "wavelet"))[0]

    let fit =
        WaveletFit.Fit(numbers case?series, case?wavelet.GetString(), (items case?coefficients).Length - 1)

    allNear 1e-8 (numbers case?denoised) (fit.Denoised())

[<Fact>]
let ``a lag surface finds the lag at which rain acts`` () =
    let random = RandomStream 3L
    let rain = Array.init 600 (fun _ -> random.NextNormal())

    let counts =
        Array.init 600 (fun t -> random.NextNegativeBinomial(50.0 * exp (0.3 * rain[max 0 (t - 4)]), 200.0))

    let surface = LagSurface.Fit(rain, counts, 8)
    Assert.Equal(4, surface.Peak.Lag)
    Assert.True(surface.At(1.0, 4).Lower > 1.0)
    refuses "lags 0 to 8" (fun () -> surface.At(1.0, 9))

[<Fact>]
let ``unfit input is refused by name`` () =
    let series = Array.init 40 (fun t -> sin (float t))
    refuses "has 3 values, where 40" (fun () -> StatisticalTests.Granger(series, [ 1.; 2.; 3. ], 1))
    refuses "constant" (fun () -> ArimaFit.Search(Array.create 40 1.0))
    refuses "each of the 1 regressors" (fun () -> ArimaFit.Fit(series, 1, 0, 0, Seq.init 40 float).Means 3)
    refuses "sym4" (fun () -> WaveletFit.Fit(series, "sym5", 1))
    refuses "border" (fun () -> StatisticalTests.Moran(panelOf [| [| 1.0 |] |], [ 1.0 ]))
