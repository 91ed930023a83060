namespace DengueEngine.Core

open DengueEngine.Core.Kernels

/// The weights of one LSTM layer with a linear output, or their gradient. They start at zero.
/// The units are padded to whole vectors; a padding unit has no weights, so it stays silent and never learns.
[<Sealed>]
type internal LstmWeights(inputs: int, units: int) =
    let vectors = (units + Lanes.Count - 1) / Lanes.Count
    let padded = vectors * Lanes.Count
    let gates = matrix (padded + (inputs + Block) / Block * Block) (4 * vectors)
    let head: Row = Array.zeroCreate vectors
    let headBias: Row = Array.zeroCreate 1

    /// Where each weight is kept, in the order of ToArray.
    let places () =
        seq {
            for first, count in [ padded, inputs; 0, units; padded + inputs, 1 ] do
                for gate in 0..3 do
                    for unit in 0 .. units - 1 do
                        for source in first .. first + count - 1 -> gates[source], gate * padded + unit

            for unit in 0 .. units - 1 -> head, unit
            yield headBias, 0
        }

    member _.Inputs: int = inputs

    member _.Units: int = units

    /// A row for each source: the padded hidden state, the inputs, then the constant 1. Along a row lie the input,
    /// forget, candidate and output gates.
    member _.Gates: Row[] = gates

    /// The output's weight on each unit.
    member _.Head: Row = head

    /// The output's constant, in the first lane.
    member _.HeadBias: Row = headBias

    /// Every row, for an optimiser.
    member _.Rows: Row[] = Array.append gates [| head; headBias |]

    /// The weights in PyTorch's order: weight_ih, weight_hh, one bias, then the output's weight and bias.
    member _.ToArray() : float[] =
        [| for row, index in places () -> float (row[index / Lanes.Count][index % Lanes.Count]) |]

    /// Sets each weight from its position in ToArray.
    member _.Fill(value: int -> float) : unit =
        places ()
        |> Seq.iteri (fun position (row, index) ->
            let numbers = scalars row
            numbers[index] <- float32 (value position))

    /// Uniform within 1/sqrt(units) of zero, with forget gates that start open (Jozefowicz et al. 2015).
    static member Random(inputs: int, units: int, random: RandomStream) : LstmWeights =
        let weights = LstmWeights(inputs, units)
        let forgetBiases = 4 * units * (inputs + units) + units

        weights.Fill(fun position ->
            if position >= forgetBiases && position < forgetBiases + units then
                1.0
            else
                (2.0 * random.NextDouble() - 1.0) / sqrt (float units))

        weights
