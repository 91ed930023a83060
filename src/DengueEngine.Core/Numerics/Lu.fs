namespace DengueEngine.Core

open System

/// Solves small linear systems by Gaussian elimination with row pivoting, in buffers of its own: MathNet's
/// factorisations allocate, and a stiff solver needs thousands a second. A singular matrix gives results that are
/// not finite. For one thread.
[<Sealed>]
type internal Lu(size: int) =
    let rows = Array.init size (fun _ -> Array.zeroCreate<float> size)
    let pivots = Array.zeroCreate<int> size

    /// Factorises the matrix whose entries are given by row and column.
    member inline this.Factorise([<InlineIfLambda>] entry: int -> int -> float) : unit =
        let matrix: float[][] = this.Rows

        for i in 0 .. matrix.Length - 1 do
            let row = matrix[i]

            for j in 0 .. row.Length - 1 do
                row[j] <- entry i j

        this.Eliminate()

    member _.Rows: float[][] = rows

    member _.Eliminate() : unit =
        Simd.hot ()

        for k in 0 .. size - 1 do
            let mutable best = k

            for i in k + 1 .. size - 1 do
                if Math.Abs(rows[i][k]) > Math.Abs(rows[best][k]) then
                    best <- i

            let pivot = rows[best]
            rows[best] <- rows[k]
            rows[k] <- pivot
            pivots[k] <- best
            pivot[k] <- 1.0 / pivot[k]

            for i in k + 1 .. size - 1 do
                let row = rows[i]

                if row[k] <> 0.0 then
                    let factor = row[k] * pivot[k]
                    row[k] <- factor

                    for j in k + 1 .. size - 1 do
                        row[j] <- row[j] - factor * pivot[j]

    /// Replaces a right-hand side with its solution.
    member _.Solve(values: float[]) : unit =
        Simd.hot ()

        for i in 0 .. size - 1 do
            let row = rows[i]
            let mutable value = values[pivots[i]]
            values[pivots[i]] <- values[i]

            for j in 0 .. i - 1 do
                value <- value - row[j] * values[j]

            values[i] <- value

        for i in size - 1 .. -1 .. 0 do
            let row = rows[i]
            let mutable value = values[i]

            for j in i + 1 .. size - 1 do
                value <- value - row[j] * values[j]

            values[i] <- value * row[i]
