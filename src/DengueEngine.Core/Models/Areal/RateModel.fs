namespace DengueEngine.Core

open System
open DengueEngine.Core.Simd

/// The log posterior of models A to E given each location's effect: everything but the spatial prior.
/// A parameter that is sampled on another scale has that transform's Jacobian with its prior. For one thread.
[<Sealed>]
type internal RateModel(layout: Layout, grid: Grid, anchor: Anchor) =
    let model = layout.Model
    let stride = grid.Stride
    let likelihood = CountLikelihood grid
    let latent = lazy (LatentRates(grid, anchor))
    let drift = Array.zeroCreate<float> grid.Size
    let row = Array.zeroCreate<float> stride

    let interceptPrior, slopePrior, sizePrior =
        model.Priors["b0"], model.Priors["beta"], model.Priors["r"]

    let alphaPrior, noisePrior = model.Priors["alpha"], model.Priors["sigma_omega"]

    let initialMeanPrior, initialVariancePrior =
        model.Priors["m0"], model.Priors["sigma0_squared"]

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
        let mutable prior = interceptPrior.LogDensity intercept
        gradient[0] <- interceptPrior.Slope intercept

        sweep 0 stride (fun k ->
            let mutable sum = Lane.Zero

            for period in 0 .. layout.Periods - 1 do
                sum <- sum + load byDrift (grid.First + period * stride + k)

            store row k sum)

        for k in 0 .. byEffect.Length - 1 do
            byEffect[k] <- row[k]
            gradient[0] <- gradient[0] + row[k]

        for j in 0 .. layout.Slopes - 1 do
            gradient[1 + j] <- dot grid.Columns[j] byDrift + slopePrior.Slope position[1 + j]
            prior <- prior + slopePrior.LogDensity position[1 + j]

        prior

    member private this.Observe(position: float[], gradient: float[]) : float =
        if model.Overdispersed then
            let size = this.Size position
            let struct (value, slope) = likelihood.NegativeBinomial(this.LogRates, size)
            let struct (prior, priorSlope) = sizePrior.OnLine(LinkFunction.Log, size)
            gradient[layout.LogSize] <- slope + priorSlope
            value + prior
        else
            likelihood.Poisson drift

    /// The log prior of the AR(1) process's own parameters. It starts their gradient.
    member private _.ProcessPrior(alpha: float, noise: float, m0: float, s0: float, gradient: float[]) : float =
        let struct (ofAlpha, byLogit) = alphaPrior.OnLine(LinkFunction(-1.0, 1.0), alpha)
        let struct (ofNoise, byLogNoise) = noisePrior.OnLine(LinkFunction.Log, noise)

        let struct (ofVariance, byLogVariance) =
            initialVariancePrior.OnLine(LinkFunction.Log, s0 * s0)

        // The logit over (-1, 1) is twice atanh, and the log variance twice the log standard deviation.
        gradient[layout.Alpha] <- 2.0 * byLogit
        gradient[layout.LogInitialSd] <- 2.0 * byLogVariance
        gradient[layout.LogNoise] <- byLogNoise
        gradient[layout.InitialMean] <- initialMeanPrior.Slope m0
        ofAlpha + ofNoise + ofVariance + initialMeanPrior.LogDensity m0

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
            + this.ProcessPrior(alpha, noise, m0, s0, gradient)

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
        gradient[layout.Alpha] <- gradient[layout.Alpha] + (alpha1 + alpha2) * (1.0 - alpha * alpha)
        gradient[layout.LogNoise] <- gradient[layout.LogNoise] + noise1 + noise2
        gradient[layout.LogInitialSd] <- gradient[layout.LogInitialSd] + initial1 + initial2

        for k in 0 .. count - 1 do
            gradient[layout.InitialMean] <- gradient[layout.InitialMean] + rates.ByDrift[stride + k]

        value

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
