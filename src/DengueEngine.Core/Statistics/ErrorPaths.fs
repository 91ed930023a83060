/// Sample paths around a point forecast that has no error model of its own. They come in mirrored pairs,
/// so their median is the point forecast.
module internal DengueEngine.Core.ErrorPaths

/// The autoregression's order is an eighth of the series, up to this.
[<Literal>]
let LongestLag = 13

let private mirrored (point: float[]) (count: int) (draw: unit -> float[]) : float[][] =
    Array.init ((count + 1) / 2) (fun _ -> draw ())
    |> Array.collect (fun error -> [| Array.map2 (+) point error; Array.map2 (-) point error |])

/// For a model that ignores where the series now is: its errors are runs of its past residuals.
let fromResiduals (residuals: float[]) (point: float[]) (count: int) (random: RandomStream) : float[][] =
    mirrored point count (fun () ->
        let first = random.Next residuals.Length
        Array.init point.Length (fun ahead -> residuals[(first + ahead) % residuals.Length]))

/// The coefficients and innovations of a centred series. Least squares on the series padded with zeros gives the
/// Yule-Walker estimates, which are always stationary.
let private autoregress (series: float[]) : float[] * float[] =
    let order = max 1 (min LongestLag (series.Length / 8))

    let delayed (lag: int) =
        Array.concat [ Array.zeroCreate lag; series; Array.zeroCreate (order - lag) ]

    let fit = LeastSquares.fit (Array.map delayed [| 1..order |]) (delayed 0)
    fit.Coefficients, fit.Residuals[order .. series.Length - 1]

/// Continues a series by the autoregression, with one shock for each period.
let private extend (coefficients: float[]) (past: float[]) (shocks: float[]) : float[] =
    let path = Array.append past shocks

    for t in past.Length .. path.Length - 1 do
        for lag in 1 .. coefficients.Length do
            path[t] <- path[t] + coefficients[lag - 1] * path[t - lag]

    path[past.Length ..]

/// For a network that continues the series. Its own residuals are far too small, as it has learnt them by heart.
/// If the series goes on like an autoregression with mean m and variance v, a forecast p has the mean squared error
/// v + (p - m)². So an error is the autoregression's, from resampled innovations, plus a normal multiple of p - m.
let fromAutoregression (series: float[]) (point: float[]) (count: int) (random: RandomStream) : float[][] =
    let mean = Sample.mean series
    let centred = series |> Array.map (fun value -> value - mean)
    let coefficients, innovations = autoregress centred

    let gaps =
        extend coefficients centred (Array.zeroCreate point.Length)
        |> Array.map2 (fun forecast expected -> forecast - mean - expected) point

    mirrored point count (fun () ->
        let multiple = random.NextNormal()

        Array.init point.Length (fun _ -> innovations[random.Next innovations.Length])
        |> extend coefficients (Array.zeroCreate coefficients.Length)
        |> Array.map2 (fun gap error -> multiple * gap + error) gaps)
