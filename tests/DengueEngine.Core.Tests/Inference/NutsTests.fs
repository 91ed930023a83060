module DengueEngine.Core.Tests.NutsTests

open System
open Xunit
open DengueEngine.Core

/// Independent normals with these standard deviations.
let private normals (spreads: float[]) =
    LogDensity(fun x gradient ->
        spreads |> Array.iteri (fun i s -> gradient[i] <- -x[i] / (s * s))
        0.5 * (Array.map2 (*) x gradient |> Array.sum))

let private sample density (initial: float[]) settings =
    Nuts.Sample(density, initial, RandomStream 1L, settings)

let private kernel (density: LogDensity) dimension =
    let metric =
        { Scales = Array.create dimension 1.0
          Block = [||] }

    NutsKernel(Whitened(density, Array.create dimension 1.0, metric), RandomStream 2L)

[<Fact>]
let ``scales a million apart are learnt without a dense metric`` () =
    let spreads = [| 1e-3; 1.0; 1e3; 5.0; 0.1 |]

    let result =
        sample (normals spreads) (Array.zeroCreate 5) (NutsSettings(DenseParameters = 0))

    Assert.Empty result.Warnings
    Assert.All(result.Chains, fun chain -> Assert.InRange(chain.MeanGradients, 1.0, 8.0))

    for spread, summary in Seq.zip spreads result.Parameters do
        near 0.06 0.0 (summary.Mean / spread)
        near 0.06 1.0 (summary.StandardDeviation / spread)

[<Fact>]
let ``a dense metric undoes a correlation of 0.999`` () =
    let density =
        LogDensity(fun x gradient ->
            gradient[0] <- (0.999 * x[1] - x[0]) / (1.0 - 0.999 * 0.999)
            gradient[1] <- (0.999 * x[0] - x[1]) / (1.0 - 0.999 * 0.999)
            0.5 * (x[0] * gradient[0] + x[1] * gradient[1]))

    let result = sample density [| 3.0; -3.0 |] (NutsSettings())
    near 0.06 1.0 result.Parameters[0].StandardDeviation
    near 2e-4 0.999 (Correlation.pearson (Array.concat (result.Draws 0)) (Array.concat (result.Draws 1))).R
    Assert.All(result.Chains, fun chain -> Assert.InRange(chain.MeanGradients, 1.0, 6.0))

[<Fact>]
let ``a skewed density has its exact mean, variance and tail`` () =
    // The logarithm of an exponential variable.
    let density =
        LogDensity(fun x gradient ->
            gradient[0] <- 1.0 - exp x[0]
            x[0] - exp x[0])

    let summary = (sample density [| 0.0 |] (NutsSettings(Draws = 20000))).Parameters[0]
    // Over 40 seeds the mean scatters by 0.009 and the standard deviation by 0.013. Four times that is allowed.
    near 0.036 -0.5772157 summary.Mean
    near 0.052 (Math.PI / sqrt 6.0) summary.StandardDeviation
    near 0.02 (log -(log 0.025)) summary.Upper

[<Fact>]
let ``a trajectory stops within a doubling of half an orbit, whatever the step`` () =
    let chain = kernel (normals (Array.create 200 1.0)) 200

    // Near whole orbits, a check of the two ends alone misses the turn.
    for step in [ 0.05; 0.1; 0.196; 0.2; 0.39; 0.4; 0.41 ] do
        for _ in 1..10 do
            Assert.InRange(float (chain.Step(step, 10).Gradients) * step, 1.5, 4.0 * Math.PI)

[<Fact>]
let ``on a flat density only the depth limit ends a trajectory`` () =
    let transition = (kernel (normals [| infinity |]) 1).Step(0.1, 5)

    Assert.Equal(
        (5, 31, true, false),
        (transition.Depth, transition.Gradients, transition.CutShort, transition.Diverged)
    )

[<Fact>]
let ``a funnel's divergences are reported in plain words`` () =
    let funnel =
        LogDensity(fun x gradient ->
            let squares = x[1..] |> Array.sumBy (fun value -> value * value)
            x |> Array.iteri (fun i value -> gradient[i] <- -value * exp -x[0])
            gradient[0] <- -x[0] / 9.0 - 1.0 + squares * exp -x[0] / 2.0
            -x[0] * x[0] / 18.0 - x[0] - squares * exp -x[0] / 2.0)

    let result = sample funnel (Array.zeroCreate 3) (NutsSettings())
    Assert.Contains(result.Warnings, fun warning -> warning.Contains "divergence")

[<Fact>]
let ``chains in different modes are reported`` () =
    let wells =
        LogDensity(fun x gradient ->
            gradient[0] <- -4000.0 * x[0] * (x[0] * x[0] - 1.0)
            -1000.0 * (x[0] * x[0] - 1.0) ** 2.0)

    let result =
        sample wells [| 0.0 |] (NutsSettings(Chains = 12, Draws = 100, Warmup = 100))

    Assert.Contains(result.Warnings, fun warning -> warning.Contains "disagree")

[<Fact>]
let ``the draws do not depend on the threads`` () =
    let draws threads =
        (sample (normals [| 1.0; 2.0 |]) [| 0.0; 0.0 |] (NutsSettings(Draws = 50, Threads = threads))).Draws 1

    Assert.Equal<float[]>(draws 1, draws 3)

[<Fact>]
let ``bad settings and an impossible start are refused`` () =
    let refused density settings =
        Assert.Throws<InputException>(fun () -> sample density [| 0.0 |] settings |> ignore<NutsResult>).Message

    Assert.Contains("chains", refused (normals [| 1.0 |]) (NutsSettings(Chains = 0)))
    Assert.Contains("finite", refused (LogDensity(fun _ _ -> nan)) (NutsSettings()))

[<Fact>]
let ``init, adapt and step are pure, and sample the density`` () =
    let first = Nuts.Init(normals [| 0.01; 30.0 |], [| 0.0; 1.0 |], RandomStream 3L)
    let warm, tuning = Nuts.Adapt(first, NutsSettings())

    let steps =
        Seq.unfold (fun state -> let next, info = Nuts.Step(state, tuning) in Some((next, info), next)) warm

    let states, infos = steps |> Seq.take 4000 |> Seq.toArray |> Array.unzip
    Assert.Equal<float[]>([| 0.0; 1.0 |], first.Position)
    Assert.Equal<float[]>(states[9].Position, (fst (Seq.item 9 steps)).Position)
    Assert.Equal(tuning.StepSize, (snd (Nuts.Adapt(first, NutsSettings()))).StepSize)
    near 0.002 0.01 (Sample.standardDeviation (states |> Array.map (fun state -> state.Position[0])))
    near 2.0 30.0 (Sample.standardDeviation (states |> Array.map (fun state -> state.Position[1])))
    near 1e-9 ((normals [| 0.01; 30.0 |]).Invoke(states[9].Position, [| 0.0; 0.0 |])) states[9].LogDensity
    Assert.InRange(infos |> Array.averageBy _.Acceptance, 0.7, 0.99)
    Assert.True((snd (Nuts.Step(warm, NutsTuning(10.0, [| 1.0; 1.0 |])))).Diverged)
