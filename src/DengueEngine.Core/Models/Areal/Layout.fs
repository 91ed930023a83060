namespace DengueEngine.Core

/// Where each parameter lies in the sampler's position. An index means nothing in a model without that parameter.
/// Position 0 gives the intercept and the slopes follow it.
[<Sealed>]
type internal Layout(model: ArealModel, slopes: int, locations: int, periods: int) =
    let logSize = 1 + slopes
    let alpha = logSize + (if model.Overdispersed then 1 else 0)
    let shared = alpha + (if model.Dynamic then 4 else 0)
    let latent = shared + (if model.Spatial then 2 + 2 * locations else 0)

    member _.Model: ArealModel = model
    member _.Slopes: int = slopes
    member _.Locations: int = locations
    member _.Periods: int = periods
    member _.LogSize: int = logSize

    /// atanh alpha.
    member _.Alpha: int = alpha

    member _.LogNoise: int = alpha + 1
    member _.InitialMean: int = alpha + 2
    member _.LogInitialSd: int = alpha + 3

    /// The number of parameters before the spatial ones.
    member _.Shared: int = shared

    member _.LogSigma: int = shared
    member _.LogitRho: int = shared + 1

    /// The ICAR field, one for each location.
    member _.Field: int = shared + 2

    /// The standardised unstructured effects, one for each location.
    member _.Unstructured: int = shared + 2 + locations

    /// The standardised log rates, location by location within periods 0 to T.
    member _.Latent: int = latent

    member _.Dimension: int =
        latent + (if model.Dynamic then locations * (periods + 1) else 0)

/// A design laid out for vector loops, shared by all chains. Each period is a row padded to whole lanes. Before the
/// first come an empty row and a row for the initial state, and after the last comes another empty row.
[<Sealed>]
type internal Grid(design: Design) =
    let locations = design.Locations
    let stride = Simd.padded locations
    let size = (design.Window.Periods + 3) * stride

    let cellOf (row: int) =
        (2 + row / locations) * stride + row % locations

    let spread (values: float[]) =
        let cells = Array.zeroCreate size
        values |> Array.iteri (fun row value -> cells[cellOf row] <- value)
        cells

    let rows =
        Array.init design.Cases.Length id
        |> Array.filter (fun row -> not (System.Double.IsNaN design.Cases[row]))

    let mask (value: float -> float) =
        design.Cases
        |> Array.map (fun count -> if System.Double.IsNaN count then 0.0 else value count)
        |> spread

    member _.Stride: int = stride
    member _.Size: int = size

    /// The first cell of the first period.
    member _.First: int = 2 * stride

    /// The cell after the last period.
    member _.Last: int = size - stride

    /// 0 where there is no count.
    member val Counts: float[] = mask id

    /// 1 where there is a count, and 0 elsewhere.
    member val Present: float[] = mask (fun _ -> 1.0)

    member val LogExposure: float[] = spread design.LogExposure
    member val Columns: float[][] = design.Columns |> Array.map (fun column -> spread column.Values)

    /// The cells that have a count, in the order of the design's rows.
    member val Observed: int[] = Array.map cellOf rows

    /// The logarithm of the overall rate.
    member val Level: float =
        log (0.5 + (rows |> Array.sumBy (fun row -> design.Cases[row])))
        - log (rows |> Array.sumBy (fun row -> exp design.LogExposure[row]))
