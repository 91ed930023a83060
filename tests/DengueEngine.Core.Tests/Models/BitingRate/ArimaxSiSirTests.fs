module DengueEngine.Core.Tests.ArimaxSiSirTests

open System
open Xunit
open DengueEngine.Core

let private options: ArimaxSiSir.Options =
    { Coupling = CaseCoupling.published 5
      Covariates = None
      Harmonics = 2
      Hindcasts = { Shrink = true; Paths = 100 } }

let private expected (t: int) =
    200.0 * exp (sin (2.0 * Math.PI * weeks.Years t))

let private history =
    let random = RandomStream 1L
    panelOf [| Array.init 300 (fun t -> random.NextNegativeBinomial(expected t, 20.0)) |]

let private predict (options: ArimaxSiSir.Options) (panel: Panel) =
    ArimaxSiSirForecaster(options).PredictOne(panel, Future.FromClimatology(panel, 8), RandomStream 2L)

[<Fact>]
let ``extending the history quiets the last biting rate and leaves the earlier ones alone`` () =
    let later = (CaseCoupling.asPublished options.Coupling history).Inversion.Rates

    let error (couple: Panel -> CaseCoupling.Coupling) =
        [| 150..3..290 |]
        |> Array.map (fun origin -> Array.last (couple (history.Through origin)).Inversion.Rates - later[origin - 1])
        |> Sample.standardDeviation

    let extended (panel: Panel) =
        (CaseCoupling.inRealTime options.Coupling panel).Whole

    Assert.True(error extended < 0.5 * error (CaseCoupling.asPublished options.Coupling))
    allNear 1e-12 later[..296] (extended history).Inversion.Rates[..296]

[<Theory>]
[<InlineData 1>]
[<InlineData 5>]
let ``the path from the last week is that of the Kalman filter's forecast`` (width: int) =
    let coupling = CaseCoupling.inRealTime (CaseCoupling.published width) history

    let regressors =
        ArimaxSiSir.regressors options history (Future.FromClimatology(history, 8))

    let model = (ArimaxSiSir.fit regressors coupling.Whole.Inversion.Rates).Value

    let filtered =
        ArimaxSiSir.nextRates model 8
        |> BitingRate.project coupling.Whole.Parameters (Array.last coupling.Whole.Inversion.States)

    allNear 0.01 (Array.create 8 1.0) (Array.map2 (/) (ArimaxSiSir.pathFrom model coupling 8 299) filtered)

[<Fact>]
let ``harmonics follow a yearly cycle that has no weather`` () =
    let forecast = predict options history
    let truth = Array.init 8 (fun ahead -> expected (300 + ahead))
    Assert.InRange(PointErrors.mape truth (forecast.Quantile 0.5), 0.0, 15.0)
    Assert.Contains(forecast.Notes, fun (note: string) -> note.Contains "absent")

[<Fact>]
let ``a lagged covariate gets the coefficient that made the counts`` () =
    let random = RandomStream 3L
    let index = Array.init 203 (fun _ -> random.NextNormal())
    let p = SiSir.parameters 1e7

    let rates =
        index[..199] |> Array.map (fun value -> SiSir.steadyBitingRate p + 0.05 * value)

    let cases =
        Array.append [| 500.0 |] (BitingRate.project p (SiSir.initial p 500.0) rates[..198])

    let panel = (panelOf [| cases |]).WithCovariate("nino4", [| index[3..] |])

    let lagged =
        { ArimaxSiSir.unsmoothed options with
            Covariates = Term.parse "nino4:3" }

    let equation = ArimaxSiSirForecaster(lagged).Equation panel
    near 0.002 0.05 (dict (ArimaxSiSir.coefficients equation.Value)).["nino4_lag3"]
    Assert.Throws<InputException>(fun () -> ArimaxSiSirForecaster(lagged).Check history)
