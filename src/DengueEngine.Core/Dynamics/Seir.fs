/// PaperSystems.Seir, as its study uses it.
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

let private equations = PaperSystems.Seir.Equations

let published: Parameters =
    { MuH = equations.Typical "mu_h"
      P = equations.Typical "p"
      Alpha = equations.Typical "alpha"
      PhiH = equations.Typical "phi_h"
      GammaH = equations.Typical "gamma_h"
      AlphaH = equations.Typical "alpha_h"
      GammaV = equations.Typical "gamma_v"
      MuV = equations.Typical "mu_v"
      DeltaV = equations.Typical "delta_v" }

/// The paper's starting point.
let initial () : float[] = equations.StartAt(equations.Typical())

/// The system for any solver. The values are in the order in which it declares them.
let system (p: Parameters) : Derivative =
    equations.At [| p.MuH; p.P; p.Alpha; p.PhiH; p.GammaH; p.AlphaH; p.GammaV; p.MuV; p.DeltaV |]

/// The spectral radius of the next-generation matrix at p = 0, the only case with a disease-free state.
/// Its square is the number of human cases that one human case causes.
let reproductionNumber (p: Parameters) : float =
    let vectorsPerHuman =
        p.PhiH / (p.MuH + p.PhiH) * p.GammaV / (p.MuH + p.GammaH + p.AlphaH)

    let humansPerVector = p.DeltaV / (p.MuV + p.DeltaV) * p.Alpha / p.MuV
    sqrt (vectorsPerHuman * humansPerVector)

/// The parameters with another recovery rate.
let withRecovery (gammaH: float) (p: Parameters) : Parameters = { p with GammaH = gammaH }
