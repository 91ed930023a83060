/// An autoregression of a series about its mean, for the short continuations that other models need.
module internal DengueEngine.Core.Autoregression

/// The order is an eighth of the series, up to this.
[<Literal>]
let private LongestLag = 13

type Fit =
    { Mean: float
      Coefficients: float[]
      Innovations: float[] }

/// Least squares on the centred series padded with zeros gives the Yule-Walker estimates, which are always stationary.
let fit (series: float[]) : Fit =
    let order = max 1 (min LongestLag (series.Length / 8))
    let mean = Sample.mean series
    let centred = series |> Array.map (fun value -> value - mean)

    let delayed (lag: int) =
        Array.concat [ Array.zeroCreate lag; centred; Array.zeroCreate (order - lag) ]

    let regression = LeastSquares.fit (Array.map delayed [| 1..order |]) (delayed 0)

    { Mean = mean
      Coefficients = regression.Coefficients
      Innovations = regression.Residuals[order .. series.Length - 1] }

/// Continues a centred series, with one shock for each period.
let drive (coefficients: float[]) (past: float[]) (shocks: float[]) : float[] =
    let path = Array.append past shocks

    for t in past.Length .. path.Length - 1 do
        for lag in 1 .. min t coefficients.Length do
            path[t] <- path[t] + coefficients[lag - 1] * path[t - lag]

    path[past.Length ..]

/// The expected values of so many periods after a series.
let expected (model: Fit) (past: float[]) (periods: int) : float[] =
    let latest =
        past[max 0 (past.Length - model.Coefficients.Length) ..]
        |> Array.map (fun value -> value - model.Mean)

    drive model.Coefficients latest (Array.zeroCreate periods)
    |> Array.map ((+) model.Mean)
