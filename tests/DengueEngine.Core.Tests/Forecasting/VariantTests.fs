module DengueEngine.Core.Tests.VariantTests

open Xunit
open DengueEngine.Core

let private rain = Array.init 30 float

let private history =
    panelOf([| Array.create 30 5.0 |]).WithCovariate("rainfall", [| rain |]).WithCovariate("heat", [| rain |])

/// Runs a model without rain, under observed future covariates, and gives what it was shown.
let private shown (needsRain: bool) =
    let seen = ResizeArray<Panel * Future>()

    let model =
        { new LocalForecaster() with
            member _.Name = "spy"

            member _.Check past =
                Needs.covariates "spy" (if needsRain then [ "rainfall" ] else []) past

            member _.PredictOne(past, future, _) =
                seen.Add((past, future))
                Forecast.FromPaths [| Array.zeroCreate future.Horizon |] }

    let blind = model.Without "rainfall"
    Assert.Equal("spy[no rainfall]", blind.Name)
    let past = history.Through 25

    let made =
        blind.Predict(past, Future.FromObserved(past, 4, history), RandomStream 1L)

    fst seen[0], snd seen[0], made[0].Notes

[<Fact>]
let ``a withheld covariate is in neither the history nor the future`` () =
    let past, future, notes = shown false
    Assert.Equal([ "heat" ], past.Covariates)

    Assert.Throws<InputException>(fun () -> box (future.Covariate("rainfall", 0)))
    |> ignore

    allNear 0.0 rain[26..] (future.Covariate("heat", 0))
    Assert.Empty notes

[<Fact>]
let ``a model that needs the covariate gets it shuffled, and says so`` () =
    let past, future, notes = shown true
    allNear 0.0 rain[..25] (Array.sort (past.Covariate("rainfall", 0)))
    Assert.NotEqual<float[]>(rain[..25], past.Covariate("rainfall", 0))
    Assert.InRange(Array.max (future.Covariate("rainfall", 0)), 0.0, 25.0)
    Assert.Contains("shuffled", Assert.Single notes)

[<Fact>]
let ``withholding a covariate that the data lack is refused`` () =
    let error =
        Assert.Throws<InputException>(fun () -> FlatForecaster().Without("rain").Check history)

    Assert.Contains("\"rain\"", error.Message)
