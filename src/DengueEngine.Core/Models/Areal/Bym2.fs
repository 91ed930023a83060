namespace DengueEngine.Core

open DengueEngine.Core.Simd

/// A map's connected parts, each with its BYM2 scaling factor (1 for an island).
[<Sealed>]
type internal ScaledMap(neighbours: int[][]) =
    let parts = NeighbourGraph.parts neighbours

    member _.Neighbours: int[][] = neighbours
    member _.Parts: int[][] = parts

    member val Factors: float[] =
        parts
        |> Array.map (fun part ->
            if part.Length > 1 then
                NeighbourGraph.scalingFactor neighbours part
            else
                1.0)

/// The BYM2 effects phi = sigma (sqrt rho u + sqrt (1 - rho) theta), with theta ~ N(0, 1).
/// u is an ICAR field, scaled and summing to zero on each part of the map; an island has
/// phi = sigma theta. The cost is linear in the locations and borders. For one thread.
///
/// u is a multiple of the sampler's field less its mean on the part; that mean has a normal prior and affects nothing.
/// theta is standardised as the shocks of LatentRates are, by the pilot's normal approximation exp(h phi - J phi²/2)
/// to a location's likelihood. That is centred where the data are strong, and non-centred where sigma is small.
[<Sealed>]
type internal Bym2(layout: Layout, map: ScaledMap, pilot: ArrowNewton.Expansion) =
    let count = layout.Locations
    let shared = layout.Shared
    let sigmaPrior, rhoPrior = layout.Model.Priors["sigma"], layout.Model.Priors["rho"]
    let each () = Array.zeroCreate<float> count

    // The pilot's N(0, 1) prior is taken out again.
    let precision =
        pilot.Local |> Array.map (fun curvature -> max 0.0 (curvature - 1.0))

    let pilotPull =
        Array.init count (fun k -> pilot.Gradient[shared + k] + (precision[k] + 1.0) * pilot.Point[shared + k])

    /// The pilot's estimate of sigma², less the noise in its effects.
    let variance =
        Array.init count (fun k -> pown pilot.Point[shared + k] 2 - 1.0 / pilot.Local[k])
        |> Array.average
        |> max 1e-8

    /// Strong data pin sigma u rather than u, so the sampler's field is u sigma^c, with c growing as the data tell
    /// more.
    let centring =
        0.75
        * (precision |> Array.averageBy (fun j -> j * variance / (1.0 + j * variance)))

    let logStretch (position: float[]) =
        centring * (log variance / 2.0 - position[layout.LogSigma])

    // u, h - J sigma sqrt rho u, v = 1/(1 + J sigma² (1 - rho)), theta, and the derivatives in u.
    let field, pull, shrink, theta, byField =
        each (), each (), each (), each (), each ()

    let partMean (values: float[]) (offset: int) (part: int[]) =
        let mutable sum = 0.0

        for k in part do
            sum <- sum + values[offset + k]

        sum / float part.Length

    /// u, after Unfold.
    member _.Field: float[] = field

    member _.Theta: float[] = theta

    /// Writes the effects.
    member _.Unfold(position: float[], effects: float[]) : unit =
        hot ()
        let sigma = exp position[layout.LogSigma]
        let rho = 1.0 / (1.0 + exp -position[layout.LogitRho])
        let stretch = exp (logStretch position)

        for part in map.Parts do
            let mean = partMean position layout.Field part
            let s = if part.Length > 1 then sigma * sqrt (1.0 - rho) else sigma

            for k in part do
                field[k] <- stretch * (position[layout.Field + k] - mean)
                let structured = sigma * sqrt rho * field[k]
                pull[k] <- pilotPull[k] - precision[k] * structured

                for j in 0 .. shared - 1 do
                    pull[k] <- pull[k] - pilot.Shared[j][shared + k] * (position[j] - pilot.Point[j])

                shrink[k] <- 1.0 / (1.0 + s * s * precision[k])
                theta[k] <- s * shrink[k] * pull[k] + sqrt shrink[k] * position[layout.Unstructured + k]
                effects[k] <- structured + s * theta[k]

    /// Finishes the gradient in one part's field, and gives its log prior.
    member private _.Smooth(part: int[], factor: float, position: float[], gradient: float[]) : float =
        hot ()
        let mean = partMean position layout.Field part
        let common = partMean byField 0 part
        let stretch = exp (logStretch position)
        let mutable byLogStretch = float (part.Length - 1)

        let mutable prior =
            byLogStretch * log stretch - float part.Length * mean * mean / 2.0

        for k in part do
            let mutable roughness = 0.0

            for other in map.Neighbours[k] do
                roughness <- roughness + factor * (field[k] - field[other])

            prior <- prior - field[k] * roughness / 2.0
            gradient[layout.Field + k] <- stretch * (byField[k] - common - roughness) - mean
            byLogStretch <- byLogStretch + (byField[k] - roughness) * field[k]

        gradient[layout.LogSigma] <- gradient[layout.LogSigma] - centring * byLogStretch
        prior

    /// After Unfold, carries the derivatives in the effects into the gradient. Gives the log prior and Jacobian.
    member this.Reverse(position: float[], byEffect: float[], gradient: float[]) : float =
        hot ()
        let sigma = exp position[layout.LogSigma]
        let rho = 1.0 / (1.0 + exp -position[layout.LogitRho])
        let struct (ofSigma, byLogSigma) = sigmaPrior.OnLine(LinkFunction.Log, sigma)
        let struct (ofRho, byLogitRho) = rhoPrior.OnLine(LinkFunction.Logit, rho)
        let mutable value = ofSigma + ofRho
        gradient[layout.LogSigma] <- byLogSigma
        gradient[layout.LogitRho] <- byLogitRho

        for index in 0 .. map.Parts.Length - 1 do
            let part = map.Parts[index]
            let share = if part.Length > 1 then rho else 0.0
            let s = sigma * sqrt (1.0 - share)

            for k in part do
                let byTheta = s * byEffect[k] - theta[k]
                let byPull = s * shrink[k] * byTheta
                let byZ = sqrt shrink[k] * byTheta

                let byLogV =
                    byPull * pull[k] + (byZ * position[layout.Unstructured + k] + 1.0) / 2.0

                let byLogS =
                    s * byEffect[k] * theta[k] + byPull * pull[k] - 2.0 * (1.0 - shrink[k]) * byLogV

                byField[k] <- sigma * sqrt rho * (byEffect[k] - precision[k] * byPull)
                let byLogScale = byField[k] * field[k]
                gradient[layout.Unstructured + k] <- byZ
                gradient[layout.LogSigma] <- gradient[layout.LogSigma] + byLogS + byLogScale

                gradient[layout.LogitRho] <-
                    gradient[layout.LogitRho] + (byLogScale * (1.0 - rho) - byLogS * share) / 2.0

                value <- value + (log shrink[k] - theta[k] * theta[k]) / 2.0

                for j in 0 .. shared - 1 do
                    gradient[j] <- gradient[j] - pilot.Shared[j][shared + k] * byPull

            value <- value + this.Smooth(part, map.Factors[index], position, gradient)

        value
