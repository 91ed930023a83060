/// Moran's I with weights of 0 and 1, and its test under randomisation (Cliff and Ord 1981), as spdep's moran.test.
module internal DengueEngine.Core.Moran

open System
open MathNet.Numerics.Distributions

/// The statistics are NaN when fewer than four units have a value and a neighbour with one.
type Test =
    {
        I: float
        Expected: float
        Z: float
        /// One-sided, against positive autocorrelation.
        P: float
        Units: int
    }

/// Borders are symmetric. A unit without a value, or without a neighbour that has one, is left out.
let test (neighbours: int -> int[]) (values: float[]) : Test =
    let present (unit: int) = not (Double.IsNaN values[unit])

    let units =
        [| for unit in 0 .. values.Length - 1 do
               let others =
                   if present unit then
                       Array.filter present (neighbours unit)
                   else
                       [||]

               if others.Length > 0 then
                   values[unit], others |]

    let n = if units.Length >= 4 then float units.Length else nan
    let mean = Sample.mean (Array.map fst units)

    let moment (power: int) =
        units |> Array.sumBy (fun (value, _) -> pown (value - mean) power)

    let cross =
        units
        |> Array.sumBy (fun (value, others) -> (value - mean) * (others |> Array.sumBy (fun j -> values[j] - mean)))

    let s0 = units |> Array.sumBy (fun (_, others) -> float others.Length)
    let s1 = 2.0 * s0

    let s2 =
        units |> Array.sumBy (fun (_, others) -> pown (2.0 * float others.Length) 2)

    let kurtosis = n * moment 4 / pown (moment 2) 2
    let statistic = n / s0 * cross / moment 2
    let expected = -1.0 / (n - 1.0)

    let square =
        (n * (s1 * (n * n - 3.0 * n + 3.0) - n * s2 + 3.0 * s0 * s0)
         - kurtosis * (s1 * (n * n - n) - 2.0 * n * s2 + 6.0 * s0 * s0))
        / ((n - 1.0) * (n - 2.0) * (n - 3.0) * s0 * s0)

    let z = (statistic - expected) / sqrt (square - expected * expected)

    { I = statistic
      Expected = expected
      Z = z
      P = if Double.IsNaN z then nan else Normal.CDF(0.0, 1.0, -z)
      Units = units.Length }

let private samePeriod (map: int[][]) (cell: int) : int[] =
    map[cell % map.Length]
    |> Array.map (fun other -> cell - cell % map.Length + other)

/// Over values[period * locations + location], whose neighbours are the bordering locations in the same period.
let inSpace (map: int[][]) (values: float[]) : Test = test (samePeriod map) values

/// As inSpace, with the same location one period earlier and later as neighbours too.
let inSpaceAndTime (map: int[][]) (values: float[]) : Test =
    let neighbours (cell: int) =
        [| cell - map.Length; cell + map.Length |]
        |> Array.filter (fun other -> other >= 0 && other < values.Length)
        |> Array.append (samePeriod map cell)

    test neighbours values
