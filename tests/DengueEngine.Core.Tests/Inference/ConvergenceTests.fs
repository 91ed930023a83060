module DengueEngine.Core.Tests.ConvergenceTests

open System
open Xunit
open DengueEngine.Core

[<Theory>]
[<InlineData "sticky">]
[<InlineData "antithetic">]
[<InlineData "shifted">]
[<InlineData "scaled">]
[<InlineData "odd_single">]
[<InlineData "tied">]
[<InlineData "heavy">]
[<InlineData "short">]
let ``diagnostics agree with R's posterior package`` (name: string) =
    let expected = (reference "convergence").GetProperty name
    let chains = items expected?chains |> Array.map numbers
    let summary = Convergence.Summarise chains
    near 1e-9 (number expected?mean) summary.Mean
    near 1e-9 (number expected?sd) summary.StandardDeviation
    allNear 1e-9 (numbers expected?interval) [| summary.Lower; summary.Upper |]
    near 1e-9 (number expected?rhat) (Convergence.Rhat chains)
    near 1e-7 (number expected?ess_bulk) summary.EssBulk
    near 1e-7 (number expected?ess_bulk) (Convergence.EssBulk chains)
    near 1e-7 (number expected?ess_tail) (Convergence.EssTail chains)

[<Fact>]
let ``chains that are constant, infinite or too short have no diagnostics`` () =
    for chain in
        [ Array.create 20 3.0
          Array.append [| 1.0 .. 19.0 |] [| infinity |]
          [| 1.0 .. 5.0 |] ] do
        let summary = Convergence.Summarise [| chain; chain |]
        Assert.All([ summary.Rhat; summary.EssBulk; summary.EssTail ], fun value -> Assert.True(Double.IsNaN value))

[<Fact>]
let ``chains of unequal length are refused`` () =
    Assert.Throws<ArgumentException>(fun () -> Convergence.Rhat [| [| 1.0 .. 9.0 |]; [| 1.0 .. 8.0 |] |] |> ignore)
