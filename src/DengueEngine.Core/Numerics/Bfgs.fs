/// Quasi-Newton minimisation for a few parameters of about unit scale. MathNet's minimiser throws when a line search
/// stalls and cannot be resumed, both of which an order search over thousands of ARIMA models needs.
module internal DengueEngine.Core.Bfgs

open System

/// Writes the gradient at a point into its second argument, and returns the value there.
type Objective = float[] -> float[] -> float

/// The longest move of any parameter in one step.
[<Literal>]
let private LongestStep = 1.0

let private dot (a: float[]) (b: float[]) =
    let mutable total = 0.0

    for i in 0 .. a.Length - 1 do
        total <- total + a[i] * b[i]

    total

/// A search that keeps its point and its estimate of the inverse Hessian from one descent to the next.
[<Sealed>]
type Search(start: float[], curvature: float) =
    let size = start.Length
    let point = Array.copy start

    let inverse =
        Array.init size (fun i -> Array.init size (fun j -> if i = j then 1.0 / curvature else 0.0))

    let update (step: float[]) (change: float[]) =
        let along = dot step change

        if along > 1e-14 then
            let mapped = inverse |> Array.map (dot change)
            let scale = (1.0 + dot change mapped / along) / along

            for i in 0 .. size - 1 do
                for j in 0 .. size - 1 do
                    inverse[i][j] <-
                        inverse[i][j] + scale * step[i] * step[j]
                        - (mapped[i] * step[j] + step[i] * mapped[j]) / along

    member _.Point: float[] = point

    /// Descends until the expected gain is below the tolerance, or for so many steps. Returns the value reached.
    member _.Descend(objective: Objective, tolerance: float, steps: int) : float =
        let gradient = Array.zeroCreate size
        let trial = Array.zeroCreate size
        let trialGradient = Array.zeroCreate size
        let mutable value = objective point gradient
        let mutable left = steps

        while left > 0 do
            let direction = inverse |> Array.map (fun row -> -(dot row gradient))
            let slope = dot direction gradient
            let longest = direction |> Array.fold (fun most move -> max most (abs move)) 0.0
            let mutable length = min 1.0 (LongestStep / longest)
            let mutable accepted = false

            while not accepted && -slope * length > tolerance do
                for i in 0 .. size - 1 do
                    trial[i] <- point[i] + length * direction[i]

                let reached = objective trial trialGradient

                if reached <= value + 1e-4 * length * slope then
                    update (Array.map2 (-) trial point) (Array.map2 (-) trialGradient gradient)
                    trial.CopyTo(point, 0)
                    trialGradient.CopyTo(gradient, 0)
                    value <- reached
                    accepted <- true
                else
                    let parabola = -0.5 * slope * length / (reached - value - slope * length)

                    length <-
                        length
                        * (if Double.IsFinite parabola then
                               Math.Clamp(parabola, 0.1, 0.5)
                           else
                               0.1)

            left <- if accepted then left - 1 else 0

        value
