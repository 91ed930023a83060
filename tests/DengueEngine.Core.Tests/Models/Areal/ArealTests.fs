module DengueEngine.Core.Tests.ArealTests

open System
open Xunit
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open DengueEngine.Core

/// A chain of three, a pair and an island.
let private map = [| [| 1 |]; [| 0; 2 |]; [| 1 |]; [| 4 |]; [| 3 |]; [||] |]

let private rain = [| { Covariate = "rainfall"; Lag = 1 } |]

/// Made-up counts on that map, a tenth of them missing.
let private example periods (random: RandomStream) =
    let each value =
        Array.init map.Length (fun k -> Array.init periods (fun _ -> value k))

    (panelOf (
        each (fun k ->
            if random.NextDouble() < 0.1 then
                nan
            else
                random.NextNegativeBinomial(2.0 + 9.0 * float k, 3.0))
    ))
        .WithPopulation(each (Array.get [| 2e5; 3e5; 4e5; 5e5; 6e5; 7e5 |]))
        .WithCovariate("rainfall", each (fun _ -> 50.0 * random.NextDouble()))
        .WithNeighbours(map)

let private valueAt (posterior: ArealPosterior) (position: float[]) =
    posterior.Evaluate(position, Array.zeroCreate position.Length)

let private nudged (position: float[]) i step =
    Array.updateAt i (position[i] + step) position

/// The five models under their own priors, then under others.
let private models =
    let others =
        [ "b0", "normal(2, 3)"
          "beta", "normal(0.1, 0.3)"
          "r", "lognormal(1, 1)"
          "sigma", "exponential(3)"
          "rho", "beta(2, 3)"
          "alpha", "normal(0.5, 0.4)"
          "sigma_omega", "gamma(2, 4)"
          "m0", "normal(1, 2)"
          "sigma0_squared", "half_normal(2)" ]
        |> List.fold (fun (priors: ArealPriors) (name, text) -> priors.With(name, Prior.Parse text)) ArealPriors.Default

    Array.append ArealModel.all (Array.map (ArealModel.withPriors others) ArealModel.all)

[<Seeded>]
let ``every model's gradient agrees with finite differences`` (seed: int64) (choice: byte) =
    let random = RandomStream seed

    let problem =
        ArealProblem(models[int choice % models.Length], Design.build (example 7 random) rain 1)

    let posterior = ArealPosterior problem
    let position = problem.Start random
    let gradient = Array.zeroCreate position.Length

    // A wild step must leave nothing behind in the buffers.
    posterior.Evaluate(Array.create position.Length infinity, gradient)
    |> ignore<float>

    posterior.Evaluate(position, gradient) |> ignore<float>

    for i in 0 .. position.Length - 1 do
        let slope =
            (valueAt posterior (nudged position i 1e-5)
             - valueAt posterior (nudged position i -1e-5))
            / 2e-5

        near (1e-5 * (1.0 + abs slope)) slope gradient[i]

let everyModel = Seq.init 10 (fun index -> [| box index |])

[<Theory; MemberData(nameof everyModel)>]
let ``the tuned density is the plain one after a change of variables`` (index: int) =
    let random, model = RandomStream 4L, models[index]
    let design = Design.build (example 5 random) rain 1
    let problem = ArealProblem(model, design)
    let posterior = ArealPosterior problem
    let parts = if model.Spatial then problem.Map.Value.Parts else [||]

    // The sampler's field has one more number on each part of the map than u: its mean, with a normal prior.
    let spare (position: float[]) =
        parts
        |> Array.map (fun part ->
            sqrt (float part.Length)
            * Array.averageBy (fun k -> position[problem.Layout.Field + k]) part)

    let natural (position: float[]) =
        let x = posterior.Unknowns position

        [| yield! posterior.Parameters position
           yield! spare position
           yield! parts |> Array.collect (Array.tail >> Array.map (Array.get x.U))
           yield! x.Theta
           if model.Dynamic then
               yield! [ x.M0; x.Sigma0Squared ]
               yield! Array.concat x.LogLambda |]

    let constant (position: float[]) =
        let column i =
            Array.map2
                (fun a b -> (a - b) / 2e-5)
                (natural (nudged position i 1e-5))
                (natural (nudged position i -1e-5))

        let jacobian =
            Matrix<float>.Build.DenseOfColumnArrays(Array.init position.Length column).Determinant()

        PlainDensity.logPosterior model design (posterior.Unknowns position)
        + Array.sumBy (fun mean -> Normal.PDFLn(0.0, 1.0, mean)) (spare position)
        + log (abs jacobian)
        - valueAt posterior position

    let constants = Array.init 4 (fun _ -> constant (problem.Start random))
    allNear 1e-6 (Array.create 4 constants[0]) constants

[<Theory>]
[<InlineData "poisson">]
[<InlineData "nb-spatial">]
let ``the pointwise log-likelihood is that of each count`` (name: string) =
    let random = RandomStream 5L
    let design = Design.build (example 9 random) rain 1
    let problem = ArealProblem(ArealModel.named name, design)
    let posterior = ArealPosterior problem
    let draw = posterior.Draw(problem.Start random)

    let expected =
        design.Cases
        |> Array.mapi (fun row count ->
            let logRate =
                draw.Intercept
                + draw.Effects[row % 6]
                + draw.Slopes[0] * design.Columns[0].Values[row]

            if Double.IsNaN count then
                nan
            else
                NegativeBinomial.logProbability draw.Size count (exp (logRate + design.LogExposure[row])))

    allNear 2e-5 (Sample.present expected) (posterior.Rates.Likelihood.Pointwise draw.Size |> Array.map float)

