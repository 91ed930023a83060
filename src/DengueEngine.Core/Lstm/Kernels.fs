/// The single-precision vector arithmetic of the LSTM. A matrix is an array of rows, and a row is an array of the
/// processor's own vectors, so one version serves every instruction set. Rows come in fours, which the products
/// take together to keep their operands in registers.
module internal DengueEngine.Core.Kernels

open System
open System.Numerics
open System.Runtime.InteropServices

type Lanes = Vector<float32>

type Row = Lanes[]

/// The number of rows that a product takes at once.
[<Literal>]
let Block = 4

let matrix (rows: int) (vectors: int) : Row[] =
    Array.init rows (fun _ -> Array.zeroCreate vectors)

/// A row as its numbers.
let inline scalars (row: Row) : Span<float32> =
    MemoryMarshal.Cast<Lanes, float32>(Span row)

/// a b + c, fused where the processor can.
let inline fma (a: Lanes) (b: Lanes) (c: Lanes) : Lanes = Vector.MultiplyAddEstimate(a, b, c)

/// Zero in place of anything under 1e-15. Fading gradients and their squares would otherwise become denormal
/// numbers, on which many processors are a hundred times slower.
let inline flush (x: Lanes) : Lanes =
    Vector.ConditionalSelect(Vector.LessThan(Vector.Abs x, Lanes 1e-15f), Lanes.Zero, x)

let inline sigmoid (x: Lanes) : Lanes =
    Lanes.One
    / (Lanes.One + Vector.Exp(Vector.ClampNative(-x, Lanes -30f, Lanes 30f)))

let inline tanh (x: Lanes) : Lanes = 2f * sigmoid (x + x) - Lanes.One

/// result = Σ weights[k] rows[k]
let combineRows (weights: float32[]) (rows: Row[]) (result: Row) : unit =
    Array.Clear result

    for block in 0 .. rows.Length / Block - 1 do
        let k = Block * block
        let row0, row1, row2, row3 = rows[k], rows[k + 1], rows[k + 2], rows[k + 3]
        let w0, w1 = Lanes weights[k], Lanes weights[k + 1]
        let w2, w3 = Lanes weights[k + 2], Lanes weights[k + 3]

        for j in 0 .. result.Length - 1 do
            result[j] <-
                result[j]
                |> fma w0 row0[j]
                |> fma w1 row1[j]
                |> fma w2 row2[j]
                |> fma w3 row3[j]

/// result[k] = rows[k] · x, for as many rows as the result has room for.
let dotRows (rows: Row[]) (x: Row) (result: float32[]) : unit =
    for block in 0 .. result.Length / Block - 1 do
        let k = Block * block
        let row0, row1, row2, row3 = rows[k], rows[k + 1], rows[k + 2], rows[k + 3]
        let mutable sum0 = Lanes.Zero
        let mutable sum1 = Lanes.Zero
        let mutable sum2 = Lanes.Zero
        let mutable sum3 = Lanes.Zero

        for j in 0 .. x.Length - 1 do
            let value = x[j]
            sum0 <- fma row0[j] value sum0
            sum1 <- fma row1[j] value sum1
            sum2 <- fma row2[j] value sum2
            sum3 <- fma row3[j] value sum3

        result[k] <- Vector.Sum sum0
        result[k + 1] <- Vector.Sum sum1
        result[k + 2] <- Vector.Sum sum2
        result[k + 3] <- Vector.Sum sum3

/// Four rows by two vectors of outerProducts, held in registers over all the steps.
let private outerTile (left: float32[][]) (right: Row[]) (result: Row[]) (k: int) (j: int) : unit =
    let mutable a0 = Lanes.Zero
    let mutable a1 = Lanes.Zero
    let mutable a2 = Lanes.Zero
    let mutable a3 = Lanes.Zero
    let mutable b0 = Lanes.Zero
    let mutable b1 = Lanes.Zero
    let mutable b2 = Lanes.Zero
    let mutable b3 = Lanes.Zero

    for t in 0 .. right.Length - 1 do
        let weights, row = left[t], right[t]
        let a, b = row[j], row[j + 1]
        let w0, w1 = Lanes weights[k], Lanes weights[k + 1]
        let w2, w3 = Lanes weights[k + 2], Lanes weights[k + 3]
        a0 <- fma w0 a a0
        b0 <- fma w0 b b0
        a1 <- fma w1 a a1
        b1 <- fma w1 b b1
        a2 <- fma w2 a a2
        b2 <- fma w2 b b2
        a3 <- fma w3 a a3
        b3 <- fma w3 b b3

    result[k][j] <- a0
    result[k][j + 1] <- b0
    result[k + 1][j] <- a1
    result[k + 1][j + 1] <- b1
    result[k + 2][j] <- a2
    result[k + 2][j + 1] <- b2
    result[k + 3][j] <- a3
    result[k + 3][j + 1] <- b3

/// result[k] = Σ left[t][k] right[t], over the rows of right, which hold an even number of vectors.
let outerProducts (left: float32[][]) (right: Row[]) (result: Row[]) : unit =
    for pair in 0 .. result[0].Length / 2 - 1 do
        for block in 0 .. result.Length / Block - 1 do
            outerTile left right result (Block * block) (2 * pair)
