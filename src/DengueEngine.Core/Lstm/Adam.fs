namespace DengueEngine.Core

open System.Numerics
open DengueEngine.Core.Kernels

/// Adam (Kingma and Ba 2015) with its usual constants. A gradient whose norm exceeds clip is first scaled down to it.
[<Sealed>]
type internal Adam(parameters: Row[], learningRate: float, clip: float) =
    let beta1, beta2, epsilon = 0.9, 0.999, 1e-8

    let zeros () : Row[] =
        parameters |> Array.map (fun row -> Array.zeroCreate row.Length)

    let means, squares = zeros (), zeros ()
    let mutable steps = 0

    let norm (gradient: Row[]) =
        let mutable total = 0.0

        for row in gradient do
            let mutable sum = Lanes.Zero

            for value in row do
                sum <- fma value value sum

            total <- total + float (Vector.Sum sum)

        sqrt total

    /// The size of the next step, for a schedule to change.
    member val LearningRate: float = learningRate with get, set

    /// Moves the parameters, in place, against a gradient of their own shape.
    member this.Step(gradient: Row[]) : unit =
        steps <- steps + 1
        let scale = float32 (min 1.0 (clip / norm gradient))
        let rate = float32 (this.LearningRate / (1.0 - pown beta1 steps))
        let unbias = float32 (1.0 / (1.0 - pown beta2 steps))
        let share1, share2 = float32 (1.0 - beta1), float32 (1.0 - beta2)
        let floor = Lanes(float32 epsilon)

        for k in 0 .. parameters.Length - 1 do
            let row, slopes, mean, square = parameters[k], gradient[k], means[k], squares[k]

            for j in 0 .. row.Length - 1 do
                let slope = flush (scale * slopes[j])
                mean[j] <- flush (mean[j] + share1 * (slope - mean[j]))
                square[j] <- square[j] + share2 * (slope * slope - square[j])
                row[j] <- row[j] - rate * mean[j] / (Vector.SquareRoot(unbias * square[j]) + floor)
