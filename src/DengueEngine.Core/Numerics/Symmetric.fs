/// Functions of small symmetric matrices.
module internal DengueEngine.Core.Symmetric

open MathNet.Numerics.LinearAlgebra

/// The matrix with the same eigenvectors and a function of each eigenvalue. The entries must be finite.
let map (change: float -> float) (matrix: float[][]) : float[][] =
    let size = matrix.Length

    let entries =
        Array.init (size * size) (fun k -> (matrix[k / size][k % size] + matrix[k % size][k / size]) / 2.0)

    let spectrum = Double.DenseMatrix(size, size, entries).Evd Symmetricity.Symmetric
    let vectors = spectrum.EigenVectors.AsColumnMajorArray()
    let values = Array.init size (fun k -> change (spectrum.D.At(k, k)))
    let result = Array.init size (fun _ -> Array.zeroCreate size)

    for k in 0 .. size - 1 do
        for i in 0 .. size - 1 do
            for j in 0 .. size - 1 do
                result[i][j] <- result[i][j] + values[k] * vectors[k * size + i] * vectors[k * size + j]

    result

/// The matrix times a vector.
let apply (matrix: float[][]) (vector: float[]) : float[] =
    let result = Array.zeroCreate matrix.Length

    for i in 0 .. matrix.Length - 1 do
        for j in 0 .. vector.Length - 1 do
            result[i] <- result[i] + matrix[i][j] * vector[j]

    result

/// The product of any square matrix and a symmetric one.
let product (left: float[][]) (symmetric: float[][]) : float[][] = Array.map (apply symmetric) left
