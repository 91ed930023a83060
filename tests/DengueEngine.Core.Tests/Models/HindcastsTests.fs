module DengueEngine.Core.Tests.HindcastsTests

open System
open Xunit
open DengueEngine.Core

let private options: Hindcasts.Options = { Shrink = true; Paths = 400 }

let private forecast (options: Hindcasts.Options) (cases: float[]) (path: int -> float[]) =
    let series = Hindcasts.seriesOf 1e9 cases
    let hindcasts = Hindcasts.run path (Hindcasts.origins 0 series)
    Hindcasts.forecast options series hindcasts (path (cases.Length - 1)) (RandomStream 1L)

let private wave (t: int) = 1000.0 * exp (sin (float t / 6.0))

[<Fact>]
let ``a model that is always right keeps its path, and one that overstates growth is cut to size`` () =
    let cases = Array.init 300 wave
    let truth = Array.init 8 (fun ahead -> wave (300 + ahead))

    let powered (power: float) (origin: int) =
        Array.init 8 (fun ahead -> wave origin * (wave (origin + 1 + ahead) / wave origin) ** power)

    let ratios (options: Hindcasts.Options) (power: float) =
        Array.map2 (/) ((forecast options cases (powered power)).Value.Quantile 0.5) truth

    allNear 0.005 (Array.create 8 1.0) (ratios options 1.0)
    allNear 0.05 (Array.create 8 1.0) (ratios options 3.0)
    Assert.True(Array.last (ratios { options with Shrink = false } 3.0) > 2.0)

[<Fact>]
let ``a useless model gives a random walk's spread, in its quantiles and its paths`` () =
    let random = RandomStream 2L

    let cases =
        Array.init 400 (fun _ -> 0.1 * random.NextNormal())
        |> Array.scan (+) 12.0
        |> Array.map exp

    let noise (origin: int) =
        Array.init 4 (fun _ -> cases[origin] * exp (random.NextNormal()))

    let made = (forecast options cases noise).Value

    let logs (values: float[]) =
        values |> Array.map (fun value -> log (value / Array.last cases))

    allNear 0.08 (Array.zeroCreate 4) (logs (made.Quantile 0.5))
    allNear 0.07 (Array.init 4 (fun ahead -> 1.645 * 0.1 * sqrt (float (ahead + 1)))) (logs (made.Quantile 0.95))
    near 0.04 0.2 (Sample.standardDeviation (logs (made.Samples 4)))

[<Fact>]
let ``leads beyond the history keep widening, and too short a history gives nothing`` () =
    let cases = Array.init 30 wave
    let level (origin: int) = Array.create 60 cases[origin]
    let upper = (forecast options cases level).Value.Quantile 0.9
    Assert.True(upper[59] > upper[40] && upper[40] > upper[25])
    Assert.True((forecast options cases[..5] level).IsNone)

[<Fact>]
let ``a take-off after years of zeros is uncertain, and never exceeds the population`` () =
    let cases =
        Array.append (Array.zeroCreate 200) [| 4.0; 16.0; 64.0; 256.0; 1024.0; 4096.0 |]

    let made =
        (forecast options cases (fun origin -> Array.create 100 cases[origin])).Value

    Assert.True((made.Quantile 0.95)[0] > 2.0 * (made.Quantile 0.5)[0])
    Assert.InRange(Array.max (made.Quantile 0.99), 1e4, 1e9)

[<Fact>]
let ``a covariate is known up to each origin, and is the usual after it`` () =
    let rain = Array.init 208 (fun t -> if t = 100 then 500.0 else 10.0)

    let history =
        (panelOf [| Array.create 208 1.0 |]).WithCovariate("rainfall", [| rain |])

    let known =
        KnownCovariate(history, Future.FromClimatology(history, 4), "rainfall", 3, 0)

    Assert.Equal(500.0, known.At(100, 100))
    Assert.InRange(known.At(99, 100), 10.0, 50.0)
    Assert.Equal(10.0, known.At(0, -1), 30.0)
