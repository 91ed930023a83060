namespace DengueEngine.Core

open System
open System.Runtime.InteropServices

/// The right-hand side of a system of ODEs: it writes d(state)/dt into rate, and keeps neither array.
type Derivative = delegate of time: float * state: float[] * rate: float[] -> unit

/// A way of stepping through time.
type OdeMethod =
    /// Euler's method, of order 1.
    | Euler = 0
    /// Heun's predictor-corrector, of order 2.
    | Heun = 1
    /// The classical Runge-Kutta method, of order 4.
    | Rk4 = 2
    /// Dormand and Prince's pair of orders 5 and 4, which chooses its own steps (relative error 1e-9 a step).
    | Adaptive = 3

/// An explicit Runge-Kutta method: stage times, stage weights, result weights, and weights of the error estimate.
type internal Tableau =
    { Nodes: float[]
      Stages: float[][]
      Weights: float[]
      Error: float[] }

module internal Tableau =

    let private dormandPrince =
        let fifth =
            [| 35. / 384.; 0.; 500. / 1113.; 125. / 192.; -2187. / 6784.; 11. / 84.; 0. |]

        let fourth =
            [| 5179. / 57600.
               0.
               7571. / 16695.
               393. / 640.
               -92097. / 339200.
               187. / 2100.
               1. / 40. |]

        { Nodes = [| 0.; 0.2; 0.3; 0.8; 8. / 9.; 1.; 1. |]
          Stages =
            [| [||]
               [| 0.2 |]
               [| 3. / 40.; 9. / 40. |]
               [| 44. / 45.; -56. / 15.; 32. / 9. |]
               [| 19372. / 6561.; -25360. / 2187.; 64448. / 6561.; -212. / 729. |]
               [| 9017. / 3168.; -355. / 33.; 46732. / 5247.; 49. / 176.; -5103. / 18656. |]
               fifth[..5] |]
          Weights = fifth
          Error = Array.map2 (-) fifth fourth }

    let private plain (stages: float[][]) (weights: float[]) =
        { Nodes = Array.map Array.sum stages
          Stages = stages
          Weights = weights
          Error = [||] }

    let ofMethod (method: OdeMethod) : Tableau =
        match method with
        | OdeMethod.Euler -> plain [| [||] |] [| 1. |]
        | OdeMethod.Heun -> plain [| [||]; [| 1. |] |] [| 0.5; 0.5 |]
        | OdeMethod.Rk4 ->
            plain [| [||]; [| 0.5 |]; [| 0.; 0.5 |]; [| 0.; 0.; 1. |] |] [| 1. / 6.; 1. / 3.; 1. / 3.; 1. / 6. |]
        | OdeMethod.Adaptive -> dormandPrince
        | _ -> raise (ArgumentOutOfRangeException(nameof method))

module internal OdeFailure =

    [<Literal>]
    let Stiff =
        "The system is too stiff to solve, or it blows up: check its parameters."

    let blowsUp (time: float) : string =
        $"The solution blows up at t = {string<float> time}: take a shorter step."

