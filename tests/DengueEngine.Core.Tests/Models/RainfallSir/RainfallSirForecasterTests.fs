module DengueEngine.Core.Tests.RainfallSirForecasterTests

open System
open Xunit
open DengueEngine.Core
open DengueEngine.Core.RainfallSir

let private options: SeasonPosterior.Options =
    { Parameters = published
      MostCoefficient = 100.0
      Draws = 400
      BurnIn = 0.3 }

let private people = 1e8

let private rain =
    let random = RandomStream 1L
    Array.init 230 (fun t -> (50.0 + 20.0 * cos (4.0 * Math.PI * weeks.Years t)) * random.NextGamma(8.0, 8.0))

let private lagged = SeasonalFit.laggedRain 10 weeks rain

/// The model's own counts, without noise, at a coefficient of 6.
let private cases =
    (Stepper published).Run(6.0 * MetresPerMillimetre, lagged[..228], balanced published (500.0 / people) 0.0)
    |> Array.map (fun state -> state.Infected * people)

let private panelWith (counts: float[]) (fallen: float[]) =
    (panelOf [| counts |]).WithPopulation([| Array.create 230 people |]).WithCovariate("rainfall", [| fallen |])

let private choosing: RainfallOptions =
    { Sampling = options
      Lags = [| 0; 4; 10 |]
      RainWeeks = [| 1; 8 |]
      ConstantRain = false
      Years = 10
      Hindcasts = { Shrink = true; Paths = 300 } }

let private predict (panel: Panel) (horizon: int) =
    let history = panel.Through 200

    RainfallSirForecaster(choosing).PredictOne(history, Future.FromClimatology(history, horizon), RandomStream 2L)

let private without (first: int) (last: int) (value: float) (series: float[]) =
    series
    |> Array.mapi (fun t old -> if t >= first && t <= last then value else old)

let private seasons: RainSeasons.Season[] =
    Array.init 17 (fun k -> { First = 13 * k; Last = 13 * k + 13 })

let private fit (counts: float[]) =
    let series = SeasonalFit.weeksOf (panelWith counts rain) lagged
    series, SeasonalFit.all options series seasons (RandomStream 3L) (Action ignore)

[<Fact>]
let ``seasons recover the coefficient and hand on their state`` () =
    let _, fits = fit cases
    Assert.All(fits, fun season -> near 0.3 6.0 season.Coefficient)
    Assert.All(Array.pairwise fits, fun (before, after) -> Assert.Equal(Array.last before.States, after.States[0]))

[<Fact>]
let ``a season without counts is bridged, and the next starts from its own count`` () =
    let _, fits = fit (without 27 38 nan cases)
    Assert.Equal<int[]>([| 2 |], [| 0..16 |] |> Array.filter (fun k -> not fits[k].IsFitted))
    near 1e-9 cases[39] (fits[3].States[0].Infected * people)
    Assert.True(fits[3].States[0].Recovered > fits[2].States[0].Recovered)

[<Fact>]
let ``the paper's forecast reads no count after its origin`` () =
    let forecast (counts: float[]) =
        let series, fits = fit counts

        let known: PooledSeasons.Known =
            { Weeks = series
              Seasons = seasons
              Fits = fits
              Origin = 117
              Horizon = 80 }

        (PooledSeasons.asPublished published known 50 (RandomStream 4L)).Quantile 0.9

    Assert.Equal<float[]>(forecast cases, forecast (without 118 229 9000.0 cases))

[<Fact>]
let ``on the model's own data the forecast follows the known rain`` () =
    let forecast = predict (panelWith cases rain) 10
    allNear 0.1 (Array.create 10 1.0) (Array.map2 (/) (forecast.Quantile 0.5) cases[201..210])
    Assert.Empty forecast.Notes

[<Fact>]
let ``each season takes the coefficient of its own time of year`` () =
    let series, fits = fit cases
    // Without bites in the second season of each year, infections can only fall then.
    let altered =
        fits
        |> Array.mapi (fun k season ->
            { season with
                Coefficients = [| if k % 4 = 1 then 0.0 else 30.0 |] })

    let known: PooledSeasons.Known =
        { Weeks = series
          Seasons = seasons
          Fits = altered
          Origin = 156
          Horizon = 39 }

    let path =
        PooledSeasons.paths published known [| balanced published 1e-6 0.0 |] (RandomStream 5L)
        |> Array.head

    Assert.True(path[12] > path[0] && path[38] > path[25])
    near 1e-4 (exp (-13.0 * (published.GammaH + published.MuH))) (path[25] / path[12])

[<Fact>]
let ``gaps and absent data give a forecast with a note`` () =
    for counts, fallen, note in
        [ without 60 120 nan cases, rain, "bridged"
          without 195 229 nan cases, rain, "latest weeks have no count"
          without 0 199 nan cases, rain, "No season has enough counts"
          without 0 229 nan cases, rain, "no count yet"
          cases, without 150 229 nan rain, "Missing rain"
          cases, without 0 229 nan rain, "no rain on record" ] do
        Assert.Contains((predict (panelWith counts fallen) 12).Notes, fun text -> text.Contains note)

[<Fact>]
let ``years of zeros forecast next to none`` () =
    let forecast =
        predict (panelWith (without 0 229 0.0 cases) (without 30 60 0.0 rain)) 4

    Assert.InRange(Array.max (forecast.Quantile 0.5), 0.0, 1.0)

[<Theory>]
[<InlineData(10, 1)>]
[<InlineData(4, 1)>]
[<InlineData(0, 8)>]
let ``the forecaster finds the lag and the mean of rain that made the counts`` (lag: int, width: int) =
    let driver = SeasonalFit.laggedRain lag weeks (Running.window width rain)

    let counts =
        (Stepper published).Run(6.0 * MetresPerMillimetre, driver[..228], balanced published (500.0 / people) 0.0)
        |> Array.map (fun state -> state.Infected * people)

    let found = RainfallSirForecaster(choosing).Response(panelWith counts rain)
    Assert.Equal((lag, width), (found.Lag, found.Weeks))

[<Fact>]
let ``the control is blind to the latest rain`` () =
    let median (options: RainfallOptions) (fallen: float[]) =
        let history = (panelWith cases fallen).Through 200

        RainfallSirForecaster(options).PredictOne(history, Future.FromClimatology(history, 8), RandomStream 2L)
        |> fun forecast -> Array.last (forecast.Quantile 0.5)

    let gain (options: RainfallOptions) =
        median options (without 190 200 100.0 rain)
        / median options (without 190 200 50.0 rain)

    Assert.True(gain (choosing.Plain 10) > 1.5)
    near 0.1 1.0 (gain ((choosing.Plain 10).WithConstantRain()))

[<Fact>]
let ``the infected vectors that the hosts imply are the solver's`` () =
    let states =
        (Stepper published).Run(6.0 * MetresPerMillimetre, lagged[..99], balanced published 1e-3 0.0)

    let implied = InfectedVectors.fromBalance published (states |> Array.map _.Infected)
    allNear 0.01 (Array.create 101 1.0) (Array.map2 (fun share (state: State) -> share / state.Vectors) implied states)
