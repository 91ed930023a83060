/// The negative-binomial regression of the endemic-epidemic model (Held, Höhle and Hofmann 2005), whose mean is a sum:
///   μ = Σₖ sourceₖ exp(θₖ + γₖ seasonₖ),  variance μ + μ²/size.
/// Source 0 is the endemic one and has its own γ; the other three share one. So θ has four log rates, then two γ.
module internal DengueEngine.Core.AdditiveCounts

[<Literal>]
let Sources = 4

/// The precision of the normal prior on each element of θ.
[<Literal>]
let Precision = 4.0

/// The prior median of the size.
[<Literal>]
let private UsualSize = 5.0

type Fit = { Theta: float[]; Size: float }

let private seasonIndex (source: int) : int = Sources + min source 1

/// What a source is multiplied by.
let rate (theta: float[]) (source: int) (season: float) : float =
    exp (theta[source] + theta[seasonIndex source] * season)

/// A row is the four sources, their four seasons, then the count. Gives μ and its gradient.
let private expect (theta: float[]) (row: float[]) : float * float[] =
    let gradient = Array.zeroCreate theta.Length
    let mutable mean = 0.0

    for k in 0 .. Sources - 1 do
        let part = row[k] * rate theta k row[Sources + k]
        mean <- mean + part
        gradient[k] <- part
        gradient[seasonIndex k] <- gradient[seasonIndex k] + part * row[Sources + k]

    mean, gradient

/// One step of Fisher scoring, of at most 1 in any element.
let private score (prior: float[]) (rows: float[][]) (fit: Fit) : Fit =
    let equations = NormalEquations prior.Length

    for row in rows do
        let mean, gradient = expect fit.Theta row
        let variance = mean + mean * mean / fit.Size
        equations.Add(gradient, 1.0 / variance, (Array.last row - mean) / variance)

    let step =
        equations.Solve(Array.create prior.Length Precision, Array.map2 (-) prior fit.Theta)

    let longest = step |> Array.fold (fun most move -> max most (abs move)) 1.0

    { fit with
        Theta = Array.map2 (fun value move -> value + move / longest) fit.Theta step }

let private resize (rows: float[][]) (fit: Fit) : Fit =
    let means = rows |> Array.map (expect fit.Theta >> fst)

    { fit with
        Size =
            NegativeBinomial.modalSize UsualSize (Array.map Array.last rows) means
            |> Option.defaultValue fit.Size }

/// The posterior mode, by turns for θ and for the size. With no rows it is the prior's.
let fit (prior: float[]) (rows: float[][]) : Fit =
    let repeat (times: int) (step: Fit -> Fit) (start: Fit) =
        Seq.fold (fun state _ -> step state) start (seq { 1..times })

    repeat 3 (repeat 4 (score prior rows) >> resize rows) { Theta = prior; Size = UsualSize }
