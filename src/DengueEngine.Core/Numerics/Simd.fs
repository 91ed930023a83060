/// The pieces of fused vector loops, on as many numbers at once as the processor takes (two without AVX).
/// Exp and log are written out because the runtime's are calls, which a loop cannot keep its registers across
/// and which run unoptimised for much of a short process.
module internal DengueEngine.Core.Simd

open System
open System.Numerics
open System.Runtime.InteropServices

type Lane = Vector<float>

#nowarn "9"

/// Opens a function with a hot loop, to have it optimised before its first call. The F# compiler drops
/// MethodImplOptions.AggressiveOptimization, but the runtime skips its unoptimised tier for a loop beside a stackalloc.
let inline hot () : unit =
    NativeInterop.NativePtr.write (NativeInterop.NativePtr.stackalloc<byte> 1) 0uy

/// The least multiple of the lane's width that holds so many numbers.
let padded (count: int) : int =
    (count + Lane.Count - 1) / Lane.Count * Lane.Count

let inline all (value: float) : Lane = Lane value

/// Neither load nor store checks its bounds: a whole lane must lie inside the array.
let inline load (values: float[]) (index: int) : Lane =
    Vector.LoadUnsafe(&MemoryMarshal.GetArrayDataReference values, unativeint index)

let inline store (values: float[]) (index: int) (lane: Lane) : unit =
    Vector.StoreUnsafe(lane, &MemoryMarshal.GetArrayDataReference values, unativeint index)

/// a b + c, fused where the processor can.
let inline mulAdd (a: Lane) (b: Lane) (c: Lane) : Lane = Vector.MultiplyAddEstimate(a, b, c)

let inline clamp (limit: float) (x: Lane) : Lane =
    Vector.MinNative(Vector.MaxNative(x, all -limit), all limit)

/// Runs the body at first, first + width and so on, below last.
let inline sweep (first: int) (last: int) ([<InlineIfLambda>] body: int -> unit) : unit =
    let mutable index = first

    while index < last do
        body index
        index <- index + Lane.Count

/// The sum of all lanes of the terms over the same positions as sweep.
let inline total (first: int) (last: int) ([<InlineIfLambda>] term: int -> Lane) : float =
    let mutable sum = Lane.Zero
    let mutable index = first

    while index < last do
        sum <- sum + term index
        index <- index + Lane.Count

    Vector.Sum sum

let inline linear (x: Lane) (constant: float) (slope: float) : Lane = mulAdd x (all slope) (all constant)

/// e^x for |x| up to 700, to a relative 1e-14: 2^n times the Taylor series of e^f, where x = n ln 2 + f.
let inline expOf (x: Lane) : Lane =
    // Adding 1.5 * 2^52 rounds to a whole number and leaves it in the low bits.
    let rounded = linear x 6755399441055744.0 1.4426950408889634
    let n = rounded - all 6755399441055744.0

    let f =
        mulAdd n (all -1.9082149292705877e-10) (mulAdd n (all -0.6931471803691238) x)

    let f2 = f * f
    let f4 = f2 * f2
    let low = mulAdd f2 (linear f 0.5 (1.0 / 6.0)) (f + Lane.One)

    let middle =
        mulAdd f2 (linear f (1.0 / 720.0) (1.0 / 5040.0)) (linear f (1.0 / 24.0) (1.0 / 120.0))

    let high =
        mulAdd f2 (linear f (1.0 / 3628800.0) (1.0 / 39916800.0)) (linear f (1.0 / 40320.0) (1.0 / 362880.0))

    let series = mulAdd f4 (mulAdd f4 high middle) low
    Vector.AsVectorDouble(Vector.AsVectorInt64 series + Vector.ShiftLeft(Vector.AsVectorInt64 rounded, 52))

/// ln x for a positive normal x: n ln 2 + 2 atanh((m - 1)/(m + 1)), where x = 2^n m and m is within sqrt 2 of 1.
let inline logOf (x: Lane) : Lane =
    let rootHalf = Vector<int64> 0x3FE6A09E667F3BCDL

    let shifted =
        Vector.AsVectorInt64 x
        + Vector<int64>(0x3FF0000000000000L - 0x3FE6A09E667F3BCDL)

    let exponent =
        Vector.ShiftRightLogical(shifted, 52) + Vector<int64> 0x4330000000000000L

    let n = Vector.AsVectorDouble exponent - all (4503599627370496.0 + 1023.0)

    let m =
        Vector.AsVectorDouble((shifted &&& Vector<int64> 0x000FFFFFFFFFFFFFL) + rootHalf)

    let s = (m - Lane.One) / (m + Lane.One)
    let s2 = s * s
    let s4 = s2 * s2
    let s8 = s4 * s4
    let low = mulAdd s4 (linear s2 (2.0 / 5.0) (2.0 / 7.0)) (linear s2 2.0 (2.0 / 3.0))

    let high =
        mulAdd s4 (linear s2 (2.0 / 13.0) (2.0 / 15.0)) (linear s2 (2.0 / 9.0) (2.0 / 11.0))

    mulAdd s (mulAdd s8 (mulAdd s8 (all (2.0 / 17.0)) high) low) (n * all 0.6931471805599453)

/// The dot product of two padded arrays.
let dot (a: float[]) (b: float[]) : float =
    hot ()
    // Both halves at once, which halves the chain of additions.
    let half = a.Length / (2 * Lane.Count) * Lane.Count

    total 0 half (fun i -> mulAdd (load a i) (load b i) (load a (half + i) * load b (half + i)))
    + total (2 * half) a.Length (fun i -> load a i * load b i)

/// Adds a multiple of one padded array to another.
let addScaled (factor: float) (source: float[]) (target: float[]) : unit =
    hot ()
    let scale = all factor
    sweep 0 target.Length (fun i -> store target i (mulAdd scale (load source i) (load target i)))

let inline copy (source: float[]) (target: float[]) : unit =
    Array.Copy(source, target, source.Length)
