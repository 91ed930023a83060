/// Regression with ARIMA errors by exact maximum likelihood, as R's stats::arima. The response may have missing values.
module internal DengueEngine.Core.Arima

open System
open System.Runtime.Intrinsics

type Order =
    {
        P: int
        D: int
        Q: int
        /// An intercept when D is 0, and a drift when D is 1.
        Constant: bool
    }

type Fit =
    {
        Order: Order
        /// The inverse tanh of the P autoregressive and then the Q moving-average partial autocorrelations.
        Shape: float[]
        /// The constant if there is one, then a coefficient for each regressor.
        Beta: float[]
        /// The maximum-likelihood variance of the innovations.
        Variance: float
        LogLikelihood: float
        /// The number of values in the likelihood.
        Count: int
        /// The number of estimated coefficients, without the variance.
        Estimated: int
        /// The errors' predicted state in the period after the last.
        State: ArimaState
        /// The length of the series.
        Periods: int
    }

/// The coefficients of 1 - c1 B - c2 B² - … from the inverse tanh of its partial autocorrelations.
let private polynomial (shape: float[]) : float[] =
    (Array.empty, Array.map tanh shape)
    ||> Array.fold (fun c partial ->
        Array.append (Array.map2 (fun a b -> a - partial * b) c (Array.rev c)) [| partial |])

let ar (fit: Fit) : float[] =
    polynomial fit.Shape[.. fit.Order.P - 1]

let ma (fit: Fit) : float[] =
    polynomial fit.Shape[fit.Order.P ..] |> Array.map (~-)

/// Akaike's criterion with the small-sample correction.
let aicc (fit: Fit) : float =
    let k = float (fit.Estimated + 1)
    let spare = float fit.Count - k - 1.0

    if spare > 0.0 then
        -2.0 * fit.LogLikelihood + 2.0 * k + 2.0 * k * (k + 1.0) / spare
    else
        infinity

/// The regressors over the given periods, after the intercept or drift where the order has one.
let design (order: Order) (first: int) (periods: int) (regressors: float[][]) : float[][] =
    if order.Constant then
        Array.append [| Array.init periods (fun t -> if order.D = 0 then 1.0 else float (first + t + 1)) |] regressors
    else
        regressors

/// A series and its complete regressors at one order of differencing, with the buffers that its fits share.
/// The series starts at its first run of d values that are present. For one thread at a time.
[<Sealed>]
type Problem(response: float[], regressors: float[][], d: int) =
    let width = Lanes.Count

    let start =
        seq { 0 .. response.Length - d }
        |> Seq.tryFind (fun t -> TimeSeries.countMissing (Array.sub response t d) = 0)
        |> Option.defaultValue response.Length

    let y = response[start..]
    let missing = Array.map Double.IsNaN y
    let count = max 0 (y.Length - TimeSeries.countMissing y - d)
    let errors = Array.zeroCreate<Lanes> y.Length
    let innovations = Array.zeroCreate<Lanes> y.Length

    /// The columns of the design and then the response, plain and packed eight to a series of lanes.
    let prepare (constant: bool) =
        lazy
            let order =
                { P = 0
                  D = d
                  Q = 0
                  Constant = constant }

            let columns =
                design order start y.Length (regressors |> Array.map (fun x -> x[start..]))

            let pack (chunk: float[][]) =
                Array.init y.Length (fun t ->
                    let mutable row = Lanes.Zero

                    for lane in 0 .. chunk.Length - 1 do
                        row <- row.WithElement(lane, chunk[lane][t])

                    row)

            columns, Array.append columns [| y |] |> Array.chunkBySize width |> Array.map pack

    let plain = prepare false
    let withConstant = prepare true

    let whitened =
        Array.init (regressors.Length + 2) (fun _ -> Array.zeroCreate<float> count)

    let broadcast (shape: float[]) =
        shape |> Array.map (fun value -> Vector512.Create(tanh value))

    /// Generalised least squares at the given shape. Leaves the regression's errors in every lane of errors.
    let regress (filter: ArimaFilter) (constant: bool) (shape: float[]) =
        let columns, packed = (if constant then withConstant else plain).Value

        for chunk in 0 .. packed.Length - 1 do
            filter.Run(broadcast shape, packed[chunk], missing, innovations)

            let flat =
                Runtime.InteropServices.MemoryMarshal.Cast<Lanes, float>(ReadOnlySpan innovations)

            for column in chunk * width .. min columns.Length (chunk * width + width - 1) do
                let target = whitened[column]

                for t in 0 .. count - 1 do
                    target[t] <- flat[t * width + column % width]

        let fit = LeastSquares.fit whitened[.. columns.Length - 1] whitened[columns.Length]

        for t in 0 .. y.Length - 1 do
            errors[t] <- Vector512.Create(y[t] - LeastSquares.predict fit.Coefficients columns t)

        fit

    /// Minus twice the log-likelihood in each lane, with the variance at its best.
    let deviance (filter: ArimaFilter) (partials: Lanes[]) =
        filter.Run(partials, errors, missing, innovations)

        let variance =
            Vector512.Max(filter.SumOfSquares / float count, Vector512.Create 1e-300)

        (Vector512.Log(variance * (2.0 * Math.PI)) + Lanes.One) * float count
        + filter.LogDeterminant

    /// The deviance in the first lane, and forward differences for up to seven parameters in the others.
    let objective (filter: ArimaFilter) (shape: float[]) (gradient: float[]) =
        let step = 1e-6
        let mutable value = nan

        for first in 0 .. width - 1 .. max 0 (shape.Length - 1) do
            let partials = broadcast shape
            let last = min (shape.Length - 1) (first + width - 2)

            for i in first..last do
                partials[i] <- partials[i].WithElement(i - first + 1, tanh (shape[i] + step))

            let values = deviance filter partials
            value <- values[0]

            for i in first..last do
                gradient[i] <- (values[i - first + 1] - value) / step

        value

    /// The number of values in the likelihood.
    member _.Count: int = count

    /// Fits from a starting shape until the deviance gains less than the tolerance. The regression and the errors'
    /// shape are nearly orthogonal, so they are improved in turns.
    member _.Fit(order: Order, shape: float[], tolerance: float) : Fit =
        let filter = ArimaFilter(order.P, d, order.Q)
        let search = Bfgs.Search(shape, float count)
        let mutable regression = regress filter order.Constant search.Point
        let mutable rounds = 0
        let mutable reached = infinity
        let mutable gained = infinity

        while gained > 10.0 * tolerance && rounds < 30 do
            let value = search.Descend(objective filter, tolerance, 40)
            regression <- regress filter order.Constant search.Point
            reached <- (deviance filter (broadcast search.Point))[0]
            gained <- value - reached
            rounds <- rounds + 1

        { Order = order
          Shape = search.Point
          Beta = regression.Coefficients
          Variance = regression.ResidualSumOfSquares / float count
          LogLikelihood = -0.5 * reached
          Count = count
          Estimated = shape.Length + regression.Rank
          State = filter.State
          Periods = response.Length }

/// The tolerance of a final fit.
[<Literal>]
let Precise = 1e-7

/// Fits a given order, starting from white noise.
let fit (order: Order) (response: float[]) (regressors: float[][]) : Fit =
    Problem(response, regressors, order.D).Fit(order, Array.zeroCreate (order.P + order.Q), Precise)
