module DengueEngine.Core.Tests.LooTests

open Xunit
open DengueEngine.Core

[<Fact>]
let ``PSIS-LOO agrees with R's loo, for tails light and heavy`` () =
    let expected = (reference "areal")?loo

    let ours =
        items expected?log_lik
        |> Array.map (numbers >> Array.map float32)
        |> Loo.estimate

    allNear 1e-8 (numbers expected?elpd) ours.Elpd
    allNear 1e-8 (numbers expected?penalty) ours.Penalty
    allNear 1e-8 (numbers expected?k) ours.ParetoK
    near 1e-8 (number expected?se) (Loo.standardError ours.Elpd)
    Assert.Contains(ours.ParetoK, fun k -> k > Loo.HighK)

[<Fact>]
let ``a likelihood that is the same in every draw is its own estimate`` () =
    let ours = Loo.estimate (Array.create 100 [| -2.5f |])
    near 1e-12 -2.5 ours.Elpd[0]
    near 1e-12 0.0 ours.Penalty[0]