/// Steps any system of the given size through time without allocating. For one thread at a time.
[<Sealed>]
type OdeSolver(method: OdeMethod, dimension: int) =
    let tableau = Tableau.ofMethod method
    let slopes = tableau.Nodes |> Array.map (fun _ -> Array.zeroCreate<float> dimension)
    let trial = Array.zeroCreate<float> dimension

    let weighted (weights: float[]) (index: int) =
        let mutable total = 0.0

        for stage in 0 .. weights.Length - 1 do
            total <- total + weights[stage] * slopes[stage][index]

        total

    let combine (weights: float[]) (step: float) (state: float[]) =
        for i in 0 .. dimension - 1 do
            trial[i] <- state[i] + step * weighted weights i

    /// Leaves the state one step later in trial.
    let attempt (system: Derivative) (time: float) (step: float) (state: float[]) =
        for stage in 0 .. slopes.Length - 1 do
            combine tableau.Stages[stage] step state
            system.Invoke(time + tableau.Nodes[stage] * step, trial, slopes[stage])

        combine tableau.Weights step state

    /// The last attempt's estimated error as a multiple of the tolerance.
    let error (step: float) (state: float[]) =
        let mutable worst = 0.0

        for i in 0 .. dimension - 1 do
            let tolerance = 1e-12 + 1e-9 * max (abs state[i]) (abs trial[i])
            worst <- max worst (abs (step * weighted tableau.Error i) / tolerance)

        if Double.IsNaN worst then infinity else worst

    let adapt (system: Derivative) (time: float) (span: float) (state: float[]) =
        let mutable left = span
        let mutable step = span
        let mutable attempts = 0

        while left > 0.0 && attempts <= 1_000_000 && step > 0.0 do
            step <- min step left
            attempt system (time + span - left) step state
            let excess = error step state

            if excess <= 1.0 then
                trial.CopyTo(state, 0)
                left <- left - step

            step <- step * Math.Clamp(0.9 * excess ** -0.2, 0.2, 5.0)
            attempts <- attempts + 1

        left <= 0.0

    /// Advance, but false where the adaptive method gives up.
    member internal _.TryAdvance(system: Derivative, time: float, step: float, state: float[]) : bool =
        if method = OdeMethod.Adaptive then
            adapt system time step state
        else
            attempt system time step state
            trial.CopyTo(state, 0)
            true

    /// Moves the state, in place, from time to time + step. The adaptive method takes as many inner steps as it needs.
    member this.Advance(system: Derivative, time: float, step: float, state: float[]) : unit =
        if not (this.TryAdvance(system, time, step, state)) then
            raise (InputException OdeFailure.Stiff)

/// A system's states over time.
[<Sealed>]
type Trajectory internal (times: float[], states: float[][]) =

    /// The times, from 0 on.
    member _.Times: float[] = times

    /// The state at each time.
    member _.States: float[][] = states

    /// One component of the state over time.
    member _.Component(index: int) : float[] =
        states |> Array.map (fun state -> state[index])

/// Solves initial-value problems.
[<AbstractClass; Sealed>]
type Ode =

    /// The times of a solution.
    static member internal Times(step: float, until: float) : float[] =
        Require.that (step > 0.0 && Double.IsFinite step) "The step must be a positive number."
        Require.that (until >= 0.0) "The end time cannot be negative."
        Require.that (until / step <= 5e6) "That is more than five million steps: take a longer step or an earlier end."
        let steps = int (ceil (until / step - 1e-9))
        Array.init (steps + 1) (fun k -> min until (float k * step))

    /// The solution as far as it goes, and why it goes no further.
    static member private Run
        (system: Derivative, initial: float[], method: OdeMethod, step: float, until: float)
        : Trajectory * string option =
        let times = Ode.Times(step, until)
        let solver = OdeSolver(method, initial.Length)
        let states = ResizeArray [ Array.copy initial ]
        let mutable failure = None

        while failure.IsNone && states.Count < times.Length do
            let k = states.Count
            let state = Array.copy states[k - 1]

            if not (solver.TryAdvance(system, times[k - 1], times[k] - times[k - 1], state)) then
                failure <- Some OdeFailure.Stiff
            elif not (Array.forall Double.IsFinite state) then
                failure <- Some(OdeFailure.blowsUp times[k])
            else
                states.Add state

        Trajectory(Array.take states.Count times, states.ToArray()), failure

    /// The state at 0, step, 2 step and so on, and last at until. Raises InputException if it stops being finite.
    static member Solve
        (system: Derivative, initial: float[], method: OdeMethod, step: float, until: float)
        : Trajectory =
        match Ode.Run(system, initial, method, step, until) with
        | whole, None -> whole
        | _, Some failure -> raise (InputException failure)

    /// Solve for a density, to which a solution that blows up is merely impossible: it gives false then, and the
    /// trajectory as far as it went. Only a step or an end out of range raises InputException.
    static member TrySolve
        (
            system: Derivative,
            initial: float[],
            method: OdeMethod,
            step: float,
            until: float,
            [<Out>] trajectory: byref<Trajectory>
        ) : bool =
        let reached, failure = Ode.Run(system, initial, method, step, until)
        trajectory <- reached
        failure.IsNone
