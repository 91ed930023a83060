namespace DengueEngine.Core

open System
open System.Numerics
open DengueEngine.Core.Kernels

/// An LSTM (Hochreiter and Schmidhuber 1997, with forget gates) unrolled over a fixed number of steps from a zero
/// state. It owns every buffer, so a pass allocates nothing. For one thread at a time.
///   i, f, o = σ(W [h; x; 1]),  g = tanh(W [h; x; 1]),  c' = f c + i g,  h' = o tanh c',  y = w · h' + b
[<Sealed>]
type internal LstmTape(weights: LstmWeights, steps: int) =
    let width = weights.Head.Length
    let padded = width * Lanes.Count

    /// [h; x; 1] at each step. The last holds only the final hidden state.
    let sources =
        Array.init (steps + 1) (fun _ ->
            Array.init weights.Gates.Length (fun k -> if k = padded + weights.Inputs then 1f else 0f))

    /// The gates' values, which the backward pass replaces with the loss's derivatives by their arguments.
    let gates = matrix steps (4 * width)

    let cells = matrix (steps + 1) width
    let squashedCells = matrix steps width
    let outputs = Array.zeroCreate<float> steps
    let hiddenSlope = Array.zeroCreate<float32> padded
    let cellSlope: Row = Array.zeroCreate width

    /// Runs step t, after the steps before it, and gives its output.
    member _.Forward(t: int, inputs: float[]) : float =
        let source, gate = sources[t], gates[t]

        for k in 0 .. weights.Inputs - 1 do
            source[padded + k] <- float32 inputs[k]

        combineRows source weights.Gates gate
        let mutable output = weights.HeadBias[0]

        for j in 0 .. width - 1 do
            let input, forget = sigmoid gate[j], sigmoid gate[width + j]
            let candidate, release = tanh gate[2 * width + j], sigmoid gate[3 * width + j]
            let cell = flush (forget * cells[t][j] + input * candidate)
            let squashed = tanh cell
            let hidden = flush (release * squashed)
            gate[j] <- input
            gate[width + j] <- forget
            gate[2 * width + j] <- candidate
            gate[3 * width + j] <- release
            cells[t + 1][j] <- cell
            squashedCells[t][j] <- squashed
            hidden.CopyTo(sources[t + 1], j * Lanes.Count)
            output <- fma weights.Head[j] hidden output

        outputs[t] <- float (Vector.Sum output)
        outputs[t]

    /// Carries the derivatives by the hidden state and the cell back through step t.
    member private _.Backward(t: int, outputSlope: float32, headGradient: Row) : unit =
        let gate, one = gates[t], Lanes.One

        for j in 0 .. width - 1 do
            let input, forget = gate[j], gate[width + j]
            let candidate, release = gate[2 * width + j], gate[3 * width + j]
            let squashed = squashedCells[t][j]
            let byHidden = Lanes(hiddenSlope, j * Lanes.Count) + outputSlope * weights.Head[j]
            let byCell = cellSlope[j] + byHidden * release * (one - squashed * squashed)
            gate[j] <- flush (byCell * candidate * input * (one - input))
            gate[width + j] <- flush (byCell * cells[t][j] * forget * (one - forget))
            gate[2 * width + j] <- flush (byCell * input * (one - candidate * candidate))
            gate[3 * width + j] <- flush (byHidden * squashed * release * (one - release))
            cellSlope[j] <- flush (byCell * forget)
            headGradient[j] <- headGradient[j] + outputSlope * release * squashed

        dotRows weights.Gates gate hiddenSlope

    /// The mean squared error over inputs[step][input]. Its gradient, by backpropagation through time, is written
    /// into the last argument.
    member this.Loss(inputs: float[][], targets: float[], gradient: LstmWeights) : float =
        for t in 0 .. steps - 1 do
            this.Forward(t, inputs[t]) |> ignore

        Array.Clear hiddenSlope
        Array.Clear cellSlope
        Array.Clear gradient.Head
        let mutable squares = 0.0
        let mutable errors = 0.0

        for t in steps - 1 .. -1 .. 0 do
            let error = outputs[t] - targets[t]
            squares <- squares + error * error
            errors <- errors + error
            this.Backward(t, float32 (2.0 * error / float steps), gradient.Head)

        // One matrix product over all the steps is several times faster than an update in each.
        outerProducts sources gates gradient.Gates
        gradient.HeadBias[0] <- Vector.CreateScalar(float32 (2.0 * errors / float steps))
        squares / float steps
