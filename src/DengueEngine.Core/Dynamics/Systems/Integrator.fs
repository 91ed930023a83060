namespace DengueEngine.Core

open System
open System.Numerics
open DengueEngine.Core.Simd

/// A step of a Runge-Kutta method: the state at each of its stages, the last of which is its result.
[<Sealed>]
type internal RecordedStep(width: int) =
    member val Stages: float[][] = Array.init 7 (fun _ -> Array.zeroCreate width)
    member val Time = 0.0 with get, set
    member val Length = 0.0 with get, set
    member val Implicit = false with get, set

module internal StiffMethod =

    /// Every stage's weight on its own slope.
    [<Literal>]
    let Diagonal = 0.25

    /// The L-stable, singly diagonally implicit pair of orders 4 and 3 (Hairer and Wanner, Solving Ordinary
    /// Differential Equations II, section IV.6).
    let tableau: Tableau =
        let fourth = [| 25. / 24.; -49. / 48.; 125. / 16.; -85. / 12.; Diagonal |]

        { Nodes = [| 0.25; 0.75; 0.55; 0.5; 1. |]
          Stages =
            [| [||]
               [| 0.5 |]
               [| 17. / 50.; -1. / 25. |]
               [| 371. / 1360.; -137. / 2720.; 15. / 544. |]
               fourth[..3] |]
          Weights = fourth
          Error = Array.map2 (-) fourth [| 59. / 48.; -17. / 96.; 225. / 32.; -85. / 12.; 0. |] }

    /// The implicit method takes over when a compartment empties more often than this in the span that is being
    /// solved. The explicit one would then need over 30 steps, merely to stay stable.
    [<Literal>]
    let Turnover = 100.0

    /// Stiffness is looked for after every so many explicit attempts in one span.
    [<Literal>]
    let Patience = 16

    [<Literal>]
    let MostNewtonSteps = 8

    /// Newton's method stops at a correction of this share of the tolerance.
    [<Literal>]
    let NewtonTolerance = 0.03

