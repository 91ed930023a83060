/// The weights of a quantile average that would have given the least interval score (stacking; Wolpert 1992).
module internal DengueEngine.Core.StackingWeights

open System

/// One past quantile: its level, and by how much each member's lay above the count.
type Case = { Level: float; Errors: float[] }

[<Literal>]
let private Steps = 80

/// The first step of the exponentiated gradient, in units of the loss. Later ones shrink as 1 / sqrt(step).
[<Literal>]
let private FirstStep = 2.0

/// The slope of the pinball loss in each weight. The loss is homogeneous, so it is the weighted sum of its slopes.
let private slopes (cases: Case[]) (weights: float[]) : float[] =
    let total = Array.zeroCreate<float> weights.Length

    for case in cases do
        let mutable error = 0.0

        for k in 0 .. weights.Length - 1 do
            error <- error + weights[k] * case.Errors[k]

        let side = if error > 0.0 then 1.0 - case.Level else -case.Level

        for k in 0 .. weights.Length - 1 do
            total[k] <- total[k] + side * case.Errors[k]

    total

/// Weights that are positive and add up to 1; equal ones where there is no case.
let fit (members: int) (cases: Case[]) : float[] =
    let improve (weights: float[]) (step: int) =
        let slope = slopes cases weights
        let loss = Array.sum (Array.map2 (*) weights slope)

        let move (weight: float) (own: float) =
            weight
            * exp (Math.Clamp(FirstStep / sqrt (float step) * (1.0 - own / loss), -1.0, 1.0))

        let moved =
            if loss > 0.0 then
                Array.map2 move weights slope
            else
                weights

        (weights, loss), moved |> Array.map (fun weight -> weight / Array.sum moved)

    // The loss has corners, so a step may raise it: the best weights on the way are kept.
    Array.mapFold improve (Array.create members (1.0 / float members)) [| 1..Steps |]
    |> fst
    |> Array.minBy snd
    |> fst
