module DengueEngine.Core.Tests.RainSeasonsTests

open System
open Xunit
open DengueEngine.Core
open DengueEngine.Core.RainSeasons

let private rainWith (peaksAYear: float) =
    Array.init 260 (fun t -> 50.0 + 30.0 * cos (2.0 * Math.PI * peaksAYear * (weeks.Years t - 0.1)))

[<Theory>]
[<InlineData 1.0>]
[<InlineData 2.0>]
let ``one or two rainy seasons give four seasons from the peak`` (peaksAYear: float) =
    let rain = rainWith peaksAYear
    rain[17] <- nan
    allNear 0.005 [| 0.1; 0.35; 0.6; 0.85 |] (turningPoints weeks rain)

[<Fact>]
let ``turning points follow an uneven cycle`` () =
    // cos x + cos 2x turns at 0, at pi, and where cos x = -1/4.
    let rain = Array.map2 (+) (rainWith 1.0) (rainWith 2.0)
    let trough = acos -0.25 / (2.0 * Math.PI)
    allNear 0.005 [| 0.1; 0.1 + trough; 0.6; 1.1 - trough |] (turningPoints weeks rain)

[<Seeded>]
let ``any rain gives unbroken seasons that reach the last week`` (seed: int) (constant: bool) =
    let random = RandomStream(int64 seed)

    let rain =
        Array.init 120 (fun _ -> if constant then 5.0 else random.NextGamma(0.3, 0.01))

    let seasons = between weeks (turningPoints weeks rain) 10 119
    Assert.InRange(seasons[0].First, 10, 45)
    Assert.InRange(119, (Array.last seasons).First + 1, (Array.last seasons).Last)
    Assert.All(seasons, fun season -> Assert.InRange(season.Last - season.First, 5, 35))
    Assert.All(Array.pairwise seasons, fun (before, after) -> Assert.Equal(before.Last, after.First))
    Assert.Equal(0, seasons |> Array.findIndex (isSame weeks 1 seasons[4]))
