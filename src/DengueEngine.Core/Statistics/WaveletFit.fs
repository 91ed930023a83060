namespace DengueEngine.Core

open System
open System.Collections.Generic

/// A series taken apart by the discrete wavelet transform, mirrored at its ends as in MATLAB and PyWavelets.
[<Sealed>]
type WaveletFit private (parts: Wavelet.Decomposition) =

    /// The wavelets that Fit knows.
    static member Wavelets: IReadOnlyList<string> = Array.AsReadOnly Wavelet.names

    /// Decomposes a series without gaps into so many levels of detail.
    static member Fit(series: IEnumerable<float>, wavelet: string, levels: int) : WaveletFit =
        let values = Given.series "The series" series
        let known = String.Join(", ", Wavelet.names)
        Require.that (not (Array.exists Double.IsNaN values)) "A wavelet transform needs a series without gaps."
        Require.that (Array.contains wavelet Wavelet.names) $"Unknown wavelet \"{wavelet}\". The choices are: {known}."
        let filters = Wavelet.named wavelet
        let deepest = Wavelet.deepestLevel filters values.Length
        Require.that (levels >= 1 && levels <= deepest) $"The levels must be from 1 to {deepest}, not {levels}."
        WaveletFit(Wavelet.decompose filters levels values)

    /// A series for each level of detail, the finest first, and last the smooth rest. They add up to the series.
    member _.Components() : float[][] = Wavelet.components parts

    /// The series with each level's details shrunk by its own SURE threshold.
    member _.Denoised() : float[] = Wavelet.denoise parts
