module DengueEngine.Core.Tests.SystemTests

open Xunit
open DengueEngine.Core

let private until (time: float) step =
    SimulationSettings(Until = time, Step = step)

let private matches (expected: System.Text.Json.JsonElement) step (system: CompartmentalSystem) =
    let columns = items expected |> Array.map numbers
    let run = system.Simulate(until (step * float (columns[0].Length - 1)) step)

    for name, column in Seq.zip system.Compartments columns do
        Array.iter2 (fun (wanted: float) got -> near (1e-5 * wanted) wanted got) column (run.Compartment name)

[<Fact>]
let ``Robertson's stiff system agrees with deSolve`` () =
    systemOf [] [ "A", "1"; "B", "0"; "C", "0" ] [ "A > B", "0.04 * A"; "B > A", "1e4 * B * C"; "B > C", "3e7 * B^2" ]
    |> matches (reference "systems")?robertson 10.0

let private seasonal =
    systemOf
        [ "mu", "0.001"; "N", "1e6" ]
        [ "S", "4e5"; "E", "0"; "I", "100"; "R", "N - S - I" ]
        [ "S > E", "2.5 * (1 + 0.2 * cos(2 * pi * t / 52)) * S * I / (S + E + I + R)"
          "E > I", "1.5 * E"
          "I > R", "I"
          "> S", "mu * N"
          for name in [ "S"; "E"; "I"; "R" ] do
              $"{name} >", $"mu * {name}" ]

[<Fact>]
let ``ten years of a seasonal SEIR with births and deaths agree with deSolve`` () =
    matches (reference "systems")?seasonal 52.0 seasonal

[<Theory; InlineData(OdeMethod.Rk4, 1e-4); InlineData(OdeMethod.Adaptive, 1e-6)>]
let ``a lagged covariate holds through each month, in the system's own unit of time`` method tolerance =
    let months = PeriodCalendar(PeriodKind.Month, System.DateOnly(2021, 1, 1))

    let data =
        Panel(months, [| "A" |], [| Array.zeroCreate 4 |]).WithCovariate("rain", [| [| 1.; 2.; 5.; 9. |] |])

    let system =
        (systemOf [] [ "A", "0" ] [ "> A", "lag(rain, 30)" ]).WithTimeUnit TimeUnit.Day

    let run =
        system.WithCases(Expr.Name "flow0").Simulate(SimulationSettings(Data = data, Step = 60.0, Method = method))

    allNear tolerance [| 31. + 28. + 2.; 30. * 2. + 30. * 5. |] run.Cases[1..]

[<Fact>]
let ``a solve that blows up gives false, and what it reached`` () =
    let explosive = Derivative(fun _ y rate -> rate[0] <- y[0] * y[0])

    let solved, reached =
        Ode.TrySolve(explosive, [| 0.4 |], OdeMethod.Adaptive, 1.0, 30.0)

    Assert.False solved
    allNear 1e-6 [| 0.4; 1.0 / 1.5; 2.0 |] (reached.Component 0)

[<Fact>]
let ``R0 agrees with the closed forms of the papers' systems`` () =
    near 1e-9 (Seir.reproductionNumber Seir.published) (PaperSystems.Seir.R0())
    near 1e-9 (1.0 / SiSir.steadyBitingRate (SiSir.parameters 1.73e6)) (PaperSystems.SiSir.R0())

    let steady =
        PaperSystems.RainfallSir.WithDefinition("n", 3.0).WithParameter("population", 1.0)

    near 1e-9 (sqrt (3.0 / RainfallSir.threshold RainfallSir.published 0.0)) (steady.R0())

[<Fact>]
let ``R0 is taken with nobody immune, at the equilibrium of births, deaths and vaccination`` () =
    let r0 = 3.0 * 1.5 / 1.501 / 1.001
    near 1e-9 r0 (seasonal.R0())
    near 1e-9 r0 (seasonal.WithParameter("mu", 0.001).WithFlow("waning", "R", "S", Expr.Parse "0.1 * R").R0())
    near 1e-6 (r0 / 4.0) (seasonal.WithFlow("vaccination", "S", "R", Expr.Parse "3 * mu * S").R0())
    near 1e-9 3.0 (seasonal.WithParameter("mu", 0.0).R0())
    near 1e-9 r0 (seasonal.WithBirth("flow3", "S", Expr.Parse "0.01 * S").R0())
    Assert.Equal(nan, (systemOf [] [ "A", "1" ] [ "A >", "A" ]).R0())

[<Fact>]
let ``one infected person starts no epidemic with probability 1 / R0`` () =
    let sir =
        systemOf [] [ "S", "2000"; "I", "1"; "R", "0" ] [ "S > I", "2.5 * S * I / 2000"; "I > R", "I" ]

    let runs =
        Array.init 1000 (fun seed -> sir.SimulateIndividuals(RandomStream(int64 seed), until 5.0 5.0))

    let ends (run: SystemRun) =
        [| for name in sir.Compartments -> (run.Compartment name)[1] |]

    Assert.All(runs, fun run -> Assert.Equal(2001.0, Array.sumBy floor (ends run)))
    near 0.04 0.4 (runs |> Array.averageBy (fun run -> if (ends run)[1] = 0.0 then 1.0 else 0.0))

[<Fact>]
let ``a large population under competing risks is multinomial`` () =
    let system =
        systemOf [] [ "A", "1e6"; "B", "0" ] [ "A > B", "0.1 * A"; "A >", "0.3 * A" ]

    let moved =
        Array.init 500 (fun seed ->
            (system.SimulateIndividuals(RandomStream(int64 seed), until 1.0 1.0).Compartment "B")[1])

    let chance = 0.25 * (1.0 - exp -0.4)
    near 0.003 1.0 (Sample.mean moved / (1e6 * chance))
    near 0.1 1.0 (sqrt (Sample.variance moved / (1e6 * chance * (1.0 - chance))))
