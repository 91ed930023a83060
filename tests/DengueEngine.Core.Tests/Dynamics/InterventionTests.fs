module DengueEngine.Core.Tests.InterventionTests

open Xunit
open DengueEngine.Core
open DengueEngine.Core.Intervention

let private p = SiSir.parameters 1e6

let private run (plan: Plan) (rates: float[]) (method: OdeMethod) (step: float) =
    solve p plan (SiSir.initial p 100.0) rates method step (float rates.Length)

let private steady (plan: Plan) (weeks: int) =
    run plan (Array.create weeks 1.0) OdeMethod.Adaptive 1.0

/// Shares are often exactly 0 or 1, where a compartment empties.
let private anyPlan (random: RandomStream) =
    let share () =
        System.Math.Clamp(1.4 * random.NextDouble() - 0.2, 0.0, 1.0)

    { Fogging = Array.init (random.Next 4) (fun _ -> random.Next 30)
      Killed = share ()
      SourceReduction = share ()
      SourceStart = random.Next 30
      Wolbachia =
        { Share = share ()
          Start = random.Next 30
          Weeks = random.Next 30
          Blocking = share ()
          Cost = share () } }

let private anyRates (random: RandomStream) =
    Array.init 40 (fun _ -> 5.0 * random.NextDouble())

[<Seeded>]
let ``Populations stay non-negative and humans are conserved`` (seed: int64) (adaptive: bool) =
    let random = RandomStream seed

    let method, step =
        if adaptive then
            OdeMethod.Adaptive, 2.5
        else
            OdeMethod.Euler, 0.01

    for state in (run (anyPlan random) (anyRates random) method step).States do
        Assert.True(Array.min state >= 0.0)
        Assert.InRange(Array.sum state[2..4], p.Humans - 1e-5, p.Humans + 1e-5)

[<Seeded>]
let ``An intervention of zero strength equals none`` (seed: int64) =
    let random = RandomStream seed

    let plan, rates, method =
        anyPlan random, anyRates random, enum<OdeMethod> (random.Next 4)

    let idle =
        { plan with
            Killed = 0.0
            SourceReduction = 0.0
            Wolbachia = { plan.Wolbachia with Share = 0.0 } }

    Assert.Equal<float[]>((run none rates method 0.15).States, (run idle rates method 0.15).States)

[<Fact>]
let ``No action is the plain model, and its infections are the susceptibles that it lost`` () =
    let closed, start = { p with MuH = 0.0 }, SiSir.initial p 100.0

    let plain =
        Ode.Solve(SiSir.system closed 1.2, SiSir.toArray start, OdeMethod.Rk4, 0.1, 50.0)

    let last =
        Array.last (solve closed none start (Array.create 50 1.2) OdeMethod.Rk4 0.1 50.0).States

    allNear 1e-6 (Array.last plain.States) last[..4]
    near 1e-6 (start.HS - last[2]) last[Slot.Infections]
    near 1e-6 (last[4] / p.GammaH) last[Slot.InfectedWeeks]

[<Fact>]
let ``Mosquitoes return after fogging, and settle after source reduction, as the closed forms say`` () =
    let share (plan: Plan) =
        (steady plan 10).States
        |> Array.map (fun state -> (state[0] + state[1]) / p.Vectors)

    let fromWeekThree (curve: float -> float) =
        Array.init 11 (fun t -> if t < 3 then 1.0 else curve (exp (-p.MuV * float (t - 3))))

    allNear
        1e-8
        (fromWeekThree (fun left -> 1.0 - 0.6 * left))
        (share
            { none with
                Fogging = [| 3 |]
                Killed = 0.6 })

    allNear
        1e-8
        (fromWeekThree (fun left -> 0.7 + 0.3 * left))
        (share
            { none with
                SourceReduction = 0.3
                SourceStart = 3 })

[<Fact>]
let ``Wolbachia takes over from above its threshold, and dies out from below`` () =
    let after (share: float) (blocking: float) =
        let release =
            { Share = share
              Start = 0
              Weeks = 4
              Blocking = blocking
              Cost = 0.2 }

        Array.last (steady { none with Wolbachia = release } 200).States

    let carriers (state: float[]) =
        (state[Slot.Carriers] + state[Slot.InfectedCarriers]) / p.Vectors

    let usual = (Array.last (steady none 200).States)[Slot.Infections]
    near 1e-6 0.0 (carriers (after 0.02 0.7))
    near 1e-6 1.0 (carriers (after 0.2 0.7))
    Assert.InRange((after 0.2 0.7)[Slot.Infections], 0.0, 0.01 * usual)
    near (0.01 * usual) usual ((after 0.2 0.0)[Slot.Infections])

[<Fact>]
let ``A step that would make a population negative is refused`` () =
    let error =
        Assert.Throws<InputException>(fun () -> run none (Array.create 40 5.0) OdeMethod.Euler 1.0 |> ignore)

    Assert.Contains("shorter step", error.Message)

[<Fact>]
let ``A shift in the weather moves the rates along the regression`` () =
    let weather: ClimateRegression.Weather =
        { Temperature = Array.init 60 (fun t -> 28.0 + sin (float t))
          Humidity = Array.init 60 (fun t -> 80.0 + float (t % 7))
          Rainfall = Array.init 60 (fun t -> if t % 3 = 0 then 0.0 else 20.0) }

    let rate (temperature: float) (rain: float) =
        0.02 * temperature + (if rain > 5.0 then 0.3 else 0.1)

    let rates = Array.map2 rate weather.Temperature weather.Rainfall
    let shift = FittedRates.shift (ClimateRegression.fit 5.0 weather rates) weather
    allNear 0.0 rates (shift 0.0 0.0 rates)
    allNear 1e-9 (Array.map ((+) 0.04) rates) (shift 2.0 0.0 rates)
    allNear 1e-9 (weather.Temperature |> Array.map (fun degrees -> rate degrees 0.0)) (shift 0.0 -16.0 rates)

    allNear
        0.0
        (Array.map (Array.get weather.Temperature) [| 59; 8; 9 |])
        (FittedRates.weatherOver weather 59 3).Temperature
