module internal DengueEngine.Core.PartialCorrelation

open System

/// The correlation of x and y once straight-line effects of the controls are taken out of both, over the rows in
/// which nothing is missing. Each control costs the t test a degree of freedom.
let test (x: float[]) (y: float[]) (controls: float[][]) : Correlation.Test =
    let columns = Array.append [| Array.create x.Length 1.0 |] controls

    let rest (values: float[]) (other: float[]) =
        let kept =
            Array.map2 (fun value beside -> if Double.IsNaN beside then nan else value) values other

        let fit = LeastSquares.fitComplete columns kept

        let explained =
            fit.ResidualSumOfSquares
            <= 1e-20 * (Sample.present kept |> Array.sumBy (fun v -> v * v))

        (if explained then
             Array.zeroCreate fit.Residuals.Length
         else
             fit.Residuals),
        fit.Rank

    let first, rank = rest x y
    let result = Correlation.pearson first (fst (rest y x))

    { result with
        P = Correlation.pValue result.R (result.Pairs - rank + 1) }
