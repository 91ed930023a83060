module DengueEngine.Core.Tests.EpidemicTests

open System
open MathNet.Numerics.Statistics
open Xunit
open DengueEngine.Core

let private panel = Epidemic.simulate (RandomStream 1L)

let private correlation (one: float[]) (other: float[]) =
    MathNet.Numerics.Statistics.Correlation.Pearson(one, other)

[<Fact>]
let ``the island has fourteen years of Saturday weeks`` () =
    Assert.Equal(11, panel.Locations.Count)
    Assert.Equal(DateOnly(2007, 1, 6), panel.Calendar.First)
    Assert.Equal(DateOnly(2020, 12, 26), panel.Last)
    Assert.InRange(Statistics.Median(panel.Cases 0), 80.0, 300.0)
    Assert.Contains(0.0, panel.Covariate(CovariateNames.Rainfall, 0))

[<Fact>]
let ``a seed gives one epidemic, and another seed another`` () =
    Assert.Equal(panel.Fingerprint(), (Epidemic.simulate (RandomStream 1L)).Fingerprint())
    Assert.NotEqual<string>(panel.Fingerprint(), (Epidemic.simulate (RandomStream 2L)).Fingerprint())

[<Fact>]
let ``cases follow the rain rather than lead it`` () =
    let cases = panel.Cases 0 |> Array.map log
    let rain = panel.Covariate(CovariateNames.Rainfall, 0) |> TimeSeries.centredMean 7
    let following = correlation cases[12..] rain[.. rain.Length - 13]
    Assert.InRange(following, 0.3, 1.0)
    Assert.True(following > correlation cases[.. cases.Length - 13] rain[12..])
