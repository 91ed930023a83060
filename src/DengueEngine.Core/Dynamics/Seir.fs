/// The SEIR vector-host model (Emmanuel et al. 2023, equation 5). Compartments are fractions; time is in months.
module internal DengueEngine.Core.Seir

type Parameters =
    {
        MuH: float
        /// The rate of infection that does not come from the modelled mosquitoes.
        P: float
        Alpha: float
        PhiH: float
        GammaH: float
        AlphaH: float
        GammaV: float
        MuV: float
        DeltaV: float
    }

/// Susceptible, exposed and infected humans; exposed and infected mosquitoes.
[<Struct>]
type State =
    { X: float
      U: float
      Y: float
      W: float
      Z: float }

/// The values of the paper's section 4.
let published: Parameters =
    { MuH = 0.0045
      P = 0.09
      Alpha = 0.006
      PhiH = 0.1667
      GammaH = 0.328833
      AlphaH = 0.0000002
      GammaV = 0.375
      MuV = 0.02941
      DeltaV = 0.1428 }

/// The paper's starting point, whose human fractions add up to 1.01.
let initial: State =
    { X = 0.9999
      U = 0.01
      Y = 0.0001
      W = 0.01
      Z = 0.1 }

let toArray (s: State) : float[] = [| s.X; s.U; s.Y; s.W; s.Z |]

let derivative (p: Parameters) (s: State) : State =
    { X = p.MuH * (1.0 - s.X) - p.P * s.X - p.Alpha * s.X * s.Z
      U = (p.Alpha * s.Z + p.P) * s.X - (p.MuH + p.PhiH) * s.U
      Y = p.PhiH * s.U - (p.MuH + p.GammaH + p.AlphaH) * s.Y
      W = p.GammaV * (1.0 - s.Z - s.W) * s.Y - (p.MuV + p.DeltaV) * s.W
      Z = p.DeltaV * s.W - p.MuV * s.Z }

let system (p: Parameters) : Derivative =
    Derivative(fun _ x rate ->
        let state =
            { X = x[0]
              U = x[1]
              Y = x[2]
              W = x[3]
              Z = x[4] }

        (toArray (derivative p state)).CopyTo(rate, 0))

/// The spectral radius of the next-generation matrix at p = 0, the only case with a disease-free state.
/// Its square is the number of human cases that one human case causes.
let reproductionNumber (p: Parameters) : float =
    let vectorsPerHuman =
        p.PhiH / (p.MuH + p.PhiH) * p.GammaV / (p.MuH + p.GammaH + p.AlphaH)

    let humansPerVector = p.DeltaV / (p.MuV + p.DeltaV) * p.Alpha / p.MuV
    sqrt (vectorsPerHuman * humansPerVector)

/// The parameters with another recovery rate.
let withRecovery (gammaH: float) (p: Parameters) : Parameters = { p with GammaH = gammaH }
