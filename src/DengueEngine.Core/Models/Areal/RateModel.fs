namespace DengueEngine.Core

open System
open DengueEngine.Core.Simd

/// The log posterior of models A to E given each location's effect: everything but the spatial prior.
/// b0, m0 ~ N(0, 10²); slopes ~ N(0, 1); r ~ Gamma(2, rate 0.1); alpha ~ U(-1, 1); sigma_omega ~ half-N(0, 1);
/// sigma0² ~ IG(2, 1). Each prior includes the Jacobian of its parameter's transform. For one thread.
[<Sealed>]
type internal RateModel(layout: Layout, grid: Grid, anchor: Anchor) =
    let model = layout.Model
    let stride = grid.Stride
    let likelihood = CountLikelihood grid
    let latent = lazy (LatentRates(grid, anchor))
    let drift = Array.zeroCreate<float> grid.Size
    let row = Array.zeroCreate<float> stride

    member _.Likelihood: CountLikelihood = likelihood

    /// Each cell's log rate at the last evaluation.
    member _.LogRates: float[] = if model.Dynamic then latent.Value.LogRates else drift

    member _.Alpha(position: float[]) : float =
        if model.Dynamic then tanh position[layout.Alpha] else 0.0

    /// b0 is measured from the value that keeps the rates at their overall level, which frees it from alpha.
    member this.Intercept(position: float[]) : float =
        position[0] + (1.0 - this.Alpha position) * grid.Level

    member _.Size(position: float[]) : float =
        if model.Overdispersed then
            exp position[layout.LogSize]
        else
            infinity

    /// drift = b0 + effect + x'beta.
    member private this.Regress(position: float[], effects: float[]) : unit =
        hot ()
        let intercept = this.Intercept position

        // The padding is cleared too, lest a NaN from a divergent step stay in it.
        Array.Clear(drift, 0, grid.First)
        Array.Clear(drift, grid.Last, stride)

        for k in 0 .. stride - 1 do
            row[k] <- if k < effects.Length then intercept + effects[k] else 0.0

        for period in 0 .. layout.Periods - 1 do
            sweep 0 stride (fun k -> store drift (grid.First + period * stride + k) (load row k))

        for j in 0 .. layout.Slopes - 1 do
            addScaled position[1 + j] grid.Columns[j] drift

    /// The reverse of Regress, with the priors of b0 and the slopes.
    member private this.ReverseRegress
        (position: float[], byDrift: float[], gradient: float[], byEffect: float[])
        : float =
        hot ()
        let intercept = this.Intercept position
        let mutable prior = -intercept * intercept / 200.0
        gradient[0] <- -intercept / 100.0

        sweep 0 stride (fun k ->
            let mutable sum = Lane.Zero

            for period in 0 .. layout.Periods - 1 do
                sum <- sum + load byDrift (grid.First + period * stride + k)

            store row k sum)

        for k in 0 .. byEffect.Length - 1 do
            byEffect[k] <- row[k]
            gradient[0] <- gradient[0] + row[k]

        for j in 0 .. layout.Slopes - 1 do
            gradient[1 + j] <- dot grid.Columns[j] byDrift - position[1 + j]
            prior <- prior - position[1 + j] * position[1 + j] / 2.0

        prior

    member private this.Observe(position: float[], gradient: float[]) : float =
        if model.Overdispersed then
            let size = this.Size position
            let struct (value, slope) = likelihood.NegativeBinomial(this.LogRates, size)
            gradient[layout.LogSize] <- slope + 2.0 - 0.1 * size
            value + 2.0 * position[layout.LogSize] - 0.1 * size
        else
            likelihood.Poisson drift

    member private this.Evolve(position: float[], gradient: float[]) : float =
        hot ()
        let rates = latent.Value
        let alpha = this.Alpha position
        let size = this.Size position
        let noise = exp position[layout.LogNoise]
        let m0 = position[layout.InitialMean]
        let s0 = exp position[layout.LogInitialSd]
        let first = grid.First
        let last = grid.Last
        let count = layout.Locations
        Array.Fill(drift, m0, stride, count)

        for period in 0 .. layout.Periods do
            Array.Copy(position, layout.Latent + period * count, rates.Z, (period + 1) * stride, count)

        let value =
            rates.Filter(first, last, drift, alpha, noise, size)
            + rates.Filter(stride, first, drift, alpha, s0, size)
            + rates.Unfold(stride, first, drift, alpha, s0)
            + rates.Unfold(first, last, drift, alpha, noise)
            + this.Observe(position, gradient)

        let struct (alpha1, noise1) =
            rates.ReverseUnfold(first, last, likelihood.Scores, alpha, noise)

        let struct (_, initial1) =
            rates.ReverseUnfold(stride, first, likelihood.Scores, alpha, s0)

        let struct (_, initial2, _) = rates.ReverseFilter(stride, first, drift, alpha, s0)

        let struct (alpha2, noise2, bySize) =
            rates.ReverseFilter(first, last, drift, alpha, noise)

        for period in 0 .. layout.Periods do
            Array.Copy(rates.ByZ, (period + 1) * stride, gradient, layout.Latent + period * count, count)

        gradient[layout.LogSize] <- gradient[layout.LogSize] + bySize
        gradient[layout.Alpha] <- (alpha1 + alpha2) * (1.0 - alpha * alpha) - 2.0 * alpha
        gradient[layout.LogNoise] <- noise1 + noise2 + 1.0 - noise * noise
        gradient[layout.InitialMean] <- -m0 / 100.0
        gradient[layout.LogInitialSd] <- initial1 + initial2 - 4.0 + 2.0 / (s0 * s0)

        for k in 0 .. count - 1 do
            gradient[layout.InitialMean] <- gradient[layout.InitialMean] + rates.ByDrift[stride + k]

        value + log (1.0 - alpha * alpha) + log noise
        - noise * noise / 2.0
        - m0 * m0 / 200.0
        - 4.0 * log s0
        - 1.0 / (s0 * s0)

    /// Writes the gradient of the shared and latent parameters, and the derivative in each location's effect.
    member this.Evaluate(position: float[], effects: float[], gradient: float[], byEffect: float[]) : float =
        this.Regress(position, effects)

        if model.Dynamic then
            let value =
                this.Evolve(position, gradient)
                + this.ReverseRegress(position, latent.Value.ByDrift, gradient, byEffect)

            let alpha = this.Alpha position
            gradient[layout.Alpha] <- gradient[layout.Alpha] - gradient[0] * grid.Level * (1.0 - alpha * alpha)
            value
        else
            this.Observe(position, gradient)
            + this.ReverseRegress(position, likelihood.Scores, gradient, byEffect)
