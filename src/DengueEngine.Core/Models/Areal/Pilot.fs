/// A cheap search for the posterior's centre. It gives the chains their starts and scales, and the changes of
/// variables their anchors. Only the sampler's speed depends on how well it does.
module internal DengueEngine.Core.Pilot

open System

/// Climbs over the shared parameters and, in a spatial model, location effects with N(0, 1) priors. The latent z
/// stay at 0, which makes the density Laplace's approximation to the marginal. The anchor follows the log rates.
let run (layout: Layout) (grid: Grid) (anchor: Anchor) : ArrowNewton.Expansion =
    let rates = RateModel(layout, grid, anchor)
    let locals = if layout.Model.Spatial then layout.Locations else 0

    let position, gradient =
        Array.zeroCreate layout.Dimension, Array.zeroCreate layout.Dimension

    let effects, byEffect =
        Array.zeroCreate layout.Locations, Array.zeroCreate layout.Locations

    let objective (point: float[]) =
        Array.Copy(point, position, layout.Shared)
        Array.Copy(point, layout.Shared, effects, 0, locals)
        let mutable value = rates.Evaluate(position, effects, gradient, byEffect)

        for effect in effects do
            value <- value - effect * effect / 2.0

        value, Array.append (Array.sub gradient 0 layout.Shared) (Array.init locals (fun k -> byEffect[k] - effects[k]))

    let mutable point = Array.zeroCreate (layout.Shared + locals)
    let mutable rounds = 30

    if layout.Model.Dynamic then
        point[layout.LogSize] <- 2.0
        point[layout.Alpha] <- 1.0
        point[layout.LogNoise] <- -1.0
        point[layout.InitialMean] <- grid.Level

    while rounds >= 0 do
        let next, gain =
            ArrowNewton.climb objective (ArrowNewton.expand objective layout.Shared point)

        objective next |> ignore<float * float[]>

        let moved =
            if layout.Model.Dynamic then
                anchor.Approach rates.LogRates
            else
                0.0

        point <- next
        rounds <- if gain < 0.01 && moved < 0.02 then -1 else rounds - 1

    ArrowNewton.expand objective layout.Shared point
