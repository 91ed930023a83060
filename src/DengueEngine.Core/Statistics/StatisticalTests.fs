namespace DengueEngine.Core

open System
open System.Collections.Generic

/// The outcome of a hypothesis test. Both numbers are NaN where the data are too few or do not vary.
[<Sealed>]
type TestResult internal (statistic: float, pValue: float, lags: int) =

    /// The test's statistic.
    member _.Statistic: float = statistic

    /// The chance of so extreme a statistic under the null hypothesis.
    member _.PValue: float = pValue

    /// The number of lags that the test used; 0 for Moran's I.
    member _.Lags: int = lags

    override _.ToString() =
        $"statistic %.4g{statistic}, p %.3g{pValue}"

/// Series that a library's user hands to a test or a fit.
module internal Given =

    /// The values as an array. NaN is missing, and an infinity is refused.
    let series (what: string) (values: IEnumerable<float>) : float[] =
        let all = Seq.toArray values
        Require.that (all.Length > 0 && not (Array.exists Double.IsInfinity all)) $"{what} must hold finite values."
        all

    /// A series that runs beside another of the given length.
    let beside (length: int) (what: string) (values: IEnumerable<float>) : float[] =
        let all = series what values
        Require.that (all.Length = length) $"{what} has {all.Length} values, where {length} are needed."
        all

/// Tests of time series and maps. NaN stands for a missing value.
[<AbstractClass; Sealed>]
type StatisticalTests =

    /// The augmented Dickey-Fuller test with a constant and a trend, as R's tseries::adf.test. A small p says that
    /// the series is stationary. It is read from a table, and held between 0.01 and 0.99.
    static member DickeyFuller(series: IEnumerable<float>) : TestResult =
        let test = Stationarity.adf (Given.series "The series" series)
        TestResult(test.Statistic, test.PValue, test.Lags)

    /// The KPSS test of stationarity about a level, with the lags of R's forecast::ndiffs. A small p says that the
    /// series has a unit root. It is read from a table, and held between 0.01 and 0.1.
    static member Kpss(series: IEnumerable<float>) : TestResult =
        let values = Given.series "The series" series
        let statistic = Stationarity.kpss values

        TestResult(
            statistic,
            Stationarity.kpssProbability statistic,
            Stationarity.kpssLags (Sample.present values).Length
        )

    /// Granger's F test of whether so many lags of the cause help to predict the effect, as R's lmtest::grangertest.
    static member Granger(cause: IEnumerable<float>, effect: IEnumerable<float>, lags: int) : TestResult =
        let x = Given.series "The cause" cause
        Require.that (lags >= 1 && lags < x.Length) $"The lags must be from 1 to {x.Length - 1}, not {lags}."
        let test = Granger.test lags x (Given.beside x.Length "The effect" effect)
        TestResult(test.F, test.PValue, lags)

    /// Moran's I of a value for each of the panel's locations, over its borders, as R's spdep::moran.test with binary
    /// weights. The p-value is one-sided, against neighbours being alike.
    static member Moran(map: Panel, values: IEnumerable<float>) : TestResult =
        Require.that map.HasNeighbours "Moran's I needs to know which locations border on which."

        let test =
            Moran.inSpace (NeighbourGraph.ofPanel map) (Given.beside map.Locations.Count "The map" values)

        TestResult(test.I, test.P, 0)
