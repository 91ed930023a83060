module DengueEngine.Core.Tests.SignalTests

open System
open Xunit
open DengueEngine.Core

let private wave (t: int) =
    let angle = 2.0 * Math.PI * weeks.Years t
    sin (angle + 1.0) + 0.4 * cos (2.0 * angle)

[<Fact>]
let ``a running mean weighs by age and holds through a gap`` () =
    let means = Running.mean 1.0 [| nan; 4.0; 1.0; nan; 10.0 |]
    Assert.True(Double.IsNaN means[0])
    allNear 1e-12 [| 4.0; 2.0; 2.0; (4.0 / 8.0 + 1.0 / 4.0 + 10.0) / 1.375 |] means[1..]

[<Fact>]
let ``a window forgets what leaves it, and a shrunk mean starts at its guess`` () =
    allNear 1e-12 [| 2.0; 3.0; 4.0; 4.0; 9.0 |] (Running.window 2 [| 2.0; 4.0; nan; nan; 9.0 |])
    allNear 1e-12 [| 5.0; 4.0 |] (Running.shrunkMean 1.0 3.0 [| 5.0; 5.0 |] [| nan; 1.0 |])

[<Fact>]
let ``a yearly cycle is found and carried forward, and noise is not taken for one`` () =
    let finder = CycleFinder(weeks, 520)
    let cycle = finder.Shrunk(Array.init 520 (fun t -> 3.0 + wave t))
    allNear 0.1 (Array.init 52 (fun h -> wave (519 + h))) (Array.init 52 (fun h -> cycle.At(519, float h)))
    near 0.1 (Running.mean 4.0 (Array.init 520 wave) |> Array.last) (Array.last (cycle.Smoothed 4.0))

    let random = RandomStream 3L
    let noise = Array.init 520 (fun _ -> random.NextNormal())

    let size (found: YearlyCycle) =
        found.Smoothed 0.0 |> Array.averageBy abs

    Assert.True(size (finder.Shrunk noise) < 0.7 * size (finder.Plain noise))

[<Fact>]
let ``a large panel is learnt from a hundred locations, which include the busiest`` () =
    let cases =
        Array.init 1000 (fun k -> Array.create 10 (if k % 250 = 7 then 5000.0 else 1.0))

    let chosen =
        Pooled.trainingLocations (Panel(weeks, Array.init 1000 string<int>, cases))

    Assert.InRange(chosen.Length, 60, 100)
    Assert.All([ 7; 257; 507; 757 ], (fun busy -> Assert.Contains(busy, chosen)))

[<Fact>]
let ``thinning keeps the order and follows no pattern of the items`` () =
    let kept = Workload.thin 1200 (Array.init 14400 id)
    Assert.Equal<int>(Array.sort (Array.distinct kept), kept)
    Assert.All(kept |> Array.countBy (fun k -> k % 12), (fun (_, count) -> Assert.InRange(count, 90, 110)))
