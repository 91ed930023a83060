/// Training an LSTM on one sequence, and forecasting with it in a closed loop.
module internal DengueEngine.Core.Lstm

type Options =
    {
        Units: int
        /// An epoch is one step of Adam on the whole sequence.
        Epochs: int
        LearningRate: float
        /// The largest norm of a gradient.
        Clip: float
    }

/// Gives a function that takes one step of Adam on inputs[step][input], in place, and returns the loss before it.
let private descent (options: Options) (weights: LstmWeights) (inputs: float[][]) (targets: float[]) : unit -> float =
    let tape = LstmTape(weights, targets.Length)
    let gradient = LstmWeights(weights.Inputs, weights.Units)
    let adam = Adam(weights.Rows, options.LearningRate, options.Clip)
    let slopes = gradient.Rows

    fun () ->
        let loss = tape.Loss(inputs, targets, gradient)
        adam.Step slopes
        loss

/// Trains the weights in place, and gives the loss before each epoch.
let train (options: Options) (weights: LstmWeights) (inputs: float[][]) (targets: float[]) : float[] =
    let step = descent options weights inputs targets
    Array.init options.Epochs (fun _ -> step ())

/// Training stops when so many epochs have not lowered the loss on the held-out steps.
[<Literal>]
let private Patience = 20

/// Trains on all but the last so many steps, and leaves the weights of the epoch that predicted those best.
/// Gives that epoch.
let trainValidated
    (options: Options)
    (heldOut: int)
    (weights: LstmWeights)
    (inputs: float[][])
    (targets: float[])
    : int =
    let fitted = targets.Length - heldOut
    let step = descent options weights inputs[.. fitted - 1] targets[.. fitted - 1]
    let tape = LstmTape(weights, targets.Length)
    let rows = weights.Rows
    let kept = Array.map Array.copy rows
    let copy (source: Kernels.Row) (target: Kernels.Row) = source.CopyTo(target, 0)
    let mutable least, best, epoch = infinity, 0, 0

    while epoch < min options.Epochs (best + Patience) do
        step () |> ignore
        epoch <- epoch + 1

        let errors =
            targets |> Array.mapi (fun t target -> tape.Forward(t, inputs[t]) - target)

        let loss = errors[fitted..] |> Array.sumBy (fun error -> error * error)

        if loss < least then
            least <- loss
            best <- epoch
            Array.iter2 copy rows kept

    Array.iter2 copy kept rows
    best

/// What predicts period t: the series' value in the period before, and the covariates in t itself.
let private inputsAt (covariates: float[][]) (t: int) (previous: float) : float[] =
    Array.init (covariates.Length + 1) (fun k -> if k = 0 then previous else covariates[k - 1][t])

/// Reads the series, then feeds each prediction back as the next input. The covariates run over both parts.
let closedLoop (weights: LstmWeights) (series: float[]) (covariates: float[][]) (horizon: int) : float[] =
    let path = Array.append series (Array.zeroCreate horizon)
    let tape = LstmTape(weights, path.Length - 1)

    for t in 1 .. path.Length - 1 do
        let predicted = tape.Forward(t - 1, inputsAt covariates t path[t - 1])

        if t >= series.Length then
            path[t] <- predicted

    path[series.Length ..]

/// A trained network: from a series that starts where its own did, and a horizon, to the series' continuation.
type Network = float[] -> int -> float[]

/// Trains a new network to predict an unbroken series one period ahead. With periods held out at its end, training
/// stops by them. The series and the covariates are standardised over the series' own periods.
let learn (options: Options) (heldOut: int) (series: float[]) (covariates: float[][]) (random: RandomStream) : Network =
    let standardiser (values: float[]) : float[] -> float[] =
        let known = values[.. series.Length - 1]
        let mean, spread = Sample.mean known, Sample.standardDeviation known

        Array.map (fun value ->
            if spread > 1e-9 * abs mean then
                (value - mean) / spread
            else
                0.0)

    let scale = standardiser series
    let scaled = scale series
    let drivers = covariates |> Array.map (fun values -> standardiser values values)

    let inputs =
        Array.init (series.Length - 1) (fun t -> inputsAt drivers (t + 1) scaled[t])

    let weights = LstmWeights.Random(covariates.Length + 1, options.Units, random)

    if heldOut > 0 then
        trainValidated options heldOut weights inputs scaled[1..] |> ignore
    else
        train options weights inputs scaled[1..] |> ignore

    let mean, spread = Sample.mean series, Sample.standardDeviation series

    fun past horizon ->
        closedLoop weights (scale past) drivers horizon
        |> Array.map (fun value -> mean + spread * value)
