namespace DengueEngine.Core

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra

/// The normal equations of a weighted regression, built up a row at a time.
[<Sealed>]
type internal NormalEquations(size: int) =
    let gram = Array.init size (fun _ -> Array.zeroCreate<float> size)
    let right = Array.zeroCreate<float> size

    /// Adds weight × row rowᵀ on the left, and pull × row on the right.
    member _.Add(row: float[], weight: float, pull: float) : unit =
        TensorPrimitives.MultiplyAdd(ReadOnlySpan row, pull, ReadOnlySpan right, Span right)

        for i in 0 .. size - 1 do
            TensorPrimitives.MultiplyAdd(ReadOnlySpan row, weight * row[i], ReadOnlySpan gram[i], Span gram[i])

    /// Multiplies the weight of every row so far.
    member _.Discount(factor: float) : unit =
        for values in Array.append gram [| right |] do
            TensorPrimitives.Multiply(ReadOnlySpan values, factor, Span values)

    /// The solution with a positive penalty on each unknown's squared distance from its centre.
    member _.Solve(penalties: float[], centres: float[]) : float[] =
        let left =
            Matrix<float>.Build.Dense(size, size, (fun i j -> gram[i][j] + (if i = j then penalties[i] else 0.0)))

        left
            .Cholesky()
            .Solve(Vector<float>.Build.Dense(size, (fun i -> right[i] + penalties[i] * centres[i])))
            .ToArray()
