/// The bootstrap particle filter (Gordon, Salmond and Smith 1993), for particles of any kind.
module internal DengueEngine.Core.ParticleFilter

open System

/// Of the power to which a likelihood is raised to flatten it.
[<Literal>]
let private MostHalvings = 20

/// Systematic resampling, which draws each particle within one of its expected number of times.
let private resample (weights: float[]) (particles: 'P[]) (random: RandomStream) : 'P[] =
    let spacing = Array.sum weights / float particles.Length
    let last = Array.FindLastIndex(weights, fun weight -> weight > 0.0)
    let chosen = Array.zeroCreate particles.Length
    let mutable ahead = spacing * random.NextDouble()
    let mutable index = 0

    for k in 0 .. chosen.Length - 1 do
        while index < last && ahead >= weights[index] do
            ahead <- ahead - weights[index]
            index <- index + 1

        chosen[k] <- particles[index]
        ahead <- ahead + spacing

    chosen

let private effectiveShare (weights: float[]) =
    pown (Array.sum weights) 2
    / Array.sumBy (fun weight -> weight * weight) weights
    / float weights.Length

/// Takes in one observation, given the moved particles with the log likelihood of each. Gives equally weighted
/// particles and the logarithm of an unbiased estimate of the observation's likelihood; None if no particle allows it.
/// While the effective share of the particles would be under leastShare the likelihood is flattened, so that one
/// surprise cannot leave a single survivor. With a leastShare of 0 the filter is exact.
let update (leastShare: float) (moved: ('P * float)[]) (random: RandomStream) : ('P[] * float) option =
    let logs =
        moved
        |> Array.map (fun (_, value) -> if Double.IsFinite value then value else -infinity)

    let best = Array.max logs

    let weigh (power: float) =
        logs |> Array.map (fun value -> exp (power * (value - best)))

    let flattened () =
        Seq.init MostHalvings (fun halvings -> weigh (pown 0.5 (halvings + 1)))
        |> Seq.tryFind (fun weights -> effectiveShare weights >= leastShare)
        |> Option.defaultWith (fun () -> weigh (pown 0.5 MostHalvings))

    if best = -infinity then
        None
    else
        let weights = weigh 1.0

        Some(
            resample
                (if effectiveShare weights >= leastShare then
                     weights
                 else
                     flattened ())
                (Array.map fst moved)
                random,
            best + log (Array.average weights)
        )
