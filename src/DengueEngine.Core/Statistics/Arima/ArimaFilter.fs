namespace DengueEngine.Core

open System.Runtime.Intrinsics

/// Eight numbers that go through the same arithmetic. The runtime splits them on narrower processors.
type internal Lanes = Vector512<float>

/// The filter's prediction of the next state in its first lane, in units of the innovation variance.
type internal ArimaState =
    {
        Mean: float[]
        Covariance: float[][]
        /// The autoregressive coefficients, differences included.
        Ar: float[]
        /// The response of each element of the state to one innovation.
        Psi: float[]
    }

/// The exact Kalman filter of ARIMA(p, d, q), given the first d values, for eight models or series at once.
/// One pass thus gives a likelihood and its finite-difference gradient, or whitens a response and its regressors.
/// The state is Akaike's: the series' expected values 0 to r - 1 periods ahead. For one thread at a time.
[<Sealed>]
type internal ArimaFilter(p: int, d: int, q: int) =
    let r = max (p + d) (q + 1)
    let stride = r + 1
    let lanes (count: int) = Array.zeroCreate<Lanes> count
    let ar = lanes (p + d)
    let ma = lanes q
    let psi = lanes r
    let arCovariance = lanes (max (p + 1) (r + q))
    let mean = lanes stride
    let gain = lanes r
    /// Row-major, with a spare row and column for the prediction step.
    let covariance = lanes (stride * stride)
    let mutable sumOfSquares = Lanes.Zero
    let mutable logDeterminant = Lanes.Zero

    /// One step of the Durbin-Levinson recursion, from order m to m + 1.
    let extend (coefficients: Lanes[]) (m: int) (partial: Lanes) =
        for j in 0 .. (m + 1) / 2 - 1 do
            let low = coefficients[j]
            let high = coefficients[m - 1 - j]
            coefficients[j] <- low - partial * high
            coefficients[m - 1 - j] <- high - partial * low

        coefficients[m] <- partial

    /// The sum of ar[i] * values[at - 1 - i] over the first terms.
    let recur (terms: int) (values: Lanes[]) (at: int) =
        let mutable total = Lanes.Zero

        for i in 0 .. terms - 1 do
            total <- total + ar[i] * values[at - 1 - i]

        total

    let theta (j: int) =
        if j = 0 then Lanes.One
        elif j <= q then -ma[j - 1]
        else Lanes.Zero

    /// The coefficients, and the autocovariances of the autoregressive part, from partial autocorrelations.
    let setCoefficients (partials: Lanes[]) =
        let mutable variance = Lanes.One

        for m in 0 .. p - 1 do
            variance <- variance / (Lanes.One - partials[m] * partials[m])

        arCovariance[0] <- variance

        for m in 0 .. p - 1 do
            arCovariance[m + 1] <- partials[m] * variance + recur m arCovariance (m + 1)
            variance <- variance * (Lanes.One - partials[m] * partials[m])
            extend ar m partials[m]

        for lag in p + 1 .. arCovariance.Length - 1 do
            arCovariance[lag] <- recur p arCovariance lag

        for m in 0 .. q - 1 do
            extend ma m partials[p + m]

        for j in 0 .. r - 1 do
            psi[j] <- theta j + recur (min j p) psi j

    /// The stationary covariance of the differenced series' state.
    let setCovariance () =
        System.Array.Clear covariance

        for shift in 0..q do
            let mutable weight = Lanes.Zero

            for j in 0 .. q - shift do
                weight <- weight + theta j * theta (j + shift)

            for lag in 0 .. r - 1 do
                let mirrored =
                    if shift > 0 then
                        arCovariance[abs (lag - shift)]
                    else
                        Lanes.Zero

                covariance[lag] <- covariance[lag] + weight * (arCovariance[lag + shift] + mirrored)

        for i in 1 .. r - 1 do
            covariance[i * stride] <- covariance[i]

            for j in 1 .. r - 1 do
                covariance[i * stride + j] <- covariance[(i - 1) * stride + j - 1] - psi[i - 1] * psi[j - 1]

    /// Undoes one difference: the state becomes its running sums, and the polynomial gains the factor 1 - B.
    let integrate (order: int) =
        for i in 1 .. r - 1 do
            psi[i] <- psi[i] + psi[i - 1]

            for j in 0 .. r - 1 do
                covariance[i * stride + j] <- covariance[i * stride + j] + covariance[(i - 1) * stride + j]

        for i in 0 .. r - 1 do
            for j in 1 .. r - 1 do
                covariance[i * stride + j] <- covariance[i * stride + j] + covariance[i * stride + j - 1]

        ar[order] <- Lanes.Zero

        for i in order .. -1 .. 1 do
            ar[i] <- ar[i] - ar[i - 1]

        ar[0] <- ar[0] + Lanes.One

    /// Updates the covariance with the gain, which is zero for a missing value, and predicts it one period on.
    /// Returns true once the past determines the state, after which the gain stays at psi.
    let advanceCovariance () =
        Simd.hot ()

        for i in r - 1 .. -1 .. 0 do
            for j in 0 .. r - 1 do
                covariance[i * stride + j] <- covariance[i * stride + j] - gain[i] * covariance[j]

        for i in 0..r do
            let mutable total = Lanes.Zero

            for k in 0 .. ar.Length - 1 do
                total <- total + ar[k] * covariance[i * stride + r - 1 - k]

            covariance[i * stride + r] <- total
            covariance[r * stride + i] <- total

        let mutable unknown = Lanes.Zero

        for i in 0 .. r - 1 do
            unknown <- unknown + covariance[(i + 1) * stride + i + 1]

            for j in 0 .. r - 1 do
                covariance[i * stride + j] <- covariance[(i + 1) * stride + j + 1] + psi[i] * psi[j]

        Vector512.LessThanAll(unknown, Vector512.Create 1e-8)

    /// Filters the series from position d on, and writes each present value's standardised innovation.
    /// partials holds the p autoregressive and then the q moving-average partial autocorrelations.
    member _.Run(partials: Lanes[], series: Lanes[], missing: bool[], innovations: Lanes[]) : unit =
        Simd.hot ()
        setCoefficients partials
        setCovariance ()

        for order in p .. p + d - 1 do
            integrate order

        let a = mean
        let phi = ar
        let last = r - 1
        let level = if d > 0 then series[d - 1] else Lanes.Zero
        let slope = if d > 1 then series[1] - series[0] else Lanes.Zero

        for j in 0..last do
            a[j] <- level + slope * float (j + 1)

        let mutable squares = Lanes.Zero
        let mutable product = Lanes.One
        let mutable settled = false
        let mutable written = 0
        logDeterminant <- Lanes.Zero

        for t in d .. series.Length - 1 do
            let mutable error = Lanes.Zero
            let mutable weights = psi

            if missing[t] then
                System.Array.Clear gain
                advanceCovariance () |> ignore
                settled <- false
            else
                error <- series[t] - a[0]
                let mutable standard = error

                if not settled then
                    let precision = Lanes.One / covariance[0]
                    standard <- error * Vector512.Sqrt precision
                    product <- product * covariance[0]
                    weights <- gain

                    for j in 0..last do
                        weights[j] <- covariance[j] * precision

                    if Vector512.GreaterThanAny(product, Vector512.Create 1e100) then
                        logDeterminant <- logDeterminant + Vector512.Log product
                        product <- Lanes.One

                    settled <- advanceCovariance ()

                squares <- squares + standard * standard
                innovations[written] <- standard
                written <- written + 1

            let mutable next = Lanes.Zero

            for j in 0..last do
                let updated = a[j] + weights[j] * error

                if j > 0 then
                    a[j - 1] <- updated

                if last - j < phi.Length then
                    next <- next + phi[last - j] * updated

            a[last] <- next

        sumOfSquares <- squares
        logDeterminant <- logDeterminant + Vector512.Log product

    /// The last run's sum of squared standardised innovations.
    member _.SumOfSquares: Lanes = sumOfSquares

    /// The last run's sum of the logs of the innovations' relative variances.
    member _.LogDeterminant: Lanes = logDeterminant

    /// The state after the last run.
    member _.State: ArimaState =
        let first (values: Lanes[]) =
            values |> Array.map (fun value -> value[0])

        { Mean = first mean[.. r - 1]
          Covariance = Array.init r (fun i -> first (Array.sub covariance (i * stride) r))
          Ar = first ar
          Psi = first psi }
