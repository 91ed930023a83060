/// A multilayer perceptron with rectified units, in single precision. It has no biases: one of its inputs is constant.
/// No sum runs across the lanes of a vector, so the results do not depend on the processor's vector width.
module internal DengueEngine.Core.Perceptron

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open DengueEngine.Core.Kernels

/// Every layer's width is a multiple of this: two of the widest vectors.
[<Literal>]
let Tile = 32

/// A matrix, stored row after row.
type Matrix =
    { Rows: int
      Columns: int
      Values: Row }

    member this.Row(row: int) : Span<float32> =
        (scalars this.Values).Slice(row * this.Columns, this.Columns)

let zeros (rows: int) (columns: int) : Matrix =
    if rows % Block <> 0 || columns % Tile <> 0 then
        invalidArg (nameof rows) $"A matrix needs a multiple of {Block} rows and of {Tile} columns."

    { Rows = rows
      Columns = columns
      Values = Array.zeroCreate (rows * columns / Lanes.Count) }

/// result = left right, or leftᵀ right. Four rows by two vectors of the result stay in registers over each sum.
let private multiply (transposed: bool) (left: Matrix) (right: Matrix) (result: Matrix) : unit =
    Simd.hot ()
    let down, across = if transposed then 1, left.Columns else left.Columns, 1
    let vectors, terms = right.Columns / Lanes.Count, right.Rows

    let factors =
        &Unsafe.As<Lanes, float32>(&MemoryMarshal.GetArrayDataReference left.Values)

    let rows = &MemoryMarshal.GetArrayDataReference right.Values
    let down1, down2, down3 = nativeint down, nativeint (2 * down), nativeint (3 * down)

    for pair in 0 .. vectors / 2 - 1 do
        for block in 0 .. result.Rows / Block - 1 do
            let mutable a0 = Lanes.Zero
            let mutable a1 = Lanes.Zero
            let mutable a2 = Lanes.Zero
            let mutable a3 = Lanes.Zero
            let mutable b0 = Lanes.Zero
            let mutable b1 = Lanes.Zero
            let mutable b2 = Lanes.Zero
            let mutable b3 = Lanes.Zero
            let mutable i = nativeint (Block * block * down)
            let mutable j = nativeint (2 * pair)

            for _ in 1..terms do
                let a, b = Unsafe.Add(&rows, j), Unsafe.Add(&rows, j + 1n)
                let factor = &Unsafe.Add(&factors, i)
                let w0, w1 = Lanes factor, Lanes(Unsafe.Add(&factor, down1))
                let w2, w3 = Lanes(Unsafe.Add(&factor, down2)), Lanes(Unsafe.Add(&factor, down3))
                a0 <- fma w0 a a0
                b0 <- fma w0 b b0
                a1 <- fma w1 a a1
                b1 <- fma w1 b b1
                a2 <- fma w2 a a2
                b2 <- fma w2 b b2
                a3 <- fma w3 a a3
                b3 <- fma w3 b b3
                i <- i + nativeint across
                j <- j + nativeint vectors

            let at, values = Block * block * vectors + 2 * pair, result.Values
            values[at] <- a0
            values[at + 1] <- b0
            values[at + vectors] <- a1
            values[at + vectors + 1] <- b1
            values[at + 2 * vectors] <- a2
            values[at + 2 * vectors + 1] <- b2
            values[at + 3 * vectors] <- a3
            values[at + 3 * vectors + 1] <- b3

let private transpose (source: Matrix) (result: Matrix) : unit =
    Simd.hot ()
    let target = scalars result.Values

    for i in 0 .. source.Rows - 1 do
        let row = source.Row i

        for j in 0 .. row.Length - 1 do
            target[j * source.Rows + i] <- row[j]

/// Zeroes the values wherever the gate is not positive.
let private rectify (gate: Row) (values: Row) : unit =
    Simd.hot ()

    for k in 0 .. values.Length - 1 do
        values[k] <- Vector.ConditionalSelect(Vector.GreaterThan(gate[k], Lanes.Zero), values[k], Lanes.Zero)

/// A matrix for each layer, with a row for each of the layer's inputs.
type Weights = Matrix[]

/// Starting weights for layers of these widths, of variance 1 / inputs. The last layer starts at zero.
let initial (widths: int[]) (random: RandomStream) : Weights =
    Array.pairwise widths
    |> Array.mapi (fun layer (inputs, outputs) ->
        let weights = zeros inputs outputs
        let values = scalars weights.Values

        if layer < widths.Length - 2 then
            for k in 0 .. values.Length - 1 do
                values[k] <- float32 (random.NextNormal() * sqrt (1.0 / float inputs))

        weights)

/// The buffers for passing batches of so many rows through a network, on one thread.
[<Sealed>]
type Pass(weights: Weights, batch: int) =
    let buffers () =
        weights |> Array.map (fun layer -> zeros batch layer.Columns)

    let units = buffers ()
    let slopes = lazy (buffers ())

    let turned =
        lazy (weights |> Array.map (fun layer -> zeros layer.Columns layer.Rows))

    let gradient =
        lazy (weights |> Array.map (fun layer -> zeros layer.Rows layer.Columns))

    /// The outputs, a row for each row of inputs. The next call overwrites them.
    member _.Forward(inputs: Matrix) : Matrix =
        for layer in 0 .. weights.Length - 1 do
            multiply false (if layer = 0 then inputs else units[layer - 1]) weights[layer] units[layer]

            if layer < weights.Length - 1 then
                rectify units[layer].Values units[layer].Values

        Array.last units

    /// Where the caller puts the loss's gradient in the outputs, between Forward and Backward.
    member _.OutputSlopes: Matrix = Array.last slopes.Value

    /// The loss's gradient in the weights, by backpropagation.
    member _.Backward(inputs: Matrix) : Weights =
        let slopes, turned, gradient = slopes.Value, turned.Value, gradient.Value

        for layer in weights.Length - 1 .. -1 .. 1 do
            multiply true units[layer - 1] slopes[layer] gradient[layer]
            transpose weights[layer] turned[layer]
            multiply false slopes[layer] turned[layer] slopes[layer - 1]
            rectify units[layer - 1].Values slopes[layer - 1].Values

        multiply true inputs slopes[0] gradient[0]
        gradient
