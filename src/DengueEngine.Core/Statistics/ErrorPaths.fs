/// Sample paths around a point forecast that has no error model of its own. They come in mirrored pairs,
/// so their median is the point forecast.
module internal DengueEngine.Core.ErrorPaths

let private mirrored (point: float[]) (count: int) (draw: unit -> float[]) : float[][] =
    Array.init ((count + 1) / 2) (fun _ -> draw ())
    |> Array.collect (fun error -> [| Array.map2 (+) point error; Array.map2 (-) point error |])

/// For a model that ignores where the series now is: its errors are runs of its past residuals.
let fromResiduals (residuals: float[]) (point: float[]) (count: int) (random: RandomStream) : float[][] =
    mirrored point count (fun () ->
        let first = random.Next residuals.Length
        Array.init point.Length (fun ahead -> residuals[(first + ahead) % residuals.Length]))

/// For a network that continues the series. Its own residuals are far too small, as it has learnt them by heart.
/// If the series goes on like an autoregression with mean m and variance v, a forecast p has the mean squared error
/// v + (p - m)². So an error is the autoregression's, from resampled innovations, plus a normal multiple of p - m.
let fromAutoregression (series: float[]) (point: float[]) (count: int) (random: RandomStream) : float[][] =
    let model = Autoregression.fit series
    let gaps = Array.map2 (-) point (Autoregression.expected model series point.Length)

    mirrored point count (fun () ->
        let multiple = random.NextNormal()

        Array.init point.Length (fun _ -> model.Innovations[random.Next model.Innovations.Length])
        |> Autoregression.drive model.Coefficients [||]
        |> Array.map2 (fun gap error -> multiple * gap + error) gaps)