/// A draw from model C's prior on the map, whose ICAR fields are written out: b0, beta, r, sigma, rho, and phi.
let private priorOfC (random: RandomStream) =
    let normal () = random.NextNormal()
    let sigma, rho = abs (normal ()), 1.0 / (1.0 + exp (normal ()))

    let field (steps: int) (scaling: float) =
        let walk = Array.scan (+) 0.0 (Array.init steps (fun _ -> normal ()))

        walk
        |> Array.map (fun x ->
            sigma
            * (sqrt (rho / scaling) * (x - Array.average walk) + sqrt (1.0 - rho) * normal ()))

    [| 10.0 * normal (); normal (); random.NextGamma(2.0, 0.1); sigma; rho |],
    Array.concat [ field 2 (Math.Cbrt(50.0 / 729.0)); field 1 0.25; [| sigma * normal () |] ]

/// The ranks, among 99 posterior draws, of the true parameters, effects and log-likelihood. None for counts
/// of an unlikely size: choosing by the counts alone leaves the ranks uniform.
let private calibrate (template: Design) (random: RandomStream) =
    let logMean (x: float[]) (phi: float[]) row =
        template.LogExposure[row]
        + x[0]
        + x[1] * template.Columns[0].Values[row]
        + phi[row % 6]

    let truth, effects = priorOfC random

    let counts =
        template.Cases
        |> Array.mapi (fun row _ -> random.NextNegativeBinomial(exp (logMean truth effects row), truth[2]))

    let quantities (x: float[]) (phi: float[]) =
        let logLikelihood =
            counts
            |> Array.mapi (fun row y -> NegativeBinomial.logProbability x[2] y (exp (logMean x phi row)))

        Array.concat [ x; phi; [| Array.sum logLikelihood |] ]

    if Array.average counts < 0.3 || Array.average counts > 500.0 then
        None
    else
        let settings =
            NutsSettings(Chains = 1, Warmup = 150, Draws = 495, TargetAcceptance = 0.9)

        let fit =
            ArealFitting.run
                (ArealModel.named "nb-spatial")
                { template with Cases = counts }
                settings
                false
                random
                (Action ignore)

        let kept = fit.Kept

        let draws =
            Array.init 99 (fun i -> quantities (fit.Draws[0][5 * i]) kept[5 * i].Effects)

        Some(
            quantities truth effects
            |> Array.mapi (fun j value -> draws |> Array.filter (fun draw -> draw[j] < value) |> Array.length)
        )

[<Fact>]
let ``model C passes simulation-based calibration on a map with an island`` () =
    let random = RandomStream 6L
    let template = Design.build (example 7 random) rain 1
    let fits = 300

    let ranks =
        Seq.initInfinite (fun i -> calibrate template (random.Derive $"{i}"))
        |> Seq.choose id
        |> Seq.take fits
        |> Seq.toArray

    for quantity in Array.transpose ranks do
        let expected = float fits / 10.0

        let bin index =
            float (quantity |> Array.filter (fun rank -> rank / 10 = index)).Length

        let statistic =
            List.sumBy (fun index -> pown (bin index - expected) 2 / expected) [ 0..9 ]
        // The 99.9% point of chi-square on 9 degrees of freedom: about 1% over the twelve quantities.
        Assert.InRange(statistic, 0.0, 27.88)

[<Fact>]
let ``a missing covariate takes its neighbours' mean, and a lag reaches back before the first period`` () =
    let values = [| [| 1.; 2.; 3. |]; [| nan; nan; nan |]; [| 5.; 8.; 0. |] |]

    let panel =
        (panelOf (Array.create 3 [| 1.; 1.; 1. |])).WithCovariate("rainfall", values).WithNeighbours map[0..2]

    let column = (Design.build panel rain 1).Columns[0]
    allNear 1e-12 [| 1.; 3.; 5.; 2.; 5.; 8. |] (column.Values |> Array.map (fun z -> column.Centre + z * column.Spread))

let private predict name (history: Panel) =
    let model =
        ArealForecaster(
            ArealModel.named name,
            Some rain,
            Func<_>(fun () -> NutsSettings(Chains = 1, Warmup = 80, Draws = 100))
        )

    model.Predict(history, Future.FromClimatology(history, 3), RandomStream 7L)

[<Fact>]
let ``a forecast follows the rain that its lag reaches`` () =
    let random = RandomStream 8L
    let wet = Array.init 120 (fun t -> if t = 119 then 2.0 else random.NextNormal())

    let counts =
        Array.init 120 (fun t -> random.NextPoisson(100.0 * exp (if t = 0 then 0.0 else 0.5 * wet[t - 1])))

    let forecast =
        (predict "nb" ((panelOf [| counts |]).WithCovariate("rainfall", [| wet |])))[0]

    near 15.0 (100.0 * Math.E) ((forecast.Quantile 0.5)[0])
    Assert.Contains(forecast.Notes, fun note -> note.Contains "no population")

[<Theory>]
[<InlineData "poisson">]
[<InlineData "nb-spatial-dynamic">]
let ``locations with no count or no case still get forecasts`` (name: string) =
    let panel = example 40 (RandomStream 9L)

    let only (counts: int -> float[]) =
        predict name (panel.WithCases(Array.init 6 counts))

    let mixed =
        only (fun k ->
            if k < 2 then
                Array.create 40 (if k = 0 then nan else 0.0)
            else
                panel.Cases k)

    Assert.Contains(mixed[0].Notes, fun note -> note.Contains "no count")
    Assert.InRange((mixed[5].Quantile 0.5)[0], 15.0, 120.0)
    Assert.All(only (fun _ -> Array.zeroCreate 40), fun forecast -> Assert.Equal(0.0, (forecast.Quantile 0.99)[2]))
