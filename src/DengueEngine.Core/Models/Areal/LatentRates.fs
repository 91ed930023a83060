namespace DengueEngine.Core

open System.Numerics
open DengueEngine.Core.Simd

/// The log rates about which each count's likelihood is approximated by a normal one. They are chosen before
/// sampling. A poor choice slows the sampler, and cannot change the posterior.
[<Sealed>]
type internal Anchor(grid: Grid) =
    let logRates =
        Array.init grid.Size (fun i -> grid.Present[i] * (log (grid.Counts[i] + 0.5) - grid.LogExposure[i]))

    let means = Array.init grid.Size (fun i -> grid.Present[i] * (grid.Counts[i] + 0.5))

    member _.LogRates: float[] = logRates

    /// 0 where there is no count.
    member _.Means: float[] = means

    /// Moves towards other log rates, by at most 1, and gives the greatest move.
    member _.Approach(wanted: float[]) : float =
        let mutable most = 0.0

        for i in grid.Observed do
            let move = System.Math.Clamp(wanted[i] - logRates[i], -1.0, 1.0)
            logRates[i] <- logRates[i] + move
            means[i] <- exp (logRates[i] + grid.LogExposure[i])
            most <- max most (abs move)

        most

/// The log rates x(t) = alpha x(t-1) + drift(t) + s w(t), w ~ N(0, 1), as a function of coordinates z in which their
/// posterior is nearly a standard normal whatever alpha, s, r and the drift are. Sampling x or w directly would tie
/// s and r to thousands of other coordinates, and they would crawl.
///
/// Each count is replaced by the normal likelihood that matches it at the anchor. A backward information filter
/// gathers those from t on into exp(h x - J x²/2). Given x(t-1), with m = alpha x(t-1) + drift and v = 1/(1 + s² J),
/// w is then normal with mean s v (h - J m) and variance v, so w = s v (h - J m) + sqrt v z. This is an exact change
/// of variables, with the log Jacobian sum(log v)/2. The initial state is the same step, with m0 as its drift and s0
/// as its s. Loops run across locations, and padding cells, having J = h = z = 0, add nothing. For one thread.
[<Sealed>]
type internal LatentRates(grid: Grid, anchor: Anchor) =
    let stride = grid.Stride
    let cells () = Array.zeroCreate<float> grid.Size

    // Forward values: v J, v (h - J drift), sqrt v, and the derivatives of a count's own J and h in log r.
    let precision, pull, root = cells (), cells (), cells ()
    let precisionByR, pullByR = cells (), cells ()
    let z, shocks, logRates = cells (), cells (), cells ()

    // Derivatives of the log density in: z, alpha x(t-1), x(t), J and h.
    let byZ, byCarried, byRate, byJ, byH =
        cells (), cells (), cells (), cells (), cells ()

    member _.Z: float[] = z
    member _.ByZ: float[] = byZ
    member _.LogRates: float[] = logRates

    /// After the last pass, the derivative in each cell's drift.
    member _.ByDrift: float[] = byRate

    /// Pass 1, back in time over the cells from first to last. Gives the log Jacobian.
    member _.Filter(first: int, last: int, drift: float[], alpha: float, s: float, size: float) : float =
        hot ()
        let r = all size
        let mutable logs = Lane.Zero
        let mutable product = Lane.One
        let mutable pending = 0
        let mutable i = last - Lane.Count

        while i >= first do
            let y = load grid.Counts i
            let mean = load anchor.Means i
            let q = r / (r + mean)
            let bend = q * (Lane.One - q)
            let own = (y + r) * bend
            let ownByR = mulAdd r bend (own * linear q 1.0 -2.0)
            store precisionByR i ownByR
            store pullByR i (mulAdd ownByR (load anchor.LogRates i) ((y - mean) * bend))
            let j = mulAdd (all (alpha * alpha)) (load precision (i + stride)) own

            let h =
                mulAdd (all alpha) (load pull (i + stride)) (mulAdd own (load anchor.LogRates i) ((y - mean) * q))

            let v = Lane.One / linear j 1.0 (s * s)
            store precision i (v * j)
            store pull i (v * (h - j * load drift i))
            store root i (Vector.SquareRoot v)

            // One logarithm serves eight factors, too few to underflow.
            product <- product * v
            pending <- pending + 1

            if pending = 8 || i = first then
                logs <- logs + logOf product
                product <- Lane.One
                pending <- 0

            i <- i - Lane.Count

        Vector.Sum logs / 2.0

    /// Pass 2, forward in time: fills LogRates, and gives the log prior of the shocks.
    member _.Unfold(first: int, last: int, drift: float[], alpha: float, s: float) : float =
        hot ()

        -0.5
        * total first last (fun i ->
            let carried = all alpha * load logRates (i - stride)

            let shock =
                mulAdd (all s) (load pull i - load precision i * carried) (load root i * load z i)

            store shocks i shock
            store logRates i (mulAdd (all s) shock (carried + load drift i))
            shock * shock)

    /// Pass 3, the reverse of Unfold, from the likelihood's scores. Gives parts of the derivatives in alpha and log s.
    member _.ReverseUnfold(first: int, last: int, scores: float[], alpha: float, s: float) : struct (float * float) =
        hot ()
        let mutable byAlpha = Lane.Zero
        let mutable byS = Lane.Zero
        let mutable i = last - Lane.Count

        while i >= first do
            let before = load logRates (i - stride)
            let rate = mulAdd (all alpha) (load byCarried (i + stride)) (load scores i)
            let shock = all s * rate - load shocks i
            let carried = rate - all s * load precision i * shock
            store byRate i rate
            store byZ i (load root i * shock)
            store byCarried i carried
            byAlpha <- mulAdd carried before byAlpha

            byS <-
                byS
                + mulAdd rate (load shocks i) (shock * (load pull i - all alpha * load precision i * before))

            i <- i - Lane.Count

        struct (Vector.Sum byAlpha, s * Vector.Sum byS)

    /// Pass 4, the reverse of Filter. Gives the other parts, and that of the derivative in log r.
    member _.ReverseFilter
        (first: int, last: int, drift: float[], alpha: float, s: float)
        : struct (float * float * float) =
        hot ()
        let mutable byAlpha = Lane.Zero
        let mutable byS = Lane.Zero
        let mutable byR = Lane.Zero
        let mutable i = first

        while i < last do
            let v = load root i * load root i
            let earlierJ = all alpha * load byJ (i - stride)
            let direct = all s * (all s * load byRate i - load shocks i)
            let byPrecision = all alpha * (earlierJ - load logRates (i - stride) * direct)
            let byPull = mulAdd (all alpha) (load byH (i - stride)) direct

            let byLogV =
                mulAdd
                    byPrecision
                    (load precision i)
                    (mulAdd byPull (load pull i) (linear (load byZ i * load z i) 0.5 0.5))

            let h = byPull * v
            let j = (byPrecision - all (s * s) * byLogV) * v - h * load drift i
            store byH i h
            store byJ i j
            store byRate i (load byRate i - byPull * load precision i)

            byAlpha <-
                byAlpha
                + mulAdd (earlierJ + earlierJ) (load precision i) (load byH (i - stride) * load pull i)

            byS <- mulAdd byLogV (load precision i) byS
            byR <- byR + mulAdd j (load precisionByR i) (h * load pullByR i)
            i <- i + Lane.Count

        struct (Vector.Sum byAlpha, -2.0 * s * s * Vector.Sum byS, Vector.Sum byR)
