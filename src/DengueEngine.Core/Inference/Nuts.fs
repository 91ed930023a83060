namespace DengueEngine.Core

open System
open System.Collections.Generic

/// How to run the No-U-Turn sampler. Every setting has a default.
[<Sealed>]
type NutsSettings() =

    /// The number of chains. The default is 4.
    member val Chains: int = 4 with get, set

    /// The iterations in which each chain tunes itself, which are then dropped. The default is 500.
    member val Warmup: int = 500 with get, set

    /// The draws that each chain keeps. The default is 1,000.
    member val Draws: int = 1000 with get, set

    /// The mean acceptance probability that the step size is tuned for. The default is 0.8.
    /// A higher one takes shorter steps, and may remove divergences.
    member val TargetAcceptance: float = 0.8 with get, set

    /// A trajectory is doubled at most this many times. The default is 10.
    member val MaxDepth: int = 10 with get, set

    /// The metric learns the correlations among this many leading parameters, and only the scales of the rest.
    /// The default is 30. Each step costs its square, and the warm-up should be several times as long.
    member val DenseParameters: int = 30 with get, set

    /// How many chains run at once. The results do not depend on it. The default is 1.
    member val Threads: int = 1 with get, set

    member internal this.Validate() : unit =
        Require.that (this.Chains >= 1 && this.Chains <= 1000) $"There must be 1 to 1000 chains, not {this.Chains}."
        Require.that (this.Warmup >= 20) $"The warm-up needs at least 20 iterations, not {this.Warmup}."
        Require.that (this.Draws >= 10) $"Each chain needs at least 10 draws, not {this.Draws}."

        Require.that
            (float this.Chains * (float this.Warmup + float this.Draws) <= 1e7)
            "That is more than ten million iterations: take fewer chains or draws."

        Require.that
            (this.TargetAcceptance > 0.0 && this.TargetAcceptance < 1.0)
            "The target acceptance must lie between 0 and 1."

        Require.that (this.MaxDepth >= 1 && this.MaxDepth <= 20) "The greatest tree depth must be from 1 to 20."
        Require.that (this.DenseParameters >= 0) "The number of dense parameters cannot be negative."
        Require.that (this.Threads >= 1) "The number of threads must be at least 1."

/// What one chain did after its warm-up.
[<Sealed>]
type NutsChain internal (stepSize: float, transitions: Transition[]) =
    let count (happened: Transition -> bool) =
        (Array.filter happened transitions).Length

    /// The tuned step size.
    member _.StepSize: float = stepSize

    /// The number of trajectories whose energy error blew up. Any is a sign that the draws may be biased.
    member _.Divergences: int = count _.Diverged

    /// The number of trajectories that the greatest tree depth cut short.
    member _.DepthLimitHits: int = count _.CutShort

    /// The mean number of times that a trajectory was doubled.
    member _.MeanDepth: float =
        transitions |> Array.averageBy (fun step -> float step.Depth)

    /// The mean number of gradients that a draw took.
    member _.MeanGradients: float =
        transitions |> Array.averageBy (fun step -> float step.Gradients)

    /// The mean acceptance probability.
    member _.MeanAcceptance: float = transitions |> Array.averageBy _.Acceptance

/// One chain's own density, where it starts, a guess at each parameter's scale, and what takes its numbered draws.
type internal ChainSetup =
    { Density: LogDensity
      Start: float[]
      Scales: float[]
      Keep: int -> float[] -> unit }

