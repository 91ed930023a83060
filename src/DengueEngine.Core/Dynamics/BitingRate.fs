/// From counts to the biting rates that make the SI-SIR model follow them, and back (Lu et al. 2025, equations 3 and
/// 4).
module internal DengueEngine.Core.BitingRate

open System
open DengueEngine.Core.SiSir

/// Counts and infected mosquitoes stay above this. At zero the next rate would be infinite.
[<Literal>]
let Floor = 0.5

/// Rates stay between 0 and this, six times the steady rate. A fall of over 70% in a week would need a negative one.
[<Literal>]
let Ceiling = 5.0

type Inversion =
    {
        /// Rates[i] carries period i to period i + 1, so there is one fewer than there are counts.
        Rates: float[]
        /// The state in each period.
        States: State[]
        /// How many counts were raised to the floor.
        Floored: int
        /// How many rates were moved to a bound.
        Bounded: int
    }

let private bound (rate: float) = Math.Clamp(rate, 0.0, Ceiling)

/// Sets the infected humans, keeps every compartment in range, and keeps both populations whole.
let private settle (p: Parameters) (infected: float) (s: State) : State =
    let humans = min (max infected Floor) (0.5 * p.Humans)
    let recovered = min s.HR (0.99 * p.Humans - humans)
    let vectors = min (max s.VI Floor) p.Vectors

    { VS = p.Vectors - vectors
      VI = vectors
      HS = p.Humans - humans - recovered
      HI = humans
      HR = recovered }

/// Inverts an unbroken series from the state of its first period. Where a rate is bounded, the state still moves
/// to the count.
let invertFrom (p: Parameters) (start: State) (counts: float[]) : Inversion =
    let states = Array.create counts.Length (settle p start.HI start)
    let rates = Array.zeroCreate (counts.Length - 1)
    let mutable bounded = 0

    for i in 0 .. rates.Length - 1 do
        let s = states[i]
        let next = max Floor counts[i + 1]

        let exact =
            (next - s.HI + (p.GammaH + p.MuH) * s.HI) * p.Humans / (p.BetaVH * s.VI * s.HS)

        rates[i] <- bound exact
        states[i + 1] <- settle p next (week p rates[i] s)

        if rates[i] <> exact then
            bounded <- bounded + 1

    { Rates = rates
      States = states
      Floored = counts |> Array.sumBy (fun count -> if count < Floor then 1 else 0)
      Bounded = bounded }

/// Inverts an unbroken series whose first period starts the model.
let invert (p: Parameters) (counts: float[]) : Inversion =
    invertFrom p (initial p (max Floor counts[0])) counts

/// The infected humans in each of the periods after the state, under the given rates and the same bounds.
let project (p: Parameters) (start: State) (rates: float[]) : float[] =
    let infected = Array.zeroCreate rates.Length
    let mutable state = start

    for i in 0 .. rates.Length - 1 do
        let next = week p (bound rates[i]) state
        state <- settle p next.HI next
        infected[i] <- state.HI

    infected
