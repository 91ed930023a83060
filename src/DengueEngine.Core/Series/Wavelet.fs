/// The multilevel discrete wavelet transform (Mallat's algorithm) of an unbroken series of any length.
/// The series is mirrored at its ends, as MATLAB's wavedec and PyWavelets do by default.
module internal DengueEngine.Core.Wavelet

open System

/// The decomposition filters of an orthogonal wavelet.
type Filters = { Low: float[]; High: float[] }

type Decomposition =
    {
        Filters: Filters
        /// The length of the series.
        Length: int
        /// The coefficients of what is left after the coarsest level.
        Approximation: float[]
        /// The detail coefficients of each level, the finest first.
        Details: float[][]
    }

/// Daubechies's low-pass filters: extremal phase (db) and least asymmetric (sym).
let private lowPass =
    [ "haar", [| sqrt 0.5; sqrt 0.5 |]
      "db2",
      [| -0.12940952255126037
         0.2241438680420134
         0.8365163037378079
         0.48296291314453416 |]
      "db4",
      [| -0.010597401785069032
         0.0328830116668852
         0.030841381835560764
         -0.18703481171909309
         -0.027983769416859854
         0.6308807679298589
         0.7148465705529157
         0.2303778133088965 |]
      "sym4",
      [| -0.07576571478927333
         -0.02963552764599851
         0.49761866763201545
         0.8037387518059161
         0.29785779560527736
         -0.09921954357684722
         -0.012603967262037833
         0.0322231006040427 |] ]

let names: string[] = lowPass |> List.map fst |> List.toArray

/// The filters of one of the names.
let named (name: string) : Filters =
    let low = lowPass |> List.find (fst >> (=) name) |> snd

    { Low = low
      High = Array.rev low |> Array.mapi (fun j value -> if j % 2 = 0 then -value else value) }

/// The deepest level at which some coefficient is free of the series' ends, and at least 1.
let deepestLevel (filters: Filters) (length: int) : int =
    max 1 (Int32.Log2(length / (filters.Low.Length - 1)))

/// Filters the mirrored series and keeps every second value.
let private analyse (filter: float[]) (series: float[]) : float[] =
    let period = 2 * series.Length

    let mirrored (t: int) =
        let phase = (t % period + period) % period
        series[min phase (period - 1 - phase)]

    Array.init ((series.Length + filter.Length - 1) / 2) (fun k ->
        filter |> Array.mapi (fun j tap -> tap * mirrored (2 * k + 1 - j)) |> Array.sum)

/// The inverse of one level, which for an orthogonal wavelet is its transpose.
let private synthesise (filters: Filters) (length: int) (approximation: float[]) (detail: float[]) : float[] =
    Array.init length (fun t ->
        [| t / 2 .. (t + filters.Low.Length - 2) / 2 |]
        |> Array.sumBy (fun k ->
            let j = 2 * k + 1 - t
            approximation[k] * filters.Low[j] + detail[k] * filters.High[j]))

let decompose (filters: Filters) (levels: int) (series: float[]) : Decomposition =
    let details, approximation =
        (series, [| 1..levels |])
        ||> Array.mapFold (fun rest _ -> analyse filters.High rest, analyse filters.Low rest)

    { Filters = filters
      Length = series.Length
      Approximation = approximation
      Details = details }

let reconstruct (parts: Decomposition) : float[] =
    let lengthAbove (level: int) =
        if level = 0 then
            parts.Length
        else
            parts.Details[level - 1].Length

    (Array.indexed parts.Details, parts.Approximation)
    ||> Array.foldBack (fun (level, detail) rest -> synthesise parts.Filters (lengthAbove level) rest detail)

/// The multiresolution analysis: a series for each level of detail, the finest first, and last the smooth rest.
/// They add up to the series.
let components (parts: Decomposition) : float[][] =
    let alone (kept: int) =
        let keep (level: int) (values: float[]) =
            if level = kept then
                values
            else
                Array.zeroCreate values.Length

        reconstruct
            { parts with
                Details = Array.mapi keep parts.Details
                Approximation = keep parts.Details.Length parts.Approximation }

    Array.init (parts.Details.Length + 1) alone

/// The soft threshold t that minimises Stein's unbiased estimate of the risk (Donoho and Johnstone 1995),
/// n - 2 #{|x| <= t} + Σ min(x², t²), for coefficients x whose noise has unit variance.
let sureThreshold (coefficients: float[]) : float =
    let squares = coefficients |> Array.map (fun x -> x * x) |> Array.sort
    let below = Array.scan (+) 0.0 squares
    let n = squares.Length

    let risk (k: int) =
        float (n - 2 * (k + 1)) + below[k + 1] + float (n - k - 1) * squares[k]

    sqrt squares[Array.minBy risk [| 0 .. n - 1 |]]

/// Shrinks each level's details by its own SURE threshold. The noise's standard deviation is estimated from the
/// finest level, as its median absolute coefficient over 0.6745.
let denoise (parts: Decomposition) : float[] =
    let noise = Sample.quantile 0.5 (Array.map abs parts.Details[0]) / 0.6745

    let shrink (detail: float[]) =
        let threshold = noise * sureThreshold (detail |> Array.map (fun x -> x / noise))
        detail |> Array.map (fun x -> Math.CopySign(max 0.0 (abs x - threshold), x))

    reconstruct
        { parts with
            Details = parts.Details |> Array.map (if noise > 0.0 then shrink else id) }
