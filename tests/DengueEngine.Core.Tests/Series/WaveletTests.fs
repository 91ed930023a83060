module DengueEngine.Core.Tests.WaveletTests

open Xunit
open FsCheck
open DengueEngine.Core

[<Fact>]
let ``Coefficients, components and denoising agree with PyWavelets`` () =
    for case in items (reference "wavelet") do
        let filters, series = Wavelet.named (case?wavelet.GetString()), numbers case?series
        let coefficients = items case?coefficients |> Array.map numbers
        let parts = Wavelet.decompose filters (coefficients.Length - 1) series
        Array.iter2 (allNear 1e-8) coefficients (Array.append parts.Details [| parts.Approximation |])
        Array.iter2 (allNear 1e-8) (items case?components |> Array.map numbers) (Wavelet.components parts)
        allNear 1e-8 (numbers case?denoised) (Wavelet.denoise parts)
        Assert.Equal(max 1 (case?deepest.GetInt32()), Wavelet.deepestLevel filters series.Length)

[<Seeded>]
let ``The components add up to a series of any length`` (PositiveInt length) (NonNegativeInt choice) =
    let random = RandomStream(int64 choice)
    let series = Array.init length (fun _ -> random.NextNormal())
    let filters = Wavelet.named Wavelet.names[choice % Wavelet.names.Length]
    let parts = Wavelet.decompose filters (1 + choice % 5) series
    allNear 1e-8 series (Wavelet.components parts |> Array.transpose |> Array.map Array.sum)

[<Fact>]
let ``Denoising brings a noisy wave nearer the truth, and leaves silence alone`` () =
    let denoise = Wavelet.decompose (Wavelet.named "sym4") 4 >> Wavelet.denoise
    let random = RandomStream 1L
    let truth = Array.init 261 (fun t -> sin (float t / 8.0))
    let noisy = truth |> Array.map (fun value -> value + 0.3 * random.NextNormal())
    Assert.InRange(PointErrors.rmse truth (denoise noisy), 0.0, 0.6 * PointErrors.rmse truth noisy)
    allNear 0.0 (Array.zeroCreate 30) (denoise (Array.zeroCreate 30))
