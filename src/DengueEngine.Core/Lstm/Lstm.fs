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

/// Trains the weights in place on inputs[step][input], and gives the loss before each epoch.
let train (options: Options) (weights: LstmWeights) (inputs: float[][]) (targets: float[]) : float[] =
    let tape = LstmTape(weights, targets.Length)
    let gradient = LstmWeights(weights.Inputs, weights.Units)
    let adam = Adam(weights.Rows, options.LearningRate, options.Clip)
    let slopes = gradient.Rows

    Array.init options.Epochs (fun _ ->
        let loss = tape.Loss(inputs, targets, gradient)
        adam.Step slopes
        loss)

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

/// Trains a new network to predict an unbroken series one period ahead, and continues the series with it.
/// The series and the covariates are standardised by their means and spreads over the series' own periods.
let forecast
    (options: Options)
    (series: float[])
    (covariates: float[][])
    (horizon: int)
    (random: RandomStream)
    : float[] =
    let standardise (values: float[]) =
        let known = values[.. series.Length - 1]
        let mean, spread = Sample.mean known, Sample.standardDeviation known

        values
        |> Array.map (fun value ->
            if spread > 1e-9 * abs mean then
                (value - mean) / spread
            else
                0.0)

    let scaled, drivers = standardise series, Array.map standardise covariates

    let inputs =
        Array.init (series.Length - 1) (fun t -> inputsAt drivers (t + 1) scaled[t])

    let weights = LstmWeights.Random(covariates.Length + 1, options.Units, random)
    train options weights inputs scaled[1..] |> ignore
    let mean, spread = Sample.mean series, Sample.standardDeviation series

    closedLoop weights scaled drivers horizon
    |> Array.map (fun value -> mean + spread * value)
