module DengueEngine.Core.Tests.SystemInferenceTests

open System
open Xunit
open MathNet.Numerics.Distributions
open DengueEngine.Core

let private pose (system: CompartmentalSystem) data tolerance =
    SystemFitting.pose system.Equations data (SystemFitSettings(Tolerance = tolerance))

/// Two to five compartments under flows of several shapes, with a walk in half and a very fast flow in a third.
let private randomSystem (random: RandomStream) =
    let count = random.Next(2, 6)
    let pick (items: string list) = List.randomChoiceWith random items
    let any () = $"X{random.Next count}"
    let parameter () = pick [ "a"; "b"; "c"; "exp(d)" ]

    let perHead () =
        pick
            [ parameter ()
              $"{parameter ()} * {any ()} / (1 + {any ()})"
              $"(1 + {any ()} / 50)^{parameter ()} / 4"
              $"{parameter ()} * (1.2 + sin(t + {parameter ()})) * sqrt(lag(rain, 1))"
              $"max(0.01, log(1 + {parameter ()} * rain))" ]

    let system =
        systemOf
            [ "a", "lognormal(-1, 0.3)"
              "b", "beta(5, 5)"
              "c", "uniform(0.2, 0.9)"
              "d", "normal(-1, 0.3)"
              "k", "gamma(9, 1)" ]
            [ for k in 0 .. count - 1 -> $"X{k}", $"20 + 30 * {parameter ()}" ]
            [ for k in 0 .. count - 1 do
                  $"X{k} > X{(k + 1) % count}", $"{perHead ()} * X{k}"
              $"> {any ()}", $"10 * {parameter ()}"
              "X0 >", $"{perHead ()} * X0"
              if random.Next 3 = 0 then
                  "X1 > X0", $"1e4 * {parameter ()} * X1 * (1 + X0 / 100)" ]

    let mean = Expr.Parse $"{parameter ()} * flow0 + {any ()} * rain"

    let observed =
        if random.Next 4 = 0 then
            system.WithCases mean
        else
            system.WithCases(mean, Expr.Name "k")

    if random.Next 2 = 0 then
        observed.WithWalk(pick [ "a"; "b"; "d" ], Expr.Parse "c / 4", Expr.Parse "b / 2")
    else
        observed

[<Seeded(MaxTest = 40)>]
let ``gradients agree with finite differences on random systems`` (seed: int64) =
    let random = RandomStream seed

    let data =
        (panelOf [| [| 30.; 12.; nan; 0.; 41. |] |]).WithCovariate("rain", [| [| 0.5; 2.; nan; 1.; 0.2 |] |])

    let problem = pose (randomSystem random) data 1e-8
    let posterior = SystemPosterior problem
    let position = Array.init problem.Dimension (fun _ -> 0.3 * random.NextNormal())
    let gradient = Array.zeroCreate position.Length

    let height i step =
        posterior.Evaluate(Array.updateAt i (position[i] + step) position, Array.copy gradient)

    // A wild step must be impossible, and leave nothing behind in the buffers.
    Assert.Equal(-infinity, posterior.Evaluate(Array.create position.Length 1e4, gradient))
    Assert.True(Double.IsFinite(posterior.Evaluate(position, gradient)))

    for i in 0 .. position.Length - 1 do
        let slope = (height i 1e-4 - height i -1e-4) / 2e-4
        near (1e-4 * (1.0 + abs slope)) slope gradient[i]

let private sir =
    (systemOf
        [ "beta", "lognormal(0.7, 0.2)"
          "reported", "beta(4, 16)"
          "k", "gamma(5, 0.5)" ]
        [ "S", "9980"; "I", "20"; "R", "0" ]
        [ "S > I", "beta * S * I / 1e4"
          "I > R", "I"
          "> S", "10"
          "S >", "0.001 * S"
          "R >", "0.001 * R" ])
        .WithCases(Expr.Parse "reported * flow0", Expr.Name "k")

/// Values drawn from the priors of sir, and ten weeks of counts under them.
let private outbreak (random: RandomStream) =
    let truth =
        [| exp (0.7 + 0.2 * random.NextNormal())
           Beta.Sample(random, 4.0, 16.0)
           random.NextGamma(5.0, 0.5) |]

    let run =
        sir
            .WithParameter("beta", truth[0])
            .WithParameter("reported", truth[1])
            .Simulate(SimulationSettings(Until = 10.0))

    truth,
    panelOf
        [| run.Cases[1..]
           |> Array.map (fun mean -> random.NextNegativeBinomial(mean, truth[2])) |]

let private fit sampler chains draws (system: CompartmentalSystem) data random =
    let sampling = NutsSettings(Chains = chains, Warmup = 100, Draws = draws)
    system.Fit(data, random, SystemFitSettings(Sampler = sampler, Sampling = sampling, Particles = 50))

[<SlowFact>]
let ``a system with births and deaths passes simulation-based calibration`` () =
    let fits = 200

    let ranks =
        Array.init fits (fun index ->
            let random = (RandomStream 2L).Derive $"{index}"
            let truth, data = outbreak random
            let result = fit SystemSampler.Nuts 1 147 sir data random

            (Seq.toArray result.Names, truth)
            ||> Array.map2 (fun name value ->
                (result.Draws name)[0]
                |> Array.chunkBySize 3
                |> Array.sumBy (fun draws -> if draws[0] < value then 1 else 0)))

    for quantity in Array.transpose ranks do
        let expected = float fits / 10.0

        let bin index =
            float (quantity |> Array.filter (fun rank -> rank / 5 = index)).Length

        // The 99.7% point of chi-square on 9 degrees of freedom: about 1% over the three parameters.
        Assert.InRange(List.sumBy (fun index -> pown (bin index - expected) 2 / expected) [ 0..9 ], 0.0, 25.0)

