/// Poisson and negative-binomial regression with a log link, by maximum likelihood, as R's glm and MASS's glm.nb.
module internal DengueEngine.Core.CountRegression

open System

type Fit =
    {
        /// Zero for a column that the others explain, whose standard error is NaN.
        Coefficients: float[]
        StandardErrors: float[]
        /// The negative-binomial size, theta; infinite for a Poisson fit.
        Size: float
        Means: float[]
        /// Pearson's residuals; NaN where the count is missing.
        Residuals: float[]
        /// Pearson's chi-square over its degrees of freedom: near 1 when the variance is as the model says.
        Dispersion: float
        LogLikelihood: float
        Aic: float
        Converged: bool
    }

/// One step of iteratively reweighted least squares. A missing count has no weight.
let private reweigh (columns: float[][]) (offset: float[]) (counts: float[]) (size: float) (means: float[]) =
    let roots =
        (counts, means)
        ||> Array.map2 (fun y mean ->
            if Double.IsNaN y then
                0.0
            else
                sqrt (mean / (1.0 + mean / size)))

    roots
    |> Array.mapi (fun i root ->
        if root = 0.0 then
            0.0
        else
            root * (log means[i] - offset[i] + counts[i] / means[i] - 1.0))
    |> LeastSquares.fit (columns |> Array.map (Array.map2 (*) roots))

let private summarise
    (counts: float[])
    (size: float)
    (means: float[])
    (step: LeastSquares.Fit)
    (converged: bool)
    : Fit =
    let residuals =
        Array.map2 (fun y mean -> (y - mean) / sqrt (mean + mean * mean / size)) counts means

    let present = Sample.present residuals

    let logLikelihood =
        (counts, means)
        ||> Array.map2 (fun y mean ->
            if Double.IsNaN y then
                0.0
            else
                NegativeBinomial.logProbability size y mean)
        |> Array.sum

    // Least squares scales its errors by the residual variance, which a likelihood fixes at 1.
    let scale = sqrt (step.ResidualSumOfSquares / float step.DegreesOfFreedom)

    { Coefficients = step.Coefficients
      StandardErrors = step.StandardErrors |> Array.map (fun error -> error / scale)
      Size = size
      Means = means
      Residuals = residuals
      Dispersion = Array.sumBy (fun r -> r * r) present / float (present.Length - step.Rank)
      LogLikelihood = logLikelihood
      Aic =
        2.0
        * (float step.Rank + (if Double.IsFinite size then 1.0 else 0.0) - logLikelihood)
      Converged = converged }

let private solve
    (sizeAt: float[] -> float)
    (columns: float[][])
    (offset: float[])
    (counts: float[])
    (start: float[])
    : Fit =
    let improve (means: float[]) =
        let size = sizeAt means
        let step = reweigh columns offset counts size means

        let mean (row: int) (known: float) =
            exp (Math.Clamp(known + LeastSquares.predict step.Coefficients columns row, -30.0, 30.0))

        let next = Array.mapi mean offset

        let settled (now: float) (before: float) =
            abs (now - before) <= 1e-7 * (before + 1e-3)

        summarise counts size next step (Array.forall2 settled next means)

    let mutable fit = improve start

    for _ in 1..60 do
        if not fit.Converged then
            fit <- improve fit.Means

    fit

/// The columns hold no missing value, and an intercept is a column of ones. A count may be missing.
let poisson (columns: float[][]) (offset: float[]) (counts: float[]) : Fit =
    counts
    |> Array.map (fun y -> if Double.IsNaN y then 1.0 else y + 0.1)
    |> solve (fun _ -> infinity) columns offset counts

/// As poisson, with the variance mean + mean²/size. The standard errors take the size as known.
let negativeBinomial (columns: float[][]) (offset: float[]) (counts: float[]) : Fit =
    solve (NegativeBinomial.likeliestSize counts) columns offset counts (poisson columns offset counts).Means
