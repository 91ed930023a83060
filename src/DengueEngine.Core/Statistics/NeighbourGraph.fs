/// A map as a graph: for each location, the positions of those that border on it.
module internal DengueEngine.Core.NeighbourGraph

open System.Collections.Generic

let ofPanel (panel: Panel) : int[][] =
    Array.init panel.Locations.Count panel.Neighbours

/// The connected parts, each in breadth-first order. An island is a part of one.
let parts (neighbours: int[][]) : int[][] =
    let seen = HashSet<int>()

    [| for first in 0 .. neighbours.Length - 1 do
           if seen.Add first then
               let part = ResizeArray [ first ]
               let mutable next = 0

               while next < part.Count do
                   part.AddRange(neighbours[part[next]] |> Array.filter seen.Add)
                   next <- next + 1

               part.ToArray() |]

/// Factors a banded matrix, band[i][d] = A[i, i + d], in place as L D L': D on the diagonal, L' beside it.
let private factor (band: float[][]) : unit =
    for i in 0 .. band.Length - 1 do
        let row = band[i]

        for d in 1 .. row.Length - 1 do
            let multiple = row[d] / row[0]

            for e in d .. row.Length - 1 do
                band[i + d][e - d] <- band[i + d][e - d] - multiple * row[e]

            row[d] <- multiple

/// The row sums of the inverse, from the factors.
let private solveOnes (band: float[][]) : float[] =
    let x = Array.create band.Length 1.0

    for i in 0 .. band.Length - 1 do
        for d in 1 .. band[i].Length - 1 do
            x[i + d] <- x[i + d] - band[i][d] * x[i]

    for i in band.Length - 1 .. -1 .. 0 do
        x[i] <- x[i] / band[i][0]

        for d in 1 .. band[i].Length - 1 do
            x[i] <- x[i] - band[i][d] * x[i + d]

    x

/// The diagonal of the inverse, from the factors, by Takahashi's recursion inside the band.
let private inverseDiagonal (band: float[][]) : float[] =
    let inverse = band |> Array.map (fun row -> Array.zeroCreate<float> row.Length)

    for i in band.Length - 1 .. -1 .. 0 do
        for d in band[i].Length - 1 .. -1 .. 0 do
            let mutable entry = if d = 0 then 1.0 / band[i][0] else 0.0

            for e in 1 .. band[i].Length - 1 do
                entry <- entry - band[i][e] * inverse[i + min d e][abs (d - e)]

            inverse[i][d] <- entry

    inverse |> Array.map Array.head

/// The BYM2 scaling factor of a connected part (Riebler et al. 2016): the geometric mean of the variances of its
/// sum-to-zero ICAR field. Breadth-first order keeps the precision banded, so a flat map costs about n² rather than n³.
let scalingFactor (neighbours: int[][]) (part: int[]) : float =
    let order = part |> Array.mapi (fun index location -> location, index) |> dict

    let width =
        part
        |> Array.mapi (fun i location -> neighbours[location] |> Array.fold (fun most j -> max most (order[j] - i)) 0)
        |> Array.max

    // The field is pinned to zero at the last location, which makes its precision invertible, and then centred.
    let free = part.Length - 1

    let band =
        Array.init free (fun i ->
            let borders = neighbours[part[i]]

            Array.init (min (width + 1) (free - i)) (fun d ->
                if d = 0 then float borders.Length
                elif Array.contains part[i + d] borders then -1.0
                else 0.0))

    factor band
    let count = float part.Length
    let sums = Array.append (solveOnes band) [| 0.0 |]
    let grand = Array.sum sums / (count * count)

    (Array.append (inverseDiagonal band) [| 0.0 |], sums)
    ||> Array.map2 (fun variance sum -> log (variance - 2.0 * sum / count + grand))
    |> Array.average
    |> exp
