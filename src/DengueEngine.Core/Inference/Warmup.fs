/// Tunes a NUTS chain's step size and metric.
module internal DengueEngine.Core.Warmup

/// Dual averaging of the log step size (Hoffman and Gelman 2014, section 3.2). Their gamma is doubled, to 0.1:
/// in short windows the wider swings would settle on a needlessly small step.
[<Sealed>]
type private StepSize(first: float, wanted: float) =
    let mutable count = 0.0
    let mutable shortfall = 0.0
    let mutable current = log first
    let mutable average = log first

    member _.Current: float = exp current
    member _.Settled: float = exp average

    member _.Learn(acceptance: float) : unit =
        count <- count + 1.0
        shortfall <- shortfall + (wanted - acceptance - shortfall) / (count + 10.0)
        current <- log (2.0 * first) - sqrt count / 0.1 * shortfall
        average <- average + (current - average) * count ** -0.75

/// Doubles or halves a step size until one step is accepted about half the time.
let private firstStep (kernel: NutsKernel) : float =
    let tooShort (step: float) = kernel.Probe step > 0.5
    let growing = tooShort 0.5
    let mutable step = 0.5

    while tooShort step = growing && step > 1e-30 && step < 1e10 do
        step <- if growing then 2.0 * step else step / 2.0

    if growing then step / 2.0 else step

/// The lengths of the windows after each of which the metric is estimated: 10, 10, 20, 40 and so on, the last
/// taking what is left of three quarters of the warm-up. The final quarter tunes the step size alone.
let windows (iterations: int) : int list =
    let next (used: int) =
        let left = 3 * iterations / 4 - used
        let length = if left < 3 * max 10 used then left else max 10 used
        if left < 10 then None else Some(length, used + length)

    List.unfold next 0

type Plan =
    {
        Iterations: int
        Acceptance: float
        MaxDepth: int
        /// How many leading coordinates share a dense metric.
        Dense: int
    }

/// Starts a chain at a point, with a guess at each coordinate's scale. Gives the tuned kernel and its step size.
let run
    (plan: Plan)
    (density: LogDensity)
    (start: float[], scales: float[])
    (random: RandomStream)
    (progress: unit -> unit)
    : NutsKernel * float =
    let mutable metric = { Scales = scales; Block = [||] }
    let kernel = NutsKernel(Whitened(density, start, metric), random)

    let tune (iterations: int) (depth: int) (observe: unit -> unit) =
        let step = StepSize(firstStep kernel, plan.Acceptance)

        for _ in 1..iterations do
            step.Learn(kernel.Step(step.Current, min depth plan.MaxDepth).Acceptance)
            observe ()
            progress ()

        step.Settled

    let lengths = windows plan.Iterations

    for length in lengths do
        let draws, gradients =
            Scatter(start.Length, plan.Dense), Scatter(start.Length, plan.Dense)

        // Under the first, poor metrics, long trajectories would cost much and teach little.
        tune length (4 + length / 10) (fun () ->
            draws.Add(kernel.Position())
            gradients.Add(kernel.Gradient()))
        |> ignore<float>

        metric <- Metric.estimate metric draws gradients
        kernel.Restart(Whitened(density, Array.copy (kernel.Position()), metric))

    kernel, tune (plan.Iterations - List.sum lengths) plan.MaxDepth ignore
