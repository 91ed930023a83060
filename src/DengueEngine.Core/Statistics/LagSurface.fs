namespace DengueEngine.Core

open System
open System.Collections.Generic

/// The risk at one exposure and lag, relative to that at the median exposure.
[<Sealed>]
type LaggedRisk internal (risk: Dlnm.Risk) =

    /// The exposure's value.
    member _.Exposure: float = risk.Exposure

    /// The number of periods from the exposure to the counts.
    member _.Lag: int = risk.Lag

    /// The relative risk.
    member _.Ratio: float = risk.Ratio

    /// The lower end of its 95% interval.
    member _.Lower: float = risk.Lower

    /// The upper end of its 95% interval.
    member _.Upper: float = risk.Upper

/// How an exposure bears on later counts, by a distributed lag non-linear model with a trend, fitted by quasi-Poisson.
[<Sealed>]
type LagSurface private (surface: Dlnm.Surface) =

    /// Fits the lags from 0 to the longest. Gaps in the exposure are interpolated, and missing counts left out.
    static member Fit(exposure: IEnumerable<float>, counts: IEnumerable<float>, longestLag: int) : LagSurface =
        let x = Given.series "The exposure" exposure
        let y = Given.beside x.Length "The series of counts" counts
        Require.that (not (y |> Array.exists (fun count -> count < 0.0))) "A count cannot be negative."

        Require.that
            (longestLag >= 1 && longestLag < x.Length)
            $"The longest lag must be from 1 to {x.Length - 1}, not {longestLag}."

        match Dlnm.tryFit longestLag x (Array.zeroCreate x.Length) y with
        | Some surface -> LagSurface surface
        | None -> raise (InputException "The counts are too few, or the exposure varies too little, for a lag surface.")

    /// The longest lag that was fitted.
    member _.LongestLag: int = surface.Longest

    /// The lag at which the exposure's 90th percentile raises the risk most.
    member _.Peak: LaggedRisk = LaggedRisk surface.Peak

    /// The risk at an exposure within the fitted range, and a lag from 0 to the longest.
    member _.At(exposure: float, lag: int) : LaggedRisk =
        let least, most = surface.Quantile 0.0, surface.Quantile 1.0

        if not (lag >= 0 && lag <= surface.Longest && exposure >= least && exposure <= most) then
            raise (
                InputException $"The surface covers exposures from {least} to {most}, and lags 0 to {surface.Longest}."
            )

        LaggedRisk(surface.At(exposure, lag))
