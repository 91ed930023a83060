module DengueEngine.Core.Tests.SimdTests

open System
open DengueEngine.Core

[<Seeded>]
let ``exp and log agree with the runtime's over their whole range`` (seed: int64) =
    let random = RandomStream seed

    for reach in [ 1e-3; 1.0; 30.0; 700.0 ] do
        let x =
            Array.init Simd.Lane.Count (fun _ -> reach * (2.0 * random.NextDouble() - 1.0))

        let powers = Array.map exp x
        let ours, logs = Simd.expOf (Simd.load x 0), Simd.logOf (Simd.load powers 0)

        for i in 0 .. x.Length - 1 do
            near (2e-14 * powers[i]) powers[i] ours[i]
            near (2e-15 * Math.Max(1.0, abs x[i])) (log powers[i]) logs[i]

[<Seeded>]
let ``the dot product agrees with a plain sum at any padded length`` (length: byte) =
    let random = RandomStream(int64 length)

    let draw () =
        Array.init (Simd.padded (int length)) (fun _ -> random.NextNormal())

    let a, b = draw (), draw ()
    near 1e-11 (Array.map2 (*) a b |> Array.sum) (Simd.dot a b)
