module DengueEngine.Core.Tests.LstmTests

open System
open Xunit
open FsCheck
open DengueEngine.Core

let private torch = reference "lstm"
let private series = numbers torch?series
let private inputs = items torch?inputs |> Array.map numbers
let private targets = series[1..]

let private network (values: float[]) =
    let weights = LstmWeights(inputs[0].Length, torch?units.GetInt32())
    weights.Fill(Array.get values)
    weights

let private lossAndGradient (values: float[]) =
    let gradient = network values
    let loss = LstmTape(network values, targets.Length).Loss(inputs, targets, gradient)
    loss, gradient.ToArray()

let private options: Lstm.Options =
    { Units = 16
      Epochs = 15
      LearningRate = 0.01
      Clip = 0.2 }

[<Fact>]
let ``Outputs and the closed loop agree with PyTorch`` () =
    let weights = network (numbers torch?weights)
    let tape = LstmTape(weights, targets.Length)
    allNear 2e-6 (numbers torch?outputs) (inputs |> Array.mapi (fun t input -> tape.Forward(t, input)))
    let covariates = items torch?covariates |> Array.map numbers
    allNear 2e-6 (numbers torch?closed_loop) (Lstm.closedLoop weights series covariates 6)

[<Fact>]
let ``The gradient agrees with PyTorch`` () =
    let loss, gradient = lossAndGradient (numbers torch?weights)
    near 1e-6 (number torch?loss) loss
    allNear 1e-6 (numbers torch?gradient) gradient

[<Fact>]
let ``The gradient agrees with finite differences`` () =
    let values, step = numbers torch?weights, 0.01

    let lossAt (position: int) (change: float) =
        fst (lossAndGradient (Array.updateAt position (values[position] + change) values))

    // Single precision needs a long step, and so a difference of fourth order.
    let slope (k: int) =
        (8.0 * (lossAt k step - lossAt k -step) - lossAt k (2.0 * step)
         + lossAt k (-2.0 * step))
        / (12.0 * step)

    let slopes = Array.init values.Length slope
    allNear 5e-5 slopes (snd (lossAndGradient values))

[<Fact>]
let ``Adam with clipping follows PyTorch`` () =
    let norms = numbers torch?norms
    Assert.InRange(options.Clip, Array.min norms, Array.max norms)
    let weights = network (numbers torch?weights)
    allNear 1e-5 (numbers torch?losses) (Lstm.train options weights inputs targets)
    allNear 1e-4 (numbers torch?trained) (weights.ToArray())

[<Fact>]
let ``An epoch allocates nothing`` () =
    let weights, gradient =
        network (numbers torch?weights), network (numbers torch?weights)

    let tape, adam, slopes =
        LstmTape(weights, targets.Length), Adam(weights.Rows, 0.01, 1.0), gradient.Rows

    let allocated () =
        let before = GC.GetAllocatedBytesForCurrentThread()
        tape.Loss(inputs, targets, gradient) |> ignore
        adam.Step slopes
        GC.GetAllocatedBytesForCurrentThread() - before

    allocated () |> ignore
    Assert.Equal(0L, allocated ())

[<Fact>]
let ``A trained network continues a wave, and leaves a constant as it is`` () =
    let wave = Array.init 180 (fun t -> 50.0 + 20.0 * sin (float t / 3.0))

    let ahead =
        Lstm.learn { options with Epochs = 400 } 0 wave[..159] [||] (RandomStream 1L) wave[..159] 20

    allNear 3.0 wave[160..] ahead

    allNear
        1e-9
        [| 7.0; 7.0 |]
        (Lstm.learn options 0 (Array.create 30 7.0) [| Array.create 32 0.0 |] (RandomStream 1L) (Array.create 30 7.0) 2)

[<Seeded>]
let ``The blocked products equal the plain ones`` (PositiveInt size) (seed: int64) =
    let random = RandomStream seed

    let rows, vectors, steps =
        Kernels.Block * (1 + size % 3), 2 * (1 + size % 2), 1 + size % 7

    let draw (count: int) =
        Array.init count (fun _ -> float32 (random.NextNormal()))

    let drawRows (count: int) =
        Array.init count (fun _ -> Array.init vectors (fun _ -> Kernels.Lanes(draw Kernels.Lanes.Count)))

    let plain (row: Kernels.Row) =
        [| for lanes in row do
               for lane in 0 .. Kernels.Lanes.Count - 1 -> float lanes[lane] |]

    let dot (a: float[]) (b: float[]) = Array.map2 (*) a b |> Array.sum

    let combined (weights: float32[]) (matrix: Kernels.Row[]) =
        Array.map plain matrix
        |> Array.transpose
        |> Array.map (dot (Array.map float weights))

    let matrix, left, right =
        drawRows rows, Array.init steps (fun _ -> draw rows), drawRows steps

    let result, dots = drawRows rows, draw rows
    Kernels.combineRows left[0] matrix result[0]
    allNear 1e-4 (combined left[0] matrix) (plain result[0])
    Kernels.dotRows matrix right[0] dots
    allNear 1e-4 (matrix |> Array.map (plain >> dot (plain right[0]))) (Array.map float dots)
    Kernels.outerProducts left right result
    Array.iter2 (fun weights row -> allNear 1e-4 (combined weights right) (plain row)) (Array.transpose left) result

[<Fact>]
let ``held-out steps stop a network that is learning noise by heart, and keep its best weights`` () =
    let random = RandomStream 7L
    let noise = Array.init 121 (fun _ -> random.NextNormal())
    let inputs, targets = noise[..119] |> Array.map Array.singleton, noise[1..]

    let start () =
        LstmWeights.Random(1, 16, RandomStream 8L)

    let stopped, replayed = start (), start ()

    let best =
        Lstm.trainValidated { options with Epochs = 400 } 40 stopped inputs targets

    Lstm.train { options with Epochs = best } replayed inputs[..79] targets[..79]
    |> ignore

    Assert.InRange(best, 1, 50)
    Assert.Equal<float[]>(replayed.ToArray(), stopped.ToArray())

[<Fact>]
let ``a forecast keeps the share of itself that came true in the held-out periods`` () =
    let series = Array.init 260 (fun t -> sin (float t))

    // It is right up to 4 periods ahead, twice too large up to 13, and then has the wrong sign.
    let forecast (past: float[]) (horizon: int) =
        Array.init horizon (fun ahead ->
            series[past.Length + ahead]
            * (if ahead < 4 then 1.0
               elif ahead < 13 then 2.0
               else -1.0))

    let weights = LstmValidation.weights forecast series 60
    allNear 1e-9 [| 1.0; 0.5; 0.5; 0.0; 0.0 |] (Array.map (Array.get weights) [| 3; 4; 12; 13; 59 |])
