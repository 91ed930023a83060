namespace DengueEngine.Core

open System
open DengueEngine.Core.Simd

/// The logarithm of a density, up to a constant. It writes the whole gradient, and neither changes the position
/// nor keeps either array. Outside its support it returns negative infinity or NaN.
type LogDensity = delegate of position: float[] * gradient: float[] -> float

/// A linear map under which the target is nearly a standard normal: x = origin + Scales * (Block q), where the
/// block mixes the first few coordinates and leaves the others. It stands for a mass matrix.
type internal Metric = { Scales: float[]; Block: float[][] }

/// A density in the coordinates q of a metric, which are padded with zeros to whole lanes.
[<Sealed>]
type internal Whitened(density: LogDensity, origin: float[], metric: Metric) =
    let size = origin.Length
    let whole = size - size % Lane.Count
    let scales = metric.Scales
    let block = metric.Block
    let position = Array.zeroCreate<float> size
    let gradient = Array.zeroCreate<float> size

    member _.Metric: Metric = metric

    /// The point that was last located or evaluated.
    member _.Position: float[] = position

    /// The density's own gradient at the point that was last evaluated.
    member _.Gradient: float[] = gradient

    member _.Locate(q: float[]) : unit =
        hot ()
        sweep 0 whole (fun i -> store position i (mulAdd (load scales i) (load q i) (load origin i)))

        for i in whole .. size - 1 do
            position[i] <- origin[i] + scales[i] * q[i]

        for i in 0 .. block.Length - 1 do
            let row = block[i]
            let mutable mixed = 0.0

            for j in 0 .. row.Length - 1 do
                mixed <- mixed + row[j] * q[j]

            position[i] <- origin[i] + scales[i] * mixed

    /// The log density at q. Its gradient with respect to q goes into force.
    member this.Evaluate(q: float[], force: float[]) : float =
        hot ()
        this.Locate q
        let value = density.Invoke(position, gradient)
        sweep 0 whole (fun i -> store force i (load scales i * load gradient i))

        for i in whole .. size - 1 do
            force[i] <- scales[i] * gradient[i]

        Array.Clear(force, 0, block.Length)

        for i in 0 .. block.Length - 1 do
            let row = block[i]
            let pull = scales[i] * gradient[i]

            for j in 0 .. row.Length - 1 do
                force[j] <- force[j] + row[j] * pull

        value

/// Welford's running variances of vectors, and the covariances of their first few coordinates, times the count.
[<Sealed>]
type internal Scatter(size: int, dense: int) =
    let mean = Array.zeroCreate<float> size
    let squares = Array.zeroCreate<float> size
    let products = Array.init dense (fun _ -> Array.zeroCreate<float> dense)
    let mutable count = 0.0

    member _.Count: float = count
    member _.Squares: float[] = squares
    member _.Products: float[][] = products

    member _.Add(x: float[]) : unit =
        hot ()
        count <- count + 1.0
        let share = 1.0 / count

        for i in 0 .. dense - 1 do
            for j in 0 .. dense - 1 do
                products[i][j] <- products[i][j] + (1.0 - share) * (x[i] - mean[i]) * (x[j] - mean[j])

        for i in 0 .. size - 1 do
            let apart = x[i] - mean[i]
            mean[i] <- mean[i] + share * apart
            squares[i] <- squares[i] + (1.0 - share) * apart * apart

module internal Metric =

    /// The metric that brings the draws and their gradients closest to those of a standard normal, as in nutpie:
    /// variances sqrt(Var x / Var gradient), then for the block the solution M of M Cov(gradient) M = Cov(x).
    /// For a normal target a handful of draws make it exact, so the warm-up can be short.
    let estimate (previous: Metric) (draws: Scatter) (gradients: Scatter) : Metric =
        let scales =
            Array.init previous.Scales.Length (fun i ->
                let scale = sqrt (sqrt (draws.Squares[i] / gradients.Squares[i]))

                if scale > 1e-100 && scale < 1e100 then
                    scale
                else
                    previous.Scales[i])

        let dense = draws.Products.Length

        // The same ridge on both sides leaves alone a direction that the draws have not explored.
        let covariance (scatter: Scatter) (power: float) =
            Array.init dense (fun i ->
                Array.init dense (fun j ->
                    scatter.Products[i][j] / scatter.Count * (scales[i] * scales[j]) ** power
                    + (if i = j then 0.02 * float dense / scatter.Count else 0.0)))

        let spread, stiffness = covariance draws -1.0, covariance gradients 1.0
        let finite = Array.forall (Array.forall (fun entry -> abs entry < 1e12))

        if
            dense < 2
            || draws.Count < float dense
            || not (finite spread && finite stiffness)
        then
            { Scales = scales; Block = [||] }
        else
            let raised (power: float) =
                Symmetric.map (fun value -> max 1e-12 value ** power)

            let root = raised 0.5 stiffness
            let middle = Symmetric.product (Symmetric.product root spread) root

            { Scales = scales
              Block = Symmetric.product (raised -0.5 stiffness) (raised 0.25 middle) }
