/// Laplace's method for Poisson counts whose log means have a normal prior (Rasmussen and Williams 2006, section 3.4).
module internal DengueEngine.Core.Laplace

open System

type Fit =
    {
        /// The prior's precision times the mode's distance from the prior mean.
        Pull: float[]
        /// The Cholesky factor of the prior's covariance plus the counts' own.
        Factor: float[][]
        /// The log probability of the counts, but for a term that depends on them alone.
        LogEvidence: float
    }

let private tolerance, mostSteps, longestStep = 1e-3, 30, 2.0

/// Newton's method, from a guess at the mode.
[<TailCall>]
let rec private refine (counts: float[]) (mean: float[]) (covariance: float[][]) (mode: float[]) (steps: int) : Fit =
    let rates = Array.map exp mode

    let factor =
        Cholesky.factor counts.Length (fun i j -> covariance[i][j] + (if i = j then 1.0 / rates[i] else 0.0))

    let pull =
        Array.init counts.Length (fun i -> mode[i] + counts[i] / rates[i] - 1.0 - mean[i])
        |> Cholesky.solve factor

    let moves =
        Symmetric.apply covariance pull
        |> Array.mapi (fun i shift -> Math.Clamp(mean[i] + shift - mode[i], -longestStep, longestStep))

    if steps < mostSteps && moves |> Array.exists (fun move -> abs move > tolerance) then
        refine counts mean covariance (Array.map2 (+) mode moves) (steps + 1)
    else
        // The terms are taken after the last step, since a count of thousands magnifies even so small a one.
        let term (i: int) =
            let at = mode[i] + moves[i]
            counts[i] * at - exp at - 0.5 * (pull[i] * (at - mean[i]) + mode[i])

        { Pull = pull
          Factor = factor
          LogEvidence = Array.sum (Array.init counts.Length term) - 0.5 * Cholesky.logDeterminant factor }

let poisson (counts: float[]) (mean: float[]) (covariance: float[][]) : Fit =
    refine counts mean covariance (counts |> Array.map (fun count -> log (count + 0.5))) 1
