/// The Cholesky factor of a small covariance matrix, as rows that end at the diagonal.
module internal DengueEngine.Core.Cholesky

open System
open System.Numerics.Tensors

/// A variable is taken to follow from those before it when they leave no more than this share of its variance.
[<Literal>]
let private Determined = 1e-12

let private leading (count: int) (left: float[]) (right: float[]) : float =
    TensorPrimitives.Dot(ReadOnlySpan(left, 0, count), ReadOnlySpan(right, 0, count))

let dot (left: float[]) (right: float[]) : float = leading left.Length left right

/// The factor of the matrix with these entries, of which it reads the lower half. The matrix may be singular.
let factor (size: int) (entry: int -> int -> float) : float[][] =
    let rows = Array.init size (fun i -> Array.zeroCreate (i + 1))

    for i in 0 .. size - 1 do
        for j in 0 .. i - 1 do
            if rows[j][j] > 0.0 then
                rows[i][j] <- (entry i j - leading j rows[i] rows[j]) / rows[j][j]

        let variance = entry i i
        let left = variance - leading i rows[i] rows[i]
        rows[i][i] <- if left > Determined * variance then sqrt left else 0.0

    rows

/// The factor times a vector: independent standard normals become a draw with the covariance.
let colour (rows: float[][]) (vector: float[]) : float[] =
    rows |> Array.map (fun row -> dot row vector)

/// The inverse of colour, for a matrix that is not singular.
let whiten (rows: float[][]) (vector: float[]) : float[] =
    let result = Array.zeroCreate vector.Length

    for i in 0 .. vector.Length - 1 do
        result[i] <- (vector[i] - leading i rows[i] result) / rows[i][i]

    result

/// The inverse of the matrix times a vector.
let solve (rows: float[][]) (vector: float[]) : float[] =
    let result = whiten rows vector

    for i in vector.Length - 1 .. -1 .. 0 do
        result[i] <- result[i] / rows[i][i]

        for j in 0 .. i - 1 do
            result[j] <- result[j] - rows[i][j] * result[i]

    result

let logDeterminant (rows: float[][]) : float =
    2.0 * (rows |> Array.sumBy (Array.last >> log))
