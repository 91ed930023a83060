/// Newton's method for a function of a few shared variables and many local ones that do not interact with each other.
/// The Hessian is then an arrow, so a step costs one gradient per shared variable however many local ones there are.
module internal DengueEngine.Core.ArrowNewton

open System

/// A value, and its gradient: the shared variables first.
type Objective = float[] -> float * float[]

/// The function near a point. Curvature is minus the second derivative.
type Expansion =
    {
        Point: float[]
        Value: float
        Gradient: float[]
        /// For each shared variable, its curvature with every variable.
        Shared: float[][]
        /// The curvature of each local variable with itself.
        Local: float[]
    }

[<Literal>]
let private Nudge = 1e-6

let expand (objective: Objective) (shared: int) (point: float[]) : Expansion =
    let value, gradient = objective point

    let curvature (moves: int -> bool) =
        let _, moved =
            objective (point |> Array.mapi (fun i x -> if moves i then x + Nudge else x))

        Array.init point.Length (fun i ->
            let change = (gradient[i] - moved[i]) / Nudge
            if Double.IsFinite change then change else 0.0)

    { Point = point
      Value = value
      Gradient = gradient
      Shared = Array.init shared (fun j -> curvature (fun i -> i = j))
      Local = (curvature (fun i -> i >= shared))[shared..] |> Array.map (max 1e-6) }

/// The Newton step by the Schur complement, with negative curvature turned positive so that it always climbs.
let private direction (at: Expansion) : float[] =
    let shared = at.Shared.Length

    let reduce (row: float[]) (j: int) =
        let mutable rest = row[j]

        for k in 0 .. at.Local.Length - 1 do
            rest <- rest - row[shared + k] * at.Shared[j][shared + k] / at.Local[k]

        rest

    let inverse =
        at.Shared
        |> Array.map (fun row -> Array.init shared (reduce row))
        |> Symmetric.map (abs >> max 1e-3 >> (/) 1.0)

    let step = Symmetric.apply inverse (Array.init shared (reduce at.Gradient))

    let local (k: int) =
        let mutable rest = at.Gradient[shared + k]

        for j in 0 .. shared - 1 do
            rest <- rest - step[j] * at.Shared[j][shared + k]

        rest / at.Local[k]

    Array.append step (Array.init at.Local.Length local)

/// A higher point, at most 1 away in any variable, and the gain. It is the same point when none is found.
let climb (objective: Objective) (at: Expansion) : float[] * float =
    let step = direction at

    let longest = step |> Array.fold (fun most x -> max most (abs x)) 1.0

    let attempt (retries: int) =
        let length = pown 3.0 -retries / longest
        let trial = Array.init step.Length (fun i -> at.Point[i] + length * step[i])
        let gain = fst (objective trial) - at.Value
        if gain > 0.0 then Some(trial, gain) else None

    List.tryPick attempt [ 0..10 ] |> Option.defaultValue (at.Point, 0.0)
