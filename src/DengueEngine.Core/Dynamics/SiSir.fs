/// The SI-SIR vector-host model (Lu et al. 2025, equation 2). Compartments are head counts; rates are per week.
module internal DengueEngine.Core.SiSir

type Parameters =
    {
        /// N_H
        Humans: float
        /// N_V
        Vectors: float
        MuV: float
        MuH: float
        /// The chance that a bite infects the mosquito.
        BetaHV: float
        /// The chance that a bite infects the human.
        BetaVH: float
        GammaH: float
    }

[<Struct>]
type State =
    { VS: float
      VI: float
      HS: float
      HI: float
      HR: float }

/// The values of the paper's Table 1 for a population of the given size.
let parameters (humans: float) : Parameters =
    { Humans = humans
      Vectors = 2.0 * humans
      MuV = 0.7
      MuH = 1.0 / (75.0 * 52.0)
      BetaHV = 0.5
      BetaVH = 0.75
      GammaH = 0.7 }

let derivative (p: Parameters) (bitingRate: float) (s: State) : State =
    let vectorsInfected = bitingRate * p.BetaHV * s.HI / p.Humans * s.VS
    let humansInfected = bitingRate * p.BetaVH * s.VI / p.Humans * s.HS

    { VS = p.MuV * p.Vectors - vectorsInfected - p.MuV * s.VS
      VI = vectorsInfected - p.MuV * s.VI
      HS = p.MuH * p.Humans - humansInfected - p.MuH * s.HS
      HI = humansInfected - (p.GammaH + p.MuH) * s.HI
      HR = p.GammaH * s.HI - p.MuH * s.HR }

/// The biting rate at which a few infections in a susceptible population neither grow nor fade.
let steadyBitingRate (p: Parameters) : float =
    sqrt (p.MuV * (p.GammaH + p.MuH) * p.Humans / (p.BetaHV * p.BetaVH * p.Vectors))

/// Nobody has recovered yet, and the infected mosquitoes are in balance with the infected humans.
/// The paper starts with none, which makes its first biting rate a division by zero.
let initial (p: Parameters) (infected: float) : State =
    let force = steadyBitingRate p * p.BetaHV * infected / p.Humans
    let vectors = p.Vectors * force / (force + p.MuV)

    { VS = p.Vectors - vectors
      VI = vectors
      HS = p.Humans - infected
      HI = infected
      HR = 0.0 }

let toArray (s: State) : float[] = [| s.VS; s.VI; s.HS; s.HI; s.HR |]

let ofArray (x: float[]) : State =
    { VS = x[0]
      VI = x[1]
      HS = x[2]
      HI = x[3]
      HR = x[4] }

/// One week by Euler's method: the difference equations that the papers fit and forecast with (equation 4).
let week (p: Parameters) (bitingRate: float) (s: State) : State =
    let rate = derivative p bitingRate s

    { VS = s.VS + rate.VS
      VI = s.VI + rate.VI
      HS = s.HS + rate.HS
      HI = s.HI + rate.HI
      HR = s.HR + rate.HR }

/// The system at a constant biting rate, for any solver.
let system (p: Parameters) (bitingRate: float) : Derivative =
    Derivative(fun _ state rate -> (toArray (derivative p bitingRate (ofArray state))).CopyTo(rate, 0))
