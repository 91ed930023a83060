namespace DengueEngine.Core

open System
open System.Collections.Generic
open System.Numerics
open MathNet.Numerics
open DengueEngine.Core.Simd

/// The terms log Gamma(y + r) - log Gamma(r) - y log r of the negative binomial, once for each distinct count y.
[<Sealed>]
type internal GammaTerms(grid: Grid) =
    // The count 0 comes first, as its log Gamma(r) is in every term.
    let positions = Dictionary<float, int>(dict [ 0.0, 0 ])

    let kinds =
        grid.Observed
        |> Array.map (fun cell ->
            positions.TryAdd(grid.Counts[cell], positions.Count) |> ignore<bool>
            positions[grid.Counts[cell]])

    let counts = Array.zeroCreate<float> (padded positions.Count)
    let weights = Array.zeroCreate<float> counts.Length
    let logGammas = Array.zeroCreate<float> counts.Length
    let digammas = Array.zeroCreate<float> counts.Length
    let cases = Array.sum grid.Counts

    do
        for i in 0 .. kinds.Length - 1 do
            counts[kinds[i]] <- grid.Counts[grid.Observed[i]]
            weights[kinds[i]] <- weights[kinds[i]] + 1.0

        weights[0] <- weights[0] - float kinds.Length

    let logFactorials =
        counts |> Array.map (fun count -> SpecialFunctions.GammaLn(count + 1.0))

    /// The sum of the terms and its derivative in log r. Stirling's series is taken 8 further on, where it is good
    /// to 1e-12, and brought back by the product x (x + 1) ... (x + 7).
    member _.Evaluate(size: float) : struct (float * float) =
        hot ()

        sweep 0 counts.Length (fun i ->
            let mutable x = load counts i + all size
            let mutable product = Lane.One
            let mutable slope = Lane.Zero

            for _ in 1..8 do
                slope <- mulAdd slope x product
                product <- product * x
                x <- x + Lane.One

            let logX = logOf x
            let inverse = Lane.One / x
            let q = inverse * inverse

            let series =
                mulAdd (q * q) (linear q (1.0 / 1260.0) (-1.0 / 1680.0)) (linear q (1.0 / 12.0) (-1.0 / 360.0))

            let derived =
                mulAdd (q * q) (linear q (1.0 / 252.0) (-1.0 / 240.0)) (linear q (1.0 / 12.0) (-1.0 / 120.0))

            store logGammas i ((x - all 0.5) * logX - x + inverse * series - logOf product)
            store digammas i (logX - all 0.5 * inverse - q * derived - slope / product))

        struct (dot weights logGammas - cases * log size, size * dot weights digammas - cases)

    /// Each observation's log-likelihood: its cell's kernel, its term at the last r, and -log y!.
    member _.Complete(kernels: float[], size: float) : float32[] =
        hot ()
        let logSize = if Double.IsFinite size then log size else 0.0
        let result = GC.AllocateUninitializedArray<float32> kinds.Length

        for i in 0 .. kinds.Length - 1 do
            let kind = kinds[i]
            let term = logGammas[kind] - logGammas[0] - counts[kind] * logSize
            result[i] <- float32 (kernels[grid.Observed[i]] + term - logFactorials[kind])

        result

/// The likelihood of the counts given each cell's log rate (Yip et al. 2022, equation 2). For one thread.
[<Sealed>]
type internal CountLikelihood(grid: Grid) =
    let gamma = GammaTerms grid
    let counts = grid.Counts
    let present = grid.Present
    let logExposure = grid.LogExposure
    let scores = Array.zeroCreate<float> grid.Size
    let kernels = Array.zeroCreate<float> grid.Size
    let means = Array.zeroCreate<float> grid.Size

    /// The derivative in each cell's log rate.
    member _.Scores: float[] = scores

    /// Fills means, and kernels with y log(mean). Beyond e^±300 a mean is hopeless or makes no difference.
    member private _.Exponentiate(logRates: float[]) : unit =
        hot ()

        sweep grid.First grid.Last (fun i ->
            let logMean = clamp 300.0 (load logRates i + load logExposure i)
            store kernels i (load counts i * logMean)
            store means i (load present i * expOf logMean))

    /// The log-likelihood but for log y!.
    member this.Poisson(logRates: float[]) : float =
        hot ()
        this.Exponentiate logRates

        total grid.First grid.Last (fun i ->
            store scores i (load counts i - load means i)
            store kernels i (load kernels i - load means i)
            load kernels i)

    /// The log-likelihood but for log y!, and its derivative in log r.
    member this.NegativeBinomial(logRates: float[], size: float) : struct (float * float) =
        hot ()
        this.Exponentiate logRates
        let r = all size
        let inverse = all (1.0 / size)
        let mutable value = Lane.Zero
        let mutable slope = Lane.Zero
        let mutable i = grid.First

        while i < grid.Last do
            let y = load counts i
            let mean = load means i
            let inflation = mulAdd mean inverse Lane.One
            let logInflation = logOf inflation
            let score = (y - mean) / inflation
            let kernel = load kernels i - (y + r) * logInflation
            store scores i score
            store kernels i kernel
            value <- value + kernel
            slope <- slope + (y - mulAdd r logInflation score)
            i <- i + Lane.Count

        let struct (terms, termsSlope) = gamma.Evaluate size
        struct (Vector.Sum value + terms, Vector.Sum slope + termsSlope)

    /// Each observation's whole log-likelihood at the last evaluation, whose r is infinite for a Poisson one.
    member _.Pointwise(size: float) : float32[] = gamma.Complete(kernels, size)
