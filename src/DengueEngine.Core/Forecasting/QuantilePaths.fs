/// Sample paths from any forecast, for formats that take nothing else.
module internal DengueEngine.Core.QuantilePaths

open MathNet.Numerics.Interpolation

/// So many paths: the forecast's own, repeated if it has too few. A forecast of quantiles alone gives paths that each
/// keep one rank at every horizon, and stay within its 1% and 99% quantiles.
let draw (forecast: Forecast) (count: int) (random: RandomStream) : float[][] =
    if forecast.PathCount > 0 then
        let order = Array.randomShuffleWith random [| 0 .. forecast.PathCount - 1 |]
        Array.init count (fun draw -> forecast.Path order[draw % order.Length])
    else
        let levels = QuantileLevels.all

        let curves =
            Array.init forecast.Horizon (fun ahead ->
                LinearSpline.InterpolateSorted(levels, forecast.Quantiles(ahead + 1)))

        Array.init count (fun draw -> System.Math.Clamp((float draw + 0.5) / float count, levels[0], Array.last levels))
        |> Array.randomShuffleWith random
        |> Array.map (fun rank -> curves |> Array.map (fun curve -> curve.Interpolate rank))