/// Solves compiled equations to a relative tolerance, by Dormand and Prince's method or, while they are stiff, an
/// implicit one. It can record its steps and run them backwards, which gives the exact gradient of the numerical
/// solution in any number of parameters for about the cost of one more solution. It never throws. States are padded to
/// whole lanes. For one thread.
[<Sealed>]
type internal Integrator(equations: Compiled, tolerance: float, mostAttempts: int, recording: bool) =
    let size = equations.Outputs
    let width = padded size
    let vector () : float[] = Array.zeroCreate width
    let explicit, implicit = Tableau.ofMethod OdeMethod.Adaptive, StiffMethod.tableau
    let slopes = Array.init 7 (fun _ -> vector ())
    let zero, known, scratch = vector (), vector (), vector ()
    let jacobian = Array.zeroCreate<float> (size * size)
    let lu = Lu size
    let steps = ResizeArray [ RecordedStep width ]
    let mutable count = 0
    let mutable proposal = infinity
    let mutable stiff = false
    let mutable negligible = 0.0

    /// target = origin + length * the weighted slopes.
    let combine (origin: float[]) (length: float) (weights: float[]) (target: float[]) =
        hot ()

        sweep 0 width (fun i ->
            let mutable sum = Lane.Zero

            for stage in 0 .. weights.Length - 1 do
                sum <- mulAdd (all weights[stage]) (load slopes[stage] i) sum

            store target i (mulAdd (all length) sum (load origin i)))

    /// The greatest error, as a multiple of what the tolerance allows in a move between two states.
    let excess (errors: float[]) (before: float[]) (after: float[]) =
        hot ()
        let mutable worst = Lane.Zero
        let mutable i = 0

        while i < width do
            let scale = Vector.Abs(load before i) + Vector.Abs(load after i) + all negligible
            worst <- Vector.Max(worst, Vector.Abs(load errors i) / scale)
            i <- i + Lane.Count

        let mutable most = 0.0

        for lane in 0 .. Lane.Count - 1 do
            most <- Math.Max(most, worst[lane])

        if Double.IsNaN most then
            infinity
        else
            2.0 * most / tolerance

    /// The first slope is already there.
    let attemptExplicit (step: RecordedStep) (state: float[]) (coefficients: float[]) =
        hot ()
        sweep 0 width (fun i -> store step.Stages[0] i (load state i))

        for stage in 1..6 do
            combine state step.Length explicit.Stages[stage] step.Stages[stage]
            let time = step.Time + explicit.Nodes[stage] * step.Length
            equations.Run(time, step.Stages[stage], coefficients, slopes[stage])

        combine zero step.Length explicit.Error scratch
        excess scratch state step.Stages[6]

    /// Solves value = known + own * slope(value) by Newton's method, under the factorised matrix.
    let converge (time: float) (own: float) (value: float[]) (slope: float[]) (coefficients: float[]) =
        hot ()
        let mutable left = StiffMethod.MostNewtonSteps
        let mutable correction = infinity

        while left > 0 && correction > StiffMethod.NewtonTolerance do
            equations.Run(time, value, coefficients, slope)
            sweep 0 width (fun i -> store scratch i (mulAdd (all own) (load slope i) (load known i - load value i)))
            lu.Solve scratch
            addScaled 1.0 scratch value
            correction <- excess scratch known value
            left <- left - 1

        sweep 0 width (fun i -> store slope i ((load value i - load known i) / all own))
        correction <= StiffMethod.NewtonTolerance

    /// The Jacobian at the step's start is already there.
    let attemptImplicit (step: RecordedStep) (state: float[]) (coefficients: float[]) =
        hot ()
        let own = StiffMethod.Diagonal * step.Length
        lu.Factorise(fun i j -> (if i = j then 1.0 else 0.0) - own * jacobian[i * size + j])
        let mutable stage = 0
        let mutable converged = true

        while converged && stage < 5 do
            let value = step.Stages[stage]
            combine state step.Length implicit.Stages[stage] known
            copy known value

            if stage > 0 then
                addScaled own slopes[stage - 1] value

            converged <- converge (step.Time + implicit.Nodes[stage] * step.Length) own value slopes[stage] coefficients
            stage <- stage + 1

        if converged then
            // The estimate passes through the same matrix, which damps its stiff part as the method does.
            combine zero step.Length implicit.Error scratch
            lu.Solve scratch
            excess scratch state step.Stages[4]
        else
            infinity

    /// Chooses the method by how fast the quickest compartment empties, and readies it.
    let chooseMethod (time: float) (span: float) (state: float[]) (coefficients: float[]) =
        equations.Jacobian(time, state, coefficients, jacobian)
        let mutable fastest = 0.0

        for i in 0 .. size - 1 do
            fastest <- max fastest -jacobian[i * size + i]

        stiff <- fastest * span > StiffMethod.Turnover && Array.forall Double.IsFinite jacobian

        if not stiff then
            equations.Run(time, state, coefficients, slopes[0])

    /// The adjoint of one step. Here slopes holds the derivatives in each stage's state.
    let reverse (step: RecordedStep) (coefficients: float[]) (adjoint: float[]) (byCoefficient: float[]) =
        hot ()
        let tableau = if step.Implicit then implicit else explicit

        // The explicit method's last stage serves its error estimate alone.
        let last = if step.Implicit then 4 else 5

        for stage in last .. -1 .. 0 do
            let time = step.Time + tableau.Nodes[stage] * step.Length

            sweep 0 width (fun i ->
                let mutable sum = all tableau.Weights[stage] * load adjoint i

                for later in stage + 1 .. last do
                    sum <- mulAdd (all (tableau.Stages[later][stage])) (load slopes[later] i) sum

                store scratch i (all step.Length * sum))

            if step.Implicit then
                let own = StiffMethod.Diagonal * step.Length
                equations.Jacobian(time, step.Stages[stage], coefficients, jacobian)
                lu.Factorise(fun i j -> (if i = j then 1.0 else 0.0) - own * jacobian[j * size + i])
                lu.Solve scratch

            equations.Reverse(time, step.Stages[stage], coefficients, scratch, slopes[stage], byCoefficient)

        sweep 0 width (fun i ->
            let mutable sum = load adjoint i

            for stage in 0..last do
                sum <- sum + load slopes[stage] i

            store adjoint i sum)

    /// The number of steps recorded.
    member _.Count: int = count

    /// Forgets the steps so far, and what they taught about the next.
    member _.Restart() : unit =
        count <- 0
        proposal <- infinity
        stiff <- false

    /// Moves the state on, in place. False if it blows up or needs too many steps, and the state is then of no use.
    /// The steps divide what is left of the span evenly, so a small change in the coefficients seldom changes them.
    member _.Advance(time: float, span: float, state: float[], coefficients: float[]) : bool =
        hot ()
        // Below a millionth of the whole, a compartment's error is measured against that share.
        negligible <- 1e-6 * total 0 width (fun i -> Vector.Abs(load state i)) + 1e-30
        let mutable left = span
        let mutable attempts = 0

        if not stiff then
            equations.Run(time, state, coefficients, slopes[0])

        while left > 0.0 && attempts < mostAttempts && proposal > 1e-14 * span do
            let step = steps[count]
            attempts <- attempts + 1
            step.Time <- time + (span - left)
            step.Length <- left / Math.Max(1.0, Math.Ceiling(left / proposal))

            if stiff || attempts % StiffMethod.Patience = 0 then
                chooseMethod step.Time span state coefficients

            step.Implicit <- stiff

            let error =
                if stiff then
                    attemptImplicit step state coefficients
                else
                    attemptExplicit step state coefficients

            if error <= 1.0 then
                let result = step.Stages[if stiff then 4 else 6]
                sweep 0 width (fun i -> store state i (load result i))
                sweep 0 width (fun i -> store slopes[0] i (load slopes[6] i))
                left <- left - step.Length

                if recording then
                    count <- count + 1

                    if count = steps.Count then
                        steps.Add(RecordedStep width)

            proposal <-
                step.Length
                * Math.Clamp(0.9 * Math.Pow(error, (if stiff then -0.25 else -0.2)), 0.2, 5.0)

        left <= 0.0

    /// Carries the derivatives in the state back from after the last step to before the first, and adds up those in
    /// the coefficients.
    member _.Reverse(first: int, last: int, coefficients: float[], adjoint: float[], byCoefficient: float[]) : unit =
        for index in last .. -1 .. first do
            reverse steps[index] coefficients adjoint byCoefficient
