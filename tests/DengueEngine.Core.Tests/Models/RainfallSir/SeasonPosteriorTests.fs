module DengueEngine.Core.Tests.SeasonPosteriorTests

open System
open Xunit
open Xunit.Abstractions
open DengueEngine.Core
open DengueEngine.Core.RainfallSir
open DengueEngine.Core.SeasonPosterior

let private expected = reference "rainfall-sir"

let private problem =
    let start = numbers expected?start

    { Start =
        { Infected = start[0]
          Recovered = start[1]
          Vectors = start[2] }
      Rain = numbers expected?rain
      Observed = numbers expected?observed
      PriorVariance = number expected?guess }

let private options =
    { Parameters = published
      MostCoefficient = 100.0
      Draws = 50_000
      BurnIn = 0.3 }

[<Theory>]
[<InlineData("ordinary", 8.0, 0.002)>]
[<InlineData("explosive", 400.0, 0.01)>]
let ``weekly steps agree with deSolve`` (name: string, coefficient: float, tolerance: float) =
    let states = (Stepper published).Run(coefficient, problem.Rain, problem.Start)

    for row, state in Array.zip (items (expected.GetProperty name)) states do
        Array.map2 (/) [| state.Infected; state.Recovered; state.Vectors |] (numbers row)
        |> allNear tolerance [| 1.0; 1.0; 1.0 |]

[<Fact>]
let ``infections hold level at the threshold`` () =
    let start = balanced published 1e-7 0.2

    let states =
        (Stepper published).Run(threshold published 0.2, Array.create 4 1.0, start)

    near 1e-3 1.0 (states[4].Infected / start.Infected)

[<Fact>]
let ``the ODE loop allocates nothing`` () =
    let stepper = Stepper published
    let mutable total = sumOfSquares stepper problem 1.0
    let before = GC.GetAllocatedBytesForCurrentThread()

    for k in 1..500 do
        total <- total + sumOfSquares stepper problem (0.2 * float k)

    Assert.Equal(0L, GC.GetAllocatedBytesForCurrentThread() - before)
    Assert.True(Double.IsFinite total)

type Calibration(output: ITestOutputHelper) =

    /// The shares of seasons, simulated from a fixed prior, whose 95% intervals hold the true a and variance.
    let coverage (priorOf: float[] -> float) =
        let random = RandomStream 11L

        let short =
            { options with
                MostCoefficient = 12.0
                Draws = 1500 }

        let holds (truth: float) (draws: float[]) =
            let ends = Sample.quantiles [| 0.025; 0.975 |] draws
            if ends[0] <= truth && truth <= ends[1] then 1.0 else 0.0

        let season _ =
            let a = short.MostCoefficient * random.NextDouble()
            let variance = 1e-11 / random.NextNormal() ** 2.0
            let rain = Array.init 13 (fun _ -> random.NextGamma(2.0, 40.0))

            let observed =
                Array.tail ((Stepper published).Run(a, rain, problem.Start))
                |> Array.map (fun state -> state.Infected + sqrt variance * random.NextNormal())

            let simulated =
                { problem with
                    Rain = rain
                    Observed = observed
                    PriorVariance = priorOf observed }

            let chain = sample short simulated random
            holds a (chain.Draws 0), holds variance (chain.Variances())

        let seasons = Array.init 600 season
        let shares = Array.averageBy fst seasons, Array.averageBy snd seasons
        output.WriteLine $"Coverage of a and of the variance: {shares}"
        shares

    [<Fact>]
    member _.``a season's posterior agrees with integration on a grid``() =
        let chain = sample options problem (RandomStream 1L)

        let a, variance =
            Convergence.Summarise [| chain.Draws 0 |], Convergence.Summarise [| chain.Variances() |]

        output.WriteLine
            $"Mean {a.Mean}, sd {a.StandardDeviation}, from {a.Lower} to {a.Upper}; variance {variance.Mean}"

        near (4.0 * a.StandardDeviation / sqrt a.EssBulk) (number expected?mean) a.Mean
        near 0.04 1.0 (a.StandardDeviation / number expected?sd)
        allNear (0.15 * a.StandardDeviation) (numbers expected?interval) [| a.Lower; a.Upper |]
        near (4.0 * variance.StandardDeviation / sqrt variance.EssBulk) (number expected?variance) variance.Mean

    /// With 600 seasons, three standard errors are 0.027.
    [<Fact>]
    member _.``intervals cover 95 percent under the prior that made the data``() =
        let a, variance = coverage (fun _ -> 1e-11)
        allNear 0.027 [| 0.95; 0.95 |] [| a; variance |]

    [<Fact>]
    member _.``the paper's data-dependent prior over-covers the coefficient and misses the variance``() =
        let a, variance = coverage Sample.variance
        Assert.InRange(a, 0.977, 1.0)
        Assert.InRange(variance, 0.0, 0.5)
