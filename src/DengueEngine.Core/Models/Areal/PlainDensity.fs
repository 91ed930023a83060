/// The log posterior of models A to E as the paper writes it (Yip et al. 2022). ArealPosterior is the same density in
/// the sampler's coordinates, with its gradient, and a test holds the two equal. Change a model here first.
module internal DengueEngine.Core.PlainDensity

open System
open MathNet.Numerics.Distributions

/// A model reads only those that it has.
type Unknowns =
    {
        B0: float
        Beta: float[]
        R: float
        Sigma: float
        Rho: float
        /// The scaled ICAR field, which sums to zero on each part of the map.
        U: float[]
        Theta: float[]
        Alpha: float
        SigmaOmega: float
        M0: float
        Sigma0Squared: float
        /// log lambda as [period][location]. Period 0 is the one before the first count.
        LogLambda: float[][]
    }

let private sumOver (count: int) (term: int -> float) : float = Array.sum (Array.init count term)

/// The BYM2 effect. An island has no structured part.
let private phi (map: ScaledMap) (x: Unknowns) (k: int) : float =
    if map.Neighbours[k].Length = 0 then
        x.Sigma * x.Theta[k]
    else
        x.Sigma * (sqrt x.Rho * x.U[k] + sqrt (1.0 - x.Rho) * x.Theta[k])

/// The ICAR prior: each border pulls its two sides together.
let private icar (map: ScaledMap) (u: float[]) : float =
    Array.sum
        [| for part, scaling in Array.zip map.Parts map.Factors do
               for k in part do
                   for other in map.Neighbours[k] |> Array.filter (fun other -> other > k) do
                       -0.5 * scaling * pown (u[k] - u[other]) 2 |]

/// Up to a constant.
let logPosterior (model: ArealModel) (design: Design) (x: Unknowns) : float =
    let prior (name: string) (value: float) = model.Priors[name].LogDensity value
    let map = ScaledMap(NeighbourGraph.ofPanel design.Window)

    /// Period t, from 1 on, of location k.
    let cell (t: int) (k: int) =
        let row = (t - 1) * design.Locations + k

        let regression =
            x.B0
            + sumOver x.Beta.Length (fun j -> x.Beta[j] * design.Columns[j].Values[row])
            + (if model.Spatial then phi map x k else 0.0)

        let logLambda, evolution =
            if model.Dynamic then
                x.LogLambda[t][k],
                Normal.PDFLn(regression + x.Alpha * x.LogLambda[t - 1][k], x.SigmaOmega, x.LogLambda[t][k])
            else
                regression, 0.0

        let count, mean = design.Cases[row], exp (design.LogExposure[row] + logLambda)
        let size = if model.Overdispersed then x.R else infinity

        evolution
        + (if Double.IsNaN count then
               0.0
           else
               NegativeBinomial.logProbability size count mean)

    List.sum
        [ sumOver design.Window.Periods (fun period -> sumOver design.Locations (cell (period + 1)))
          prior "b0" x.B0
          Array.sumBy (prior "beta") x.Beta
          if model.Overdispersed then
              prior "r" x.R
          if model.Spatial then
              prior "sigma" x.Sigma
              prior "rho" x.Rho
              icar map x.U
              x.Theta |> Array.sumBy (fun theta -> Normal.PDFLn(0.0, 1.0, theta))
          if model.Dynamic then
              prior "alpha" x.Alpha
              prior "sigma_omega" x.SigmaOmega
              prior "m0" x.M0
              prior "sigma0_squared" x.Sigma0Squared

              x.LogLambda[0]
              |> Array.sumBy (fun first -> Normal.PDFLn(x.M0, sqrt x.Sigma0Squared, first)) ]
