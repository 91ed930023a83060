/// PaperSystems.SiSir, as its studies and models use it. Compartments are head counts; rates are per week.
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

let private equations = lazy PaperSystems.SiSir.Equations

/// The values of the paper's Table 1 for a population of the given size.
let parameters (humans: float) : Parameters =
    let paper (name: string) = equations.Value.Typical name

    { Humans = humans
      Vectors = paper "n_v" / paper "n_h" * humans
      MuV = paper "mu_v"
      MuH = paper "mu_h"
      BetaHV = paper "beta_hv"
      BetaVH = paper "beta_vh"
      GammaH = paper "gamma_h" }

/// The values in the order in which the system declares them.
let private inputs (p: Parameters) (bitingRate: float) (firstInfected: float) =
    [| p.Humans
       p.Vectors
       p.MuV
       p.MuH
       p.BetaHV
       p.BetaVH
       p.GammaH
       bitingRate
       firstInfected |]

/// The biting rate at which a few infections in a susceptible population neither grow nor fade.
let steadyBitingRate (p: Parameters) : float =
    sqrt (p.MuV * (p.GammaH + p.MuH) * p.Humans / (p.BetaHV * p.BetaVH * p.Vectors))

let toArray (s: State) : float[] = [| s.VS; s.VI; s.HS; s.HI; s.HR |]

let ofArray (x: float[]) : State =
    { VS = x[0]
      VI = x[1]
      HS = x[2]
      HI = x[3]
      HR = x[4] }

/// Nobody has recovered yet, and the infected mosquitoes are in balance with the infected humans.
let initial (p: Parameters) (infected: float) : State =
    ofArray (equations.Value.StartAt(inputs p nan infected))

/// The system at a constant biting rate, for any solver.
let system (p: Parameters) (bitingRate: float) : Derivative =
    equations.Value.At(inputs p bitingRate nan)

let derivative (p: Parameters) (bitingRate: float) (s: State) : State =
    let rate = Array.zeroCreate 5
    (system p bitingRate).Invoke(0.0, toArray s, rate)
    ofArray rate

/// One week by Euler's method: the difference equations that the papers fit and forecast with (equation 4).
let week (p: Parameters) (bitingRate: float) (s: State) : State =
    let rate = derivative p bitingRate s

    { VS = s.VS + rate.VS
      VI = s.VI + rate.VI
      HS = s.HS + rate.HS
      HI = s.HI + rate.HI
      HR = s.HR + rate.HR }