/// Poisson counts whose log mean is an AR(1) process.
let private level =
    (systemOf [ "rate", "lognormal(3, 0.5)"; "noise", "lognormal(-1.2, 0.3)" ] [ "A", "0" ] [ "> A", "rate" ])
        .WithWalk("rate", Expr.Name "noise", 0.2)
        .WithCases(Expr.Name "flow0")

let private levelCounts = [| 18.; 25.; 41.; nan; 30.; 12.; 9.; 22. |]

[<Fact>]
let ``the particle filter's likelihood agrees with the forward algorithm's`` () =
    let grid = Array.init 401 (fun k -> 0.015 * float (k - 200))

    let chance count distance =
        if Double.IsNaN count then
            1.0
        else
            Poisson.PMF(exp (3.0 + distance), int count)

    let step (from: float) target =
        0.015 * Normal.PDF(0.8 * from, exp -1.2, target)

    let first =
        grid
        |> Array.map (fun distance -> if distance = 0.0 then chance levelCounts[0] 0.0 else 0.0)

    let exact =
        (first, levelCounts[1..])
        ||> Array.fold (fun before count ->
            grid
            |> Array.map (fun target ->
                chance count target
                * Array.fold2 (fun sum from mass -> sum + mass * step from target) 0.0 grid before))
        |> Array.sum

    let problem, random = pose level (panelOf [| levelCounts |]) 1e-6, RandomStream 1L

    let estimate particles =
        snd (SystemTracking.filter problem particles [| 0.0; 0.0 |] random).Value

    near 0.06 (log exact) (estimate 20_000)

    // It is unbiased even with few particles, though its logarithm is not.
    near 0.08 1.0 (Array.average (Array.init 2000 (fun _ -> exp (estimate 20))) / exact)

[<Theory; InlineData false; InlineData true>]
let ``DRAM and NUTS find the same posterior, with walks and without`` (walks: bool) =
    let system, data =
        if walks then
            level, panelOf [| levelCounts |]
        else
            sir, snd (outbreak (RandomStream 5L))

    let nuts = fit SystemSampler.Nuts 2 1000 system data (RandomStream 1L)
    let dram = fit SystemSampler.Dram 1 500 system data (RandomStream 1L)

    for name in nuts.Names do
        let expected, actual = nuts.Summary name, dram.Summary name
        near (0.2 * expected.StandardDeviation) expected.Mean actual.Mean
        near 0.2 1.0 (actual.StandardDeviation / expected.StandardDeviation)

    let third (result: SystemFit) =
        result.ExpectedCases() |> Array.averageBy (fun curve -> curve[2])

    near 0.05 1.0 (third dram / third nuts)

[<Fact>]
let ``parameters that the data do not identify are named, and no others`` () =
    let vague = Prior.LogNormal(0.0, 1.0)

    let system =
        sir
            .WithParameter("k", 10.0)
            .WithParameter("idle", vague)
            .WithParameter("bites", vague)
            .WithParameter("beta", vague)
            .WithFlow("flow0", "S", "I", Expr.Parse "bites * beta * S * I / 1e4")

    let warnings =
        (fit SystemSampler.Nuts 2 1000 system (snd (outbreak (RandomStream 5L))) (RandomStream 1L)).Warnings

    Assert.Contains(warnings, fun warning -> warning.StartsWith "The data do not identify idle")
    Assert.Contains(warnings, fun warning -> warning.Contains "beta and bites only together")
    Assert.DoesNotContain(warnings, fun warning -> warning.Contains "reported")

[<Fact>]
let ``a second peak is reported`` () =
    let system =
        (systemOf [ "a", "normal(0.5, 4)" ] [ "A", "0" ] [ "> A", "a^2" ]).WithCases(Expr.Name "flow0")

    let result =
        fit SystemSampler.Nuts 1 50 system (panelOf [| [| 24.; 26.; 25. |] |]) (RandomStream 1L)

    Assert.Contains(result.Warnings, fun warning -> warning.Contains "second peak, with a near -4.9")

[<Fact>]
let ``draws that blow up are rejected`` () =
    // A' = a A² reaches infinity within the four weeks when a is above 1/4, as most of the prior is.
    let system =
        (systemOf [ "a", "uniform(0, 2)" ] [ "A", "1" ] [ "> A", "a * A^2" ]).WithCases(Expr.Name "A")

    let result =
        fit SystemSampler.Nuts 1 200 system (panelOf [| [| 1.; 2.; 2.; 5. |] |]) (RandomStream 1L)

    Assert.All((result.Draws "a")[0], fun a -> Assert.InRange(a, 0.0, 0.25))

[<Fact>]
let ``a forecast is the same whichever origins and revisions came before it`` () =
    let counts =
        Array.init 60 (fun week -> round (20.0 + 10.0 * sin (float week / 5.0)))

    let model () =
        level.ToForecaster(SystemForecastSettings(Particles = 100, Paths = 50))

    let predict (forecaster: Forecaster) (cases: float[]) =
        let history = panelOf [| cases |]
        forecaster.Predict(history, Future.FromClimatology(history, 2), RandomStream 1L).[0].Quantiles 2

    let used = model ()

    for cases in
        [ counts
          counts[..42]
          counts[..49]
          Array.updateAt 30 90.0 counts[..49]
          counts[..3] ] do
        Assert.Equal<float[]>(predict (model ()) cases, predict used cases)
