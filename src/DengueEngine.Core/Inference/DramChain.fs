namespace DengueEngine.Core

open System
open MathNet.Numerics.LinearAlgebra.Double

/// A Gaussian random-walk proposal that learns its covariance from the chain (Haario, Saksman and Tamminen 2001).
[<Sealed>]
type internal AdaptiveProposal(scales: float[]) =
    let size = scales.Length
    let mean = Array.zeroCreate<float> size
    let offset = Array.zeroCreate<float> size
    let scatter = Array2D.zeroCreate<float> size size
    let mutable count = 0.0
    let mutable factor = (DenseMatrix.OfDiagonalArray scales).ToArray()

    /// Writes origin + shrink L normals into the destination, where L L' is the proposal's covariance.
    member _.Move(origin: float[], shrink: float, normals: float[], destination: float[]) : unit =
        for i in 0 .. size - 1 do
            let mutable step = 0.0

            for j in 0..i do
                step <- step + factor[i, j] * normals[j]

            destination[i] <- origin[i] + shrink * step

    /// Adds a draw to the running mean and the lower triangle of the scatter matrix (Welford's update).
    member _.Observe(draw: float[]) : unit =
        count <- count + 1.0

        for i in 0 .. size - 1 do
            offset[i] <- draw[i] - mean[i]
            mean[i] <- mean[i] + offset[i] / count

            for j in 0..i do
                scatter[i, j] <- scatter[i, j] + offset[j] * (draw[i] - mean[i])

    /// Takes 2.4²/d times the draws' covariance. A fading ridge shrinks, rather than stops, a chain that has not moved.
    member _.Adapt() : unit =
        let entry (i: int) (j: int) =
            let covariance = scatter[max i j, min i j] / count

            if i = j then
                covariance * (1.0 + 1e-8) + (scales[i] / count) ** 2.0
            else
                covariance

        let covariance = DenseMatrix.Create(size, size, entry).Multiply(5.76 / float size)
        factor <- covariance.Cholesky().Factor.ToArray()

/// A Metropolis chain with one delayed rejection (Haario et al. 2006, section 2) on the density
/// exp(-misfit / (2 variance)). The misfit is infinite where the density is zero.
[<Sealed>]
type internal DramChain
    (
        misfit: float[] -> float,
        start: float[],
        startMisfit: float,
        proposal: AdaptiveProposal,
        shrink: float,
        random: RandomStream
    ) =
    let position = Array.copy start
    let candidate = Array.copy start
    let bold = Array.zeroCreate<float> start.Length
    let timid = Array.zeroCreate<float> start.Length
    let mutable current = startMisfit

    let propose (scale: float) (normals: float[]) =
        for i in 0 .. normals.Length - 1 do
            normals[i] <- random.NextNormal()

        proposal.Move(position, scale, normals, candidate)
        misfit candidate

    let accepts (chance: float) (value: float) =
        let accepted = random.NextDouble() < chance

        if accepted then
            candidate.CopyTo(position, 0)
            current <- value

        accepted

    /// log q(second -> first) - log q(position -> first), in the proposal's own standard units.
    let detour () =
        let mutable total = 0.0

        for i in 0 .. bold.Length - 1 do
            let back = bold[i] - shrink * timid[i]
            total <- total + bold[i] * bold[i] - back * back

        0.5 * total

    /// The current draw. The next step overwrites it.
    member _.Position: float[] = position

    member _.Misfit: float = current

    /// Takes one step, and gives the stage that was accepted: 1, 2, or 0 for neither.
    member _.Step(variance: float) : int =
        let weight = 0.5 / variance
        let first = propose 1.0 bold
        let firstChance = exp (weight * (current - first))

        if accepts firstChance first then
            1
        else
            let second = propose shrink timid

            // The way back must reject the first candidate too, which it never does if that is the better one.
            let secondChance =
                if second < first then
                    exp (weight * (current - second) + detour ())
                    * (1.0 - exp (weight * (second - first)))
                    / (1.0 - firstChance)
                else
                    0.0

            if accepts secondChance second then 2 else 0