module internal NutsRun =

    let plan (settings: NutsSettings) (dimension: int) : Warmup.Plan =
        { Iterations = settings.Warmup
          Acceptance = settings.TargetAcceptance
          MaxDepth = settings.MaxDepth
          Dense = min settings.DenseParameters dimension }

    /// The log density, or NaN where its gradient is not finite.
    let height (density: LogDensity) (position: float[]) : float =
        let gradient = Array.zeroCreate position.Length
        let value = density.Invoke(position, gradient)
        if Array.forall Double.IsFinite gradient then value else nan

    /// It ends early once its divergences are more than it tolerates.
    let private chain
        (settings: NutsSettings)
        (tolerated: int)
        (setup: ChainSetup)
        (random: RandomStream)
        (progress: unit -> unit)
        =
        let kernel, stepSize =
            Warmup.run (plan settings setup.Start.Length) setup.Density (setup.Start, setup.Scales) random progress

        let transitions = ResizeArray<Transition> settings.Draws
        let mutable divergences = 0

        while transitions.Count < settings.Draws && divergences <= tolerated do
            let transition = kernel.Step(stepSize, settings.MaxDepth)
            setup.Keep transitions.Count (kernel.Position())
            transitions.Add transition
            divergences <- divergences + (if transition.Diverged then 1 else 0)
            progress ()

        NutsChain(stepSize, transitions.ToArray())

    /// Runs every chain on a stream of its own, calling progress after each iteration, from any thread.
    let chains
        (settings: NutsSettings)
        (setUp: int -> RandomStream -> ChainSetup)
        (random: RandomStream)
        (progress: unit -> unit)
        : NutsChain[] =
        Workload.init settings.Threads settings.Chains (fun index ->
            let stream = random.Derive $"chain {index}"
            chain settings Int32.MaxValue (setUp index stream) stream progress)

    /// The same, for a posterior whose shape nobody has tuned the settings for. A chain in which over one draw in a
    /// thousand diverges starts again, twice at most, with twice the warm-up and a quarter of the rejections.
    let persistentChains
        (settings: NutsSettings)
        (setUp: int -> RandomStream -> ChainSetup)
        (random: RandomStream)
        (progress: unit -> unit)
        : NutsChain[] =
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec attempt (index: int) (retries: int) (current: NutsSettings) (report: unit -> unit) =
            let stream = random.Derive $"chain {index} {retries}"

            let tolerated =
                if retries > 0 then
                    1 + settings.Draws / 1000
                else
                    Int32.MaxValue

            let result = chain current tolerated (setUp index stream) stream report

            if result.Divergences <= tolerated then
                result
            else
                let careful =
                    NutsSettings(
                        Warmup = 2 * current.Warmup,
                        Draws = settings.Draws,
                        TargetAcceptance = 1.0 - (1.0 - current.TargetAcceptance) / 4.0,
                        MaxDepth = settings.MaxDepth,
                        DenseParameters = settings.DenseParameters
                    )

                attempt index (retries - 1) careful report

        Workload.init settings.Threads settings.Chains (fun index ->
            let unreported = ref (settings.Warmup + settings.Draws)

            attempt index 2 settings (fun () ->
                unreported.Value <- unreported.Value - 1

                if unreported.Value >= 0 then
                    progress ()))

    /// Why the draws cannot be trusted, if they cannot. The limits are those of Vehtari et al. (2021).
    let warnings (chains: NutsChain[]) (parameters: (string * ParameterSummary)[]) : string[] =
        let divergences = chains |> Array.sumBy _.Divergences
        let cutShort = chains |> Array.sumBy _.DepthLimitHits

        let orWorst (worst: float) (value: float) =
            if Double.IsNaN value then worst else value

        let restless, rhat =
            parameters
            |> Array.map (fun (name, summary) -> name, orWorst infinity summary.Rhat)
            |> Array.maxBy snd

        let slowest, ess =
            parameters
            |> Array.map (fun (name, summary) -> name, orWorst 0.0 (min summary.EssBulk summary.EssTail))
            |> Array.minBy snd

        [| if divergences > 0 then
               $"{divergences} draw(s) ended in a divergence: the sampler could not follow part of the posterior, "
               + "so the estimates may be biased. Raise the target acceptance, or choose a simpler model."
           if rhat > 1.01 then
               FormattableString.Invariant $"The chains disagree about {restless} (R-hat {rhat:F3}, above 1.01), "
               + "so do not rely on this fit. Take a longer warm-up and more draws."
           if ess < 400.0 then
               $"The draws of {slowest} are worth only {int ess} independent ones, under 400, "
               + "so its mean and interval are rough. Take more draws."
           if cutShort > 0 then
               $"{cutShort} draw(s) reached the greatest tree depth. "
               + "That biases nothing, but the sampler moves slowly." |]

