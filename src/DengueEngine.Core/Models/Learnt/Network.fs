namespace DengueEngine.Core

open System
open System.IO
open System.Threading
open DengueEngine.Core.Kernels

/// The network's forecast of log(1 + cases) at a site, from an origin, so many periods ahead.
type internal NetworkForecast =
    { Site: Site
      Origin: int
      Lead: int
      Inputs: float32[]
      Quantiles: float[] }

    member this.Median: float = this.Quantiles[QuantileHead.middle]

    /// The standard deviation of the normal distribution that has the same 80% interval.
    member this.Spread: float =
        let upper = QuantileHead.middle + 8

        (this.Quantiles[upper] - this.Quantiles[QuantileHead.middle - 8])
        / (2.0 * QuantileLevels.scores[upper])

/// The learnt forecaster: a few perceptrons, whose quantiles are averaged.
[<Sealed>]
type internal Network(perceptrons: Perceptron.Weights[], sources: LearntFrom[]) =
    static let signature = "DengueEngine network"
    static let formatVersion = 1
    static let batch = 12

    let buffers =
        new ThreadLocal<Perceptron.Matrix * Perceptron.Pass[]>(fun () ->
            Perceptron.zeros batch Inputs.Width, perceptrons |> Array.map (fun one -> Perceptron.Pass(one, batch)))

    let predict (predictions: NetworkForecast[]) =
        let inputs, passes = buffers.Value
        let quantiles = Array.zeroCreate QuantileLevels.scores.Length

        for row in 0 .. predictions.Length - 1 do
            predictions[row].Inputs.CopyTo(inputs.Row row)

        for pass in passes do
            let outputs = pass.Forward inputs

            for row in 0 .. predictions.Length - 1 do
                let one = predictions[row]
                QuantileHead.quantiles one.Site.Own.Level[one.Origin] one.Inputs (outputs.Row row) quantiles

                for j in 0 .. quantiles.Length - 1 do
                    one.Quantiles[j] <- one.Quantiles[j] + quantiles[j] / float passes.Length

    /// The widths of a perceptron's layers, from the inputs to the outputs.
    static member Widths: int[] = [| Inputs.Width; 128; 128; QuantileHead.width |]

    member _.Sources: LearntFrom[] = sources

    /// A forecast for each pair of an origin, at which the site has had a count, and a lead.
    member _.Predict(site: Site, tasks: struct (int * int)[]) : NetworkForecast[] =
        let inputs = Inputs site.Calendar

        let predictions =
            tasks
            |> Array.map (fun (struct (origin, lead)) ->
                { Site = site
                  Origin = origin
                  Lead = lead
                  Inputs = inputs.Row(site, origin, lead)
                  Quantiles = Array.zeroCreate QuantileLevels.scores.Length })

        Array.chunkBySize batch predictions |> Array.iter predict
        predictions

    /// The signature, the format version, the sources, then each perceptron's weights in half precision.
    member _.ToBytes() : byte[] =
        use stream = new MemoryStream()
        use writer = new BinaryWriter(stream)
        writer.Write signature
        writer.Write formatVersion
        writer.Write sources.Length

        for source in sources do
            writer.Write source.Name
            writer.Write source.Until.DayNumber
            writer.Write source.Fingerprints.Length

            for hash in source.Fingerprints do
                writer.Write hash

        writer.Write perceptrons.Length

        for layer in Array.concat perceptrons do
            for weight in (scalars layer.Values).ToArray() do
                writer.Write(Half.op_Explicit weight: Half)

        stream.ToArray()

    /// Reads what ToBytes wrote. The name is for messages.
    static member FromBytes(bytes: byte[], name: string) : Network =
        use reader = new BinaryReader(new MemoryStream(bytes))

        let damaged =
            $"{name} is not a network that `dengue learn` wrote, or it is damaged."

        let several (read: unit -> 'T) =
            let count = reader.ReadInt32()
            Require.that (count >= 0 && count < bytes.Length) damaged
            Array.init count (fun _ -> read ())

        let source () =
            { Name = reader.ReadString()
              Until = DateOnly.FromDayNumber(reader.ReadInt32())
              Fingerprints = several reader.ReadUInt64 }

        let layer (inputs: int, outputs: int) =
            let weights =
                Array.init (inputs * outputs) (fun _ -> (Half.op_Explicit (reader.ReadHalf()): float32))

            Require.that (Array.forall Single.IsFinite weights) damaged
            let matrix = Perceptron.zeros inputs outputs
            weights.CopyTo(scalars matrix.Values)
            matrix

        try
            Require.that (reader.ReadString() = signature) damaged
            let version = reader.ReadInt32()
            Require.that (version = formatVersion) $"{name} has format version {version}: it needs a later release."
            let sources = several source

            let perceptrons =
                several (fun () -> Array.pairwise Network.Widths |> Array.map layer)

            Require.that (perceptrons.Length > 0 && reader.BaseStream.Position = bytes.LongLength) damaged
            Network(perceptrons, sources)
        with
        | :? IOException
        | :? FormatException
        | :? ArgumentException -> raise (InputException damaged)
