namespace DengueEngine.Core

open System
open System.Collections.Generic

/// The regressors that a library's user hands to ARIMA.
module internal GivenRegressors =

    let complete (length: int) (regressors: IEnumerable<float>[]) : float[][] =
        let columns = regressors |> Array.map (Given.beside length "A regressor")
        Require.that (not (Array.exists (Array.exists Double.IsNaN) columns)) "A regressor cannot have missing values."
        columns

/// A regression with ARIMA errors, fitted by exact maximum likelihood as in R's stats::arima. The series may have gaps.
[<Sealed>]
type ArimaFit private (fit: Arima.Fit, regressors: int) =

    static let highestOrder = 12

    let predict (horizon: int) (future: IEnumerable<float>[]) =
        Require.that (horizon >= 1) "The horizon must be at least 1."
        Require.that (future.Length = regressors) $"Give the future values of each of the {regressors} regressors."
        ArimaForecast.predict fit horizon (GivenRegressors.complete horizon future)

    /// Fits the order (p, d, q), with an intercept when d is 0.
    static member Fit
        (series: IEnumerable<float>, p: int, d: int, q: int, [<ParamArray>] regressors: IEnumerable<float>[])
        : ArimaFit =
        let y = Given.series "The series" series

        Require.that
            (List.min [ p; d; q ] >= 0 && max p q <= highestOrder && d <= 2)
            $"p and q must be from 0 to {highestOrder}, and d from 0 to 2."

        Require.that
            (Sample.varies y && (Sample.present y).Length > p + d + q + regressors.Length + 2)
            "The series is constant, or too short for this order."

        let order: Arima.Order =
            { P = p
              D = d
              Q = q
              Constant = d = 0 }

        ArimaFit(Arima.fit order y (GivenRegressors.complete y.Length regressors), regressors.Length)

    /// Chooses the order by KPSS tests and a stepwise search on AICc, as R's forecast::auto.arima does without seasons.
    static member Search(series: IEnumerable<float>, [<ParamArray>] regressors: IEnumerable<float>[]) : ArimaFit =
        let y = Given.series "The series" series

        match AutoArima.search true y (GivenRegressors.complete y.Length regressors) with
        | Some fit -> ArimaFit(fit, regressors.Length)
        | None -> raise (InputException "The series is constant, or too short for any order.")

    /// The p autoregressive coefficients.
    member _.Ar: float[] = Arima.ar fit

    /// The number of differences, d.
    member _.Differences: int = fit.Order.D

    /// The q moving-average coefficients, with R's signs.
    member _.Ma: float[] = Arima.ma fit

    /// The intercept when d is 0, or the drift when d is 1; 0 for a model with neither.
    member _.Constant: float = if fit.Order.Constant then fit.Beta[0] else 0.0

    /// A coefficient for each regressor.
    member _.Coefficients: float[] = fit.Beta[fit.Beta.Length - regressors ..]

    /// The maximum-likelihood variance of the innovations.
    member _.Variance: float = fit.Variance

    /// The maximised log-likelihood.
    member _.LogLikelihood: float = fit.LogLikelihood

    /// Akaike's criterion with the small-sample correction.
    member _.Aicc: float = Arima.aicc fit

    /// The forecast's mean at horizons 1, 2 and so on, given each regressor's values at them.
    member _.Means(horizon: int, [<ParamArray>] regressors: IEnumerable<float>[]) : float[] =
        (predict horizon regressors).Mean

    /// The forecast's standard error at horizons 1, 2 and so on.
    member _.StandardErrors(horizon: int) : float[] =
        ArimaForecast.standardErrors (predict horizon (Array.create regressors (Seq.replicate (max 0 horizon) 0.0)))

    /// One path from the forecast's joint distribution.
    member _.Sample(horizon: int, random: RandomStream, [<ParamArray>] regressors: IEnumerable<float>[]) : float[] =
        ArimaForecast.sample (predict horizon regressors) random

    override _.ToString() =
        $"ARIMA({fit.Order.P}, {fit.Order.D}, {fit.Order.Q})"
