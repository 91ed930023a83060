/// Correlation of two series of equal length, over the pairs in which neither value is missing.
module internal DengueEngine.Core.Correlation

open System
open MathNet.Numerics
open MathNet.Numerics.Statistics

/// R and P are NaN when there are fewer than three pairs or a series is constant.
type Test =
    {
        R: float
        /// The two-sided p-value of the t test of no correlation. It takes the pairs to be independent.
        P: float
        Pairs: int
    }

/// The p-value of t = r sqrt((n - 2)/(1 - r²)) on n - 2 degrees of freedom. As an incomplete beta function
/// it keeps its precision far into the tail.
let pValue (r: float) (pairs: int) : float =
    if pairs < 3 || Double.IsNaN r then
        nan
    else
        SpecialFunctions.BetaRegularized(0.5 * float (pairs - 2), 0.5, (1.0 - r) * (1.0 + r))

let private complete (x: float[]) (y: float[]) : float[] * float[] =
    Array.zip x y
    |> Array.filter (fun (a, b) -> not (Double.IsNaN a || Double.IsNaN b))
    |> Array.unzip

let private test (x: float[], y: float[]) : Test =
    let varies (values: float[]) = Array.min values < Array.max values

    let r =
        if x.Length >= 3 && varies x && varies y then
            Math.Clamp(Correlation.Pearson(x, y), -1.0, 1.0)
        else
            nan

    { R = r
      P = pValue r x.Length
      Pairs = x.Length }

/// Pearson's r and its t test, as R's cor.test.
let pearson (x: float[]) (y: float[]) : Test = test (complete x y)

/// Spearman's rank correlation, with mean ranks for ties and the t approximation (cor.test with exact = FALSE).
let spearman (x: float[]) (y: float[]) : Test =
    let first, second = complete x y
    test (ArrayStatistics.RanksInplace first, ArrayStatistics.RanksInplace second)

/// Pearson's test of the response against the driver 0, 1, ..., longest periods earlier. The index is the lag.
let byLag (longest: int) (driver: float[]) (response: float[]) : Test[] =
    Array.init (longest + 1) (fun lag -> pearson (TimeSeries.lag lag driver) response)
