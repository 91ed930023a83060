module DengueEngine.Core.Tests.OdeTests

open Xunit
open DengueEngine.Core

/// y' = y cos t, whose solution from 1 is exp(sin t).
let private system = Derivative(fun t y rate -> rate[0] <- y[0] * cos t)

let private error method step =
    abs (
        Array.last (Ode.Solve(system, [| 1.0 |], method, step, 2.0).Component 0)
        - exp (sin 2.0)
    )

[<Theory; InlineData(OdeMethod.Euler, 1.0); InlineData(OdeMethod.Heun, 2.0); InlineData(OdeMethod.Rk4, 4.0)>]
let ``each method converges at its order`` method order =
    near 0.1 order (System.Math.Log2(error method 0.02 / error method 0.01))

[<Fact>]
let ``the adaptive method is accurate whatever the output step`` () =
    near 1e-8 0.0 (error OdeMethod.Adaptive 2.0)

[<Fact>]
let ``the last step is cut to end on time`` () =
    allNear 1e-12 [| 0.; 0.4; 0.8; 1. |] (Ode.Solve(system, [| 1.0 |], OdeMethod.Rk4, 0.4, 1.0).Times)

[<Theory; InlineData(OdeMethod.Euler); InlineData(OdeMethod.Adaptive)>]
let ``a solution that blows up is refused`` method =
    let explosive = Derivative(fun _ y rate -> rate[0] <- y[0] * y[0])
    Assert.Throws<InputException>(fun () -> Ode.Solve(explosive, [| 1.0 |], method, 1.0, 30.0) |> ignore)

[<Theory; InlineData(0.9); InlineData(1.1)>]
let ``the SEIR epidemic grows just when R0 is above 1`` (r0: float) =
    let closed = { Seir.published with P = 0.0 }

    let p =
        { closed with
            Alpha = closed.Alpha * (r0 / Seir.reproductionNumber closed) ** 2.0 }

    let infected =
        Ode.Solve(Seir.system p, [| 1.; 0.; 1e-7; 0.; 0. |], OdeMethod.Rk4, 1.0, 400.0).Component 2

    Assert.Equal(r0 > 1.0, infected[400] > infected[300])

let private town = SiSir.parameters 1.73e6

[<Fact>]
let ``the steady biting rate is about 0.81 and holds the counts level`` () =
    near 0.005 0.81 (SiSir.steadyBitingRate town)
    allNear 1e-3 (Array.create 4 (SiSir.steadyBitingRate town)) (BitingRate.invert town (Array.create 5 100.0)).Rates

[<Seeded>]
let ``the inverted rates lead back to the counts`` (seed: int64) =
    let random = RandomStream seed

    let counts =
        Array.init 60 (fun _ -> exp (0.1 * random.NextNormal())) |> Array.scan (*) 200.0

    let inversion = BitingRate.invert town counts
    allNear 1e-6 counts[1..] (BitingRate.project town inversion.States[0] inversion.Rates)

[<Seeded>]
let ``runs of zeros and spikes keep rates bounded and populations whole`` (seed: int64) =
    let random = RandomStream seed
    let counts = Array.init 200 (fun _ -> random.NextNegativeBinomial(20.0, 0.1))
    let inversion = BitingRate.invert town counts
    Assert.All(inversion.Rates, (fun rate -> Assert.InRange(rate, 0.0, BitingRate.Ceiling)))
    Assert.All(inversion.States, (fun s -> near 1e-6 town.Humans (s.HS + s.HI + s.HR)))
    Assert.True(inversion.Floored > 0 && inversion.Bounded > 0)
