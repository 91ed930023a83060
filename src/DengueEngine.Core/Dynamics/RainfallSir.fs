/// The rainfall-driven vector-host model (Chathurangika et al., equations 1 and 2). Rates are per week.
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

/// The values of the paper's section 4.
let published: Parameters =
    { BetaH = 0.75
      BetaV = 0.375
      GammaH = 0.5
      MuH = 1.0 / (75.0 * 52.0)
      MuV = 1.0 / 6.0 }

/// The coefficient a multiplies metres of rain a week, and panels hold millimetres.
[<Literal>]
let MetresPerMillimetre = 0.001

/// At this many vectors per host everyone is infected within weeks. More would only take more steps to solve.
[<Literal>]
let MostVectors = 1000.0

let derivative (p: Parameters) (vectorsPerHost: float) (s: State) : State =
    let susceptible = 1.0 - s.Infected - s.Recovered

    { Infected =
        p.BetaH * vectorsPerHost * s.Vectors * susceptible
        - (p.MuH + p.GammaH) * s.Infected
      Recovered = p.GammaH * s.Infected - p.MuH * s.Recovered
      Vectors = p.BetaV * (1.0 - s.Vectors) * s.Infected - p.MuV * s.Vectors }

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

/// Vectors per host under rain that swings about its mean as a sine wave, and acts after a lag. Times are in weeks.
let periodicVectors (mean: float) (swing: float) (period: float) (lag: float) : System.Func<float, float> =
    System.Func<float, float>(fun time -> mean * (1.0 + swing * sin (2.0 * System.Math.PI * (time - lag) / period)))

/// The system over the array I, R, V for any solver, given the vectors per host at each time.
let system (p: Parameters) (vectorsPerHost: System.Func<float, float>) : Derivative =
    Derivative(fun time state rate -> write (derivative p (vectorsPerHost.Invoke time) (read state)) rate)

/// Moves a state on by whole weeks without allocating. For one thread at a time.
[<Sealed>]
type Stepper(p: Parameters) =
    let solver = OdeSolver(OdeMethod.Rk4, 3)
    let values = Array.zeroCreate<float> 3
    let mutable density = 0.0

    let equations =
        Derivative(fun _ state rate -> write (derivative p density (read state)) rate)

    /// The state a week later. A step is no longer than the system's fastest time scale, which keeps it stable
    /// in an explosive epidemic; an ordinary week takes one step.
    member _.Week(vectorsPerHost: float, state: State) : State =
        density <- min vectorsPerHost MostVectors
        write state values
        let force = p.BetaH * density
        let fastest = max (p.GammaH + p.MuH) p.MuV + sqrt (force * p.BetaV)
        let mutable left = 1.0

        while left > 0.0 do
            let rate = fastest + force * values[2] + p.BetaV * values[0]
            let step = left / max 1.0 (ceil (left * rate))
            solver.Advance(equations, 0.0, step, values)
            left <- left - step

        read values

    /// The starting state, then the state after each week of rain, in metres, at one rainfall coefficient.
    member this.Run(coefficient: float, rain: float[], start: State) : State[] =
        rain
        |> Array.scan (fun state fallen -> this.Week(coefficient * fallen, state)) start