/// The draws of a NUTS run, and how far they can be trusted.
[<Sealed>]
type NutsResult internal (draws: float[][][], chains: NutsChain[]) =
    let summaries = lazy (Array.map Convergence.Summarise draws)

    /// One parameter's draws, as [chain][draw].
    member _.Draws(parameter: int) : float[][] = Array.map Array.copy draws[parameter]

    /// Each parameter's mean, interval, R-hat and effective sample sizes.
    member _.Parameters: IReadOnlyList<ParameterSummary> = Array.AsReadOnly summaries.Value

    /// Each chain's step size, divergences and tree depths.
    member _.Chains: IReadOnlyList<NutsChain> = Array.AsReadOnly chains

    /// Why the draws cannot be trusted, in plain words; empty when no check failed.
    member _.Warnings: IReadOnlyList<string> =
        NutsRun.warnings
            chains
            (summaries.Value
             |> Array.mapi (fun index summary -> $"parameter {index}", summary))

/// The No-U-Turn sampler, for any log density with a gradient.
[<AbstractClass; Sealed>]
type Nuts =

    /// A chain's first state, which Adapt and Step move on. The stream is not advanced, so derive one for each chain.
    /// Raises InputException for a density that is not finite at the position.
    static member Init(density: LogDensity, position: float[], random: RandomStream) : NutsState =
        Require.that (position.Length > 0) "The density needs at least one parameter."
        let height = NutsRun.height density position
        Require.that (Double.IsFinite height) "The log density and its gradient must be finite at the initial point."
        NutsState(density, Array.copy position, height, random)

    /// The state after a warm-up of the settings' length, with the tuning that it learnt.
    static member Adapt(state: NutsState, settings: NutsSettings) : NutsState * NutsTuning =
        settings.Validate()
        let start = state.Position

        let kernel, stepSize =
            Warmup.run
                (NutsRun.plan settings start.Length)
                state.Density
                (start, Array.create start.Length 1.0)
                (state.Stream())
                ignore

        state.After kernel, NutsTuning(stepSize, kernel.Metric)

    /// The next state, with what the step did. The same arguments give the same result.
    static member Step(state: NutsState, tuning: NutsTuning) : NutsState * NutsInfo =
        let start = state.Position
        Require.that (tuning.Metric.Scales.Length = start.Length) "The tuning needs a scale for each parameter."

        let kernel =
            NutsKernel(Whitened(state.Density, start, tuning.Metric), state.Stream())

        let transition = kernel.Step(tuning.StepSize, NutsSettings().MaxDepth)
        state.After kernel, NutsInfo transition

    /// Samples the density, whose parameters should range over all real numbers. Each chain starts at a random point
    /// within 1 of initial in every parameter. With several threads, the density is called from them all at once.
    /// Raises InputException for a setting out of range, or a density that is not finite at initial.
    static member Sample
        (density: LogDensity, initial: float[], random: RandomStream, settings: NutsSettings)
        : NutsResult =
        settings.Validate()
        Nuts.Init(density, initial, random) |> ignore<NutsState>

        let draws =
            initial
            |> Array.map (fun _ -> Array.init settings.Chains (fun _ -> Array.zeroCreate settings.Draws))

        let setUp (chain: int) (stream: RandomStream) =
            let within (reach: float) =
                initial |> Array.map (fun x -> x + reach * (2.0 * stream.NextDouble() - 1.0))

            { Density = density
              Start =
                Seq.init 40 (fun k -> within (pown 0.5 k))
                |> Seq.tryFind (NutsRun.height density >> Double.IsFinite)
                |> Option.defaultValue initial
              Scales = Array.create initial.Length 1.0
              Keep = fun draw -> Array.iteri (fun parameter value -> draws[parameter].[chain].[draw] <- value) }

        NutsResult(draws, NutsRun.chains settings setUp random ignore)
