/// Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry 2017).
/// The draws are taken to be independent, as R's loo does with r_eff = 1.
module internal DengueEngine.Core.Loo

open System
open System.Numerics
open DengueEngine.Core.Simd

/// Above this Pareto k, an observation's estimate cannot be trusted.
[<Literal>]
let HighK = 0.7

type Estimate =
    {
        /// Each observation's expected log predictive density when it is left out.
        Elpd: float[]
        /// Each observation's share of pLOO, the effective number of parameters.
        Penalty: float[]
        /// Infinite where no tail could be fitted.
        ParetoK: float[]
    }

/// The standard error of the sum of pointwise values.
let standardError (values: float[]) : float =
    sqrt (float values.Length * Sample.variance values)

/// Smooths one observation at a time, in buffers of its own.
[<Sealed>]
type private Smoother(draws: int) =
    let tailLength = int (ceil (min (0.2 * float draws) (3.0 * sqrt (float draws))))
    let whole = draws - draws % Lane.Count
    let lowest = Array.zeroCreate<float> (draws + Lane.Count)
    let ratios = Array.zeroCreate<float> (padded tailLength)
    let excess = Array.zeroCreate<float> (padded tailLength)
    let smoothed = Array.zeroCreate<float> (padded tailLength)
    let thetas = Array.zeroCreate<float> (30 + int (sqrt (float tailLength)))
    let profile = Array.zeroCreate<float> thetas.Length

    /// -log of the share of the tail that lies above each of its ranks, the greatest first.
    let rarity =
        Array.init smoothed.Length (fun i -> -log((float i + 0.5) / float tailLength))

    /// Sorts the least log-likelihoods, which have the greatest ratios, into lowest. Few others are sorted with them.
    let gatherTail (values: float[]) =
        hot ()
        let mean = total 0 whole (fun i -> load values i) / float whole

        let squares =
            total 0 whole (fun i -> (load values i - all mean) * (load values i - all mean))

        let mutable reach = 1.3
        let mutable count = 0

        while count <= tailLength do
            let bound = mean - reach * sqrt (squares / float whole)
            count <- 0

            for value in values do
                lowest[count] <- value
                count <- count + (if value > bound then 0 else 1)

            reach <- if reach > 0.0 then reach - 0.35 else -infinity

        Array.Sort(lowest, 0, count)

    let meanLog (theta: float) =
        hot ()

        total 0 excess.Length (fun i -> logOf (linear (load excess i) 1.0 -theta))
        / float tailLength

    /// Zhang and Stephens's (2009) estimate of theta = -k/sigma of a generalised Pareto distribution.
    let fitTheta () =
        hot ()
        let quartile = excess[tailLength - int (float tailLength / 4.0 + 0.5)]
        let mutable best = -infinity

        for j in 0 .. thetas.Length - 1 do
            thetas[j] <-
                1.0 / excess[0]
                + (1.0 - sqrt (float thetas.Length / (float j + 0.5))) / (3.0 * quartile)

            let k = meanLog thetas[j]
            profile[j] <- float tailLength * (log (-thetas[j] / k) - k - 1.0)
            best <- max best profile[j]

        let mutable weights = 0.0
        let mutable weighted = 0.0

        for j in 0 .. thetas.Length - 1 do
            let weight = exp (profile[j] - best)
            weights <- weights + weight
            weighted <- weighted + weight * thetas[j]

        weighted / weights

    /// Replaces the tail's ratios, scaled to at most 1, by the quantiles of the fitted distribution. Gives its k.
    let smoothTail (cutOff: float) =
        hot ()
        sweep 0 ratios.Length (fun i -> store ratios i (expOf (clamp 600.0 (all lowest[0] - load lowest i))))

        for i in 0 .. tailLength - 1 do
            excess[i] <- max 0.0 (ratios[i] - cutOff)

        let theta = if tailLength >= 5 then fitTheta () else nan

        if Double.IsFinite theta then
            let raw = meanLog theta
            let k = (raw * float tailLength + 5.0) / (float tailLength + 10.0)

            sweep 0 smoothed.Length (fun i ->
                let growth = expOf (clamp 600.0 (all k * load rarity i)) - Lane.One
                store smoothed i (Vector.Min(Lane.One, linear growth cutOff (-raw / theta / k))))

            k
        else
            copy ratios smoothed
            infinity

    /// The sum of exp(sign (value - centre)) over the values above a bound, and their number.
    let sumAbove (values: float[]) (bound: float) (sign: float) (centre: float) =
        hot ()

        let inline above (i: int) (lane: Lane) =
            Vector.ConditionalSelect(Vector.GreaterThan(load values i, all bound), lane, Lane.Zero)

        let mutable sum =
            total 0 whole (fun i -> above i (expOf (clamp 600.0 (all sign * (load values i - all centre)))))

        let mutable count = total 0 whole (fun i -> above i Lane.One)

        for i in whole .. draws - 1 do
            if values[i] > bound then
                sum <- sum + exp (sign * (values[i] - centre))
                count <- count + 1.0

        struct (sum, count)

    /// Fills in one observation from its log-likelihood in each draw.
    member _.Assess(values: float[], into: Estimate, index: int) : unit =
        hot ()
        gatherTail values
        let least = lowest[0]
        let cutOff = exp (max -600.0 (least - lowest[tailLength]))
        let k = smoothTail cutOff
        let struct (body, untied) = sumAbove values lowest[tailLength] -1.0 least

        // Outside the tail, a weight times its likelihood is the same in every draw.
        let mutable weighted = float (draws - tailLength)
        let mutable weights = body + (weighted - untied) * cutOff

        for i in 0 .. tailLength - 1 do
            weights <- weights + smoothed[i]
            weighted <- weighted + smoothed[i] / ratios[i]

        let centre = total 0 whole (fun i -> load values i) / float whole
        let struct (likelihood, _) = sumAbove values -infinity 1.0 centre
        into.Elpd[index] <- least + log (weighted / weights)
        into.Penalty[index] <- centre + log (likelihood / float draws) - into.Elpd[index]
        into.ParetoK[index] <- k

/// Turns a few observations' columns into rows: as many as one cache line of each draw holds.
let private transpose (logLikelihood: float32[][]) (first: int) (count: int) (rows: float[][]) : unit =
    hot ()

    for draw in 0 .. logLikelihood.Length - 1 do
        let source = logLikelihood[draw]

        for j in 0 .. count - 1 do
            rows[j][draw] <- float source[first + j]

/// From logLikelihood[draw][observation], of at least ten draws.
let estimate (logLikelihood: float32[][]) : Estimate =
    let observations = logLikelihood[0].Length
    let smoother = Smoother logLikelihood.Length
    let rows = Array.init 16 (fun _ -> Array.zeroCreate<float> logLikelihood.Length)

    let result =
        { Elpd = Array.zeroCreate observations
          Penalty = Array.zeroCreate observations
          ParetoK = Array.zeroCreate observations }

    for first in 0 .. rows.Length .. observations - 1 do
        let count = min rows.Length (observations - first)
        transpose logLikelihood first count rows

        for j in 0 .. count - 1 do
            smoother.Assess(rows[j], result, first + j)

    result
