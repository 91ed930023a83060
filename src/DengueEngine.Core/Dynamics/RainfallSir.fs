/// PaperSystems.RainfallSir, as its study and model use it. Rates are per week.
module internal DengueEngine.Core.RainfallSir

type Parameters =
    {
        /// Transmission from vector to host.
        BetaH: float
        /// Transmission from host to vector.
        BetaV: float
        GammaH: float
        MuH: float
        MuV: float
    }

/// I, R and V: shares of the hosts, and the infected share of the vectors.
[<Struct>]
type State =
    { Infected: float
      Recovered: float
      Vectors: float }

/// The system with the vectors per host as its last parameter.
let private equations =
    PaperSystems.RainfallSir.Without("n").WithParameter("n", 0.0).Equations

/// The values of the paper's section 4.
let published: Parameters =
    { BetaH = equations.Typical "beta_h"
      BetaV = equations.Typical "beta_v"
      GammaH = equations.Typical "gamma_h"
      MuH = equations.Typical "mu_h"
      MuV = equations.Typical "mu_v" }

/// The system at other rates.
let system (p: Parameters) : CompartmentalSystem =
    PaperSystems.RainfallSir
        .WithParameter("beta_h", p.BetaH)
        .WithParameter("beta_v", p.BetaV)
        .WithParameter("gamma_h", p.GammaH)
        .WithParameter("mu_h", p.MuH)
        .WithParameter("mu_v", p.MuV)

/// The coefficient a multiplies metres of rain a week, and panels hold millimetres.
[<Literal>]
let MetresPerMillimetre = 0.001

/// At this many vectors per host everyone is infected within weeks. More would only take more steps to solve.
[<Literal>]
let MostVectors = 1000.0

/// The state whose infected vectors are in balance with its infected hosts: the paper's quasi-equilibrium.
let balanced (p: Parameters) (infected: float) (recovered: float) : State =
    { Infected = infected
      Recovered = min recovered (1.0 - infected)
      Vectors = p.BetaV * infected / (p.BetaV * infected + p.MuV) }

/// The vectors per host at which a few infections neither grow nor fade, given the recovered share.
let threshold (p: Parameters) (recovered: float) : float =
    p.MuV * (p.MuH + p.GammaH) / (p.BetaH * p.BetaV * (1.0 - recovered))

let inline private read (values: float[]) =
    { Infected = values[0]
      Recovered = values[1]
      Vectors = values[2] }

let inline private write (s: State) (values: float[]) =
    values[0] <- s.Infected
    values[1] <- s.Recovered
    values[2] <- s.Vectors

/// Moves a state on by whole weeks without allocating. For one thread at a time.
[<Sealed>]
type Stepper(p: Parameters) =
    let solver = OdeSolver(OdeMethod.Rk4, 3)
    let values = Array.zeroCreate<float> 3
    let inputs = equations.Typical()
    let coefficients = Array.zeroCreate<float> equations.Coefficients.Outputs

    let slopes =
        Derivative(fun time state rate -> equations.Slopes.Run(time, state, coefficients, rate))

    // The system declares these five first.
    do [| p.BetaH; p.BetaV; p.GammaH; p.MuH; p.MuV |].CopyTo(inputs, 0)

    /// The state a week later. A step is no longer than the system's fastest time scale, which keeps it stable
    /// in an explosive epidemic; an ordinary week takes one step.
    member _.Week(vectorsPerHost: float, state: State) : State =
        let density = min vectorsPerHost MostVectors
        inputs[equations.Parameters.Length - 1] <- density
        equations.Coefficients.Run(0.0, null, inputs, coefficients)
        write state values
        let force = p.BetaH * density
        let fastest = max (p.GammaH + p.MuH) p.MuV + sqrt (force * p.BetaV)
        let mutable left = 1.0

        while left > 0.0 do
            let rate = fastest + force * values[2] + p.BetaV * values[0]
            let step = left / max 1.0 (ceil (left * rate))
            solver.Advance(slopes, 0.0, step, values)
            left <- left - step

        read values

    /// The starting state, then the state after each week of rain, in metres, at one rainfall coefficient.
    member this.Run(coefficient: float, rain: float[], start: State) : State[] =
        rain
        |> Array.scan (fun state fallen -> this.Week(coefficient * fallen, state)) start
