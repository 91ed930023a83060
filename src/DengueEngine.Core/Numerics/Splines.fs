/// Spline bases.
module internal DengueEngine.Core.Splines

open System

/// The B-splines of a degree on evenly spaced knots, at x from 0 to 1, by the Cox-de Boor recursion.
let basis (degree: int) (pieces: int) (x: float) : float[] =
    let knot (i: int) =
        Math.Clamp(float (i - degree) / float pieces, 0.0, 1.0)

    let piece = degree + Math.Clamp(int (x * float pieces), 0, pieces - 1)

    let rise (i: int) (order: int) =
        if knot (i + order) > knot i then
            (x - knot i) / (knot (i + order) - knot i)
        else
            0.0

    let raiseDegree (lower: float[]) (order: int) =
        Array.init (lower.Length - 1) (fun i -> rise i order * lower[i] + (1.0 - rise (i + 1) order) * lower[i + 1])

    Seq.fold
        raiseDegree
        (Array.init (2 * degree + pieces) (fun i -> if i = piece then 1.0 else 0.0))
        (seq { 1..degree })
