module DengueEngine.Core.Tests.ArealStatisticsTests

open System
open Xunit
open DengueEngine.Core

let private areal () = reference "areal"

let private map () =
    items (areal ())?neighbours |> Array.map (numbers >> Array.map int)

[<Theory>]
[<InlineData "poisson">]
[<InlineData "nb">]
let ``the regressions agree with glm and MASS's glm.nb`` (family: string) =
    let data = areal ()
    let expected = data.GetProperty family
    let counts = numbers data?y

    let regress =
        if family = "nb" then
            CountRegression.negativeBinomial
        else
            CountRegression.poisson

    let fit =
        regress [| Array.create counts.Length 1.0; numbers data?x; numbers data?w |] (numbers data?offset) counts

    Assert.True fit.Converged
    allNear 1e-6 (numbers expected?coefficients) fit.Coefficients
    allNear 1e-6 (numbers expected?errors) fit.StandardErrors
    near 1e-6 (number expected?aic) fit.Aic
    near 1e-5 (number expected?dispersion) fit.Dispersion

    if family = "nb" then
        near 1e-5 (number expected?size) fit.Size

[<Fact>]
let ``counts steadier than Poisson ones get the greatest size`` () =
    let fit =
        CountRegression.negativeBinomial [| Array.create 4 1.0 |] (Array.zeroCreate 4) [| 9.; 10.; 11.; 10. |]

    Assert.Equal(NegativeBinomial.GreatestSize, fit.Size)
    near 1e-6 (log 10.0) fit.Coefficients[0]

[<Fact>]
let ``Moran's I agrees with spdep in space and in space-time`` () =
    let data = areal ()

    for expected, test in [ data?space, Moran.inSpace; data?space_time, Moran.inSpaceAndTime ] do
        let ours = test (map ()) (numbers data?y)

        allNear
            1e-9
            (Array.map number [| expected?i; expected?expected; expected?z; expected?p |])
            [| ours.I; ours.Expected; ours.Z; ours.P |]

[<Fact>]
let ``Moran's I is missing on a map without borders`` () =
    Assert.True(Double.IsNaN (Moran.inSpace [| [||]; [||] |] [| 1.; 2.; 4.; 3.; 8.; 1. |]).I)

[<Fact>]
let ``a partial correlation agrees with the t test of lm`` () =
    let data = areal ()

    let ours =
        PartialCorrelation.test (numbers data?x) (numbers data?y) [| numbers data?w |]

    near 1e-9 (number data?partial?r) ours.R
    near 1e-9 (number data?partial?p) ours.P

[<Fact>]
let ``each part of a map is scaled by itself`` () =
    let neighbours = Array.append (map ()) [| [||]; [| 8 |]; [| 7 |] |]
    let scaled = ScaledMap neighbours
    Assert.Equal<int>([ 6; 1; 2 ], scaled.Parts |> Array.map Array.length)
    allNear 1e-10 [| number (areal ())?scaling; 1.0; 0.25 |] scaled.Factors

[<Fact>]
let ``a ring of n locations has the scaling factor (n² - 1)/12n`` () =
    let ring = Array.init 500 (fun k -> [| (k + 1) % 500; (k + 499) % 500 |])
    near 1e-7 (249999.0 / 6000.0) (ScaledMap ring).Factors[0]

[<Fact>]
let ``the B-splines agree with R's bs`` () =
    for x, expected in Array.zip [| 0.0; 0.2; 0.5; 1.0 |] (items (areal ())?splines) do
        allNear 1e-10 (numbers expected) (Splines.basis 4 3 x)

[<Fact>]
let ``the DLNM recovers a known lag surface and its peak`` () =
    let random = RandomStream 3L
    let exposure = Array.init 700 (fun _ -> 4.0 * random.NextDouble() - 2.0)

    let effect x lag =
        (0.05 * x + 0.015 * x * x) * exp (-0.5 * pown (float (lag - 12) / 6.0) 2)

    let counts =
        Array.init exposure.Length (fun t ->
            if t < 30 || t % 50 = 0 then
                nan
            else
                random.NextPoisson(300.0 * exp (List.sumBy (fun lag -> effect exposure[t - lag] lag) [ 0..30 ])))

    let surface = (Dlnm.tryFit 30 exposure (Array.zeroCreate 700) counts).Value
    Assert.InRange(surface.Peak.Lag, 11, 13)
    let cells = List.allPairs [ -1.5; -0.7; 0.7; 1.5 ] [ 0..30 ]

    let truth (x, lag) =
        exp (effect x lag - effect (surface.Quantile 0.5) lag)

    cells |> List.iter (fun cell -> near 0.015 (truth cell) (surface.At cell).Ratio)

    let covered =
        cells
        |> List.filter (fun cell -> (surface.At cell).Lower < truth cell && truth cell < (surface.At cell).Upper)

    Assert.InRange(covered.Length, 3 * cells.Length / 4, cells.Length)
    Assert.InRange(surface.Peak.Upper - surface.Peak.Lower, 0.002, 0.02)
    let lasting = List.sumBy (fun lag -> log (surface.At(1.5, lag)).Ratio) [ 0..20 ]
    near 1e-9 lasting (log (surface.Cumulative(1.5, 20)).Ratio)
    Assert.Equal(surface.At(1.5, 0), surface.Cumulative(1.5, 0))

[<Fact>]
let ``the DLNM declines a short series and a two-valued exposure`` () =
    let tryFit length exposure =
        Dlnm.tryFit 30 (Array.init length exposure) (Array.zeroCreate length) (Array.create length 5.0)

    Assert.True (tryFit 20 float).IsNone
    Assert.True (tryFit 300 (fun t -> float (t % 2))).IsNone
