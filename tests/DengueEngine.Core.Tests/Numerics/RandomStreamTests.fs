module DengueEngine.Core.Tests.RandomStreamTests

open Xunit
open DengueEngine.Core

[<Fact>]
let ``a derived stream depends on its name and not on earlier draws`` () =
    let used = RandomStream 5L
    used.NextDouble() |> ignore
    Assert.Equal((RandomStream 5L).Derive("a").NextDouble(), used.Derive("a").NextDouble())
    Assert.NotEqual<float>(used.Derive("b").NextDouble(), used.Derive("a").NextDouble())

[<Fact>]
let ``draws have their distributions' moments`` () =
    let random = RandomStream 1L

    let check tolerance mean sd draw =
        let draws = Array.init 100_000 (ignore >> draw)
        allNear tolerance [| mean; sd |] [| Sample.mean draws; Sample.standardDeviation draws |]

    check 0.01 0.0 1.0 random.NextNormal
    check 0.03 4.5 (sqrt 8.25) (fun () -> float (random.Next 10))
    check 0.3 50.0 (sqrt 675.0) (fun () -> random.NextNegativeBinomial(50.0, 4.0))
