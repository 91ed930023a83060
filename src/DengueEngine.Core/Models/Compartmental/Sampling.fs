namespace DengueEngine.Core

open System

/// Looks for the posterior's peaks, and its shape at the highest. The chains start there.
module internal SystemPilot =

    /// Draws from the priors among which the searches' starts are picked.
    [<Literal>]
    let private Trials = 200

    [<Literal>]
    let private Searches = 8

    /// The particles that find a first path for the walks.
    [<Literal>]
    let private Particles = 500

    /// Another peak is a rival when its log density is within this of the highest.
    [<Literal>]
    let private RivalGap = 4.0

    /// Two searches found different peaks when the log density halfway between them is this far below both.
    [<Literal>]
    let private Valley = 2.0

    /// No direction is taken to be flatter than this, which is twice as wide as a prior.
    [<Literal>]
    let private LeastCurvature = 0.25

    /// That which is assumed for a walk's step and reversion.
    [<Literal>]
    let private HeldCurvature = 25.0

    type Survey =
        {
            Peak: float[]
            /// The next highest peak, if it is nearly as high.
            Rival: float[] option
            /// The symmetric square root of the covariance of Laplace's approximation at the highest peak.
            Root: float[][]
        }

    let private starts (problem: SystemProblem) (height: float[] -> float) (random: RandomStream) : float[][] =
        if problem.Equations.Walking.Length > 0 then
            Array.init 2 (fun k -> SystemTracking.guess problem Particles (random.Derive $"guess {k}"))
            |> Array.choose id
        else
            Array.init Trials (fun _ -> problem.Coordinates.Sample random)
            |> Array.sortByDescending height
            |> Array.take (Searches - 1)
            |> Array.append [| Array.zeroCreate problem.Dimension |]

    /// None if the density is zero wherever it was tried. A walk's step and reversion are held where they start,
    /// because the density of a walk grows without bound as its step shrinks.
    let survey (problem: SystemProblem) (random: RandomStream) : Survey option =
        let posterior, size = SystemPosterior problem, problem.Dimension
        let uncertain = problem.Equations.Uncertain

        let held =
            Array.init size (fun k -> k < uncertain.Length && problem.Equations.GovernsWalk(fst uncertain[k]))

        let descent (position: float[]) (gradient: float[]) =
            let value = posterior.Evaluate(position, gradient)

            for k in 0 .. size - 1 do
                gradient[k] <- if held[k] then 0.0 else -gradient[k]

            -value

        let height (position: float[]) =
            -(descent position (Array.zeroCreate size))

        let climb (start: float[]) =
            let search = Bfgs.Search(start, 10.0)
            -search.Descend(descent, 1e-5, 200 + 5 * size), search.Point

        let curvatures (peak: float[]) (k: int) =
            let nudge = 1e-5

            let slopes (change: float) =
                let gradient = Array.zeroCreate size

                if Double.IsFinite(descent (Array.updateAt k (peak[k] + change) peak) gradient) then
                    Some gradient
                else
                    None

            match slopes nudge, slopes -nudge with
            | Some above, Some below when not held[k] -> Array.map2 (fun a b -> (a - b) / (2.0 * nudge)) above below
            | _ -> Array.init size (fun j -> if j = k then HeldCurvature else 0.0)

        match
            starts problem height random
            |> Array.filter (height >> Double.IsFinite)
            |> Array.map climb
            |> Array.sortByDescending fst
        with
        | [||] -> None
        | found ->
            let highest, peak = found[0]

            let rivals (value: float, other: float[]) =
                value > highest - RivalGap
                && height (Array.map2 (fun a b -> 0.5 * (a + b)) peak other) < value - Valley

            Some
                { Peak = peak
                  // Searches that held the walks' steps at different values cannot be compared.
                  Rival =
                    if Array.contains true held then
                        None
                    else
                        found |> Array.tryFind rivals |> Option.map snd
                  Root =
                    Array.init size (curvatures peak)
                    |> Symmetric.map (fun curvature -> 1.0 / sqrt (max LeastCurvature (abs curvature))) }

/// Draws from a system's posterior, as positions[chain][draw].
module internal SystemSampling =

    /// DRAM keeps one step in so many.
    [<Literal>]
    let Thinning = 10

    /// A chain's own density in coordinates where the posterior is nearly a standard normal, and a start there that is
    /// scattered about the peak.
    let private whiten (problem: SystemProblem) (survey: SystemPilot.Survey) (random: RandomStream) =
        let posterior = SystemPosterior problem

        let density =
            LogDensity(fun position gradient -> posterior.Evaluate(position, gradient))

        let peak = survey.Peak

        let whitened =
            Whitened(
                density,
                peak,
                { Scales = Array.create peak.Length 1.0
                  Block = survey.Root }
            )

        let force = Array.zeroCreate peak.Length
        let height = whitened.Evaluate(Array.zeroCreate peak.Length, force)

        // A typical draw is lower than the peak by half the dimension.
        let start =
            Seq.init 30 (fun k -> Array.init peak.Length (fun _ -> 1.5 * pown 0.7 k * random.NextNormal()))
            |> Seq.tryFind (fun q -> whitened.Evaluate(q, force) > height - 10.0 - 2.0 * float peak.Length)
            |> Option.defaultValue (Array.zeroCreate peak.Length)

        posterior, whitened, start

    let private locate (whitened: Whitened) (q: float[]) =
        whitened.Locate q
        Array.copy whitened.Position

    let nuts
        (problem: SystemProblem)
        (survey: SystemPilot.Survey)
        (settings: NutsSettings)
        (persistent: bool)
        (random: RandomStream)
        (progress: unit -> unit)
        : float[][][] * NutsChain[] =
        let positions =
            Array.init settings.Chains (fun _ -> Array.zeroCreate settings.Draws)

        let setUp (chain: int) (stream: RandomStream) : ChainSetup =
            let _, whitened, start = whiten problem survey stream

            { Density = LogDensity(fun q force -> whitened.Evaluate(q, force))
              Start = start
              Scales = Array.create start.Length 1.0
              Keep = fun draw q -> positions[chain][draw] <- locate whitened q }

        let chains =
            (if persistent then
                 NutsRun.persistentChains
             else
                 NutsRun.chains)
                settings
                setUp
                random
                progress

        positions, chains

    /// The uncertain parameters alone, with each chain's share of steps that moved. Walks are integrated out by the
    /// particle filter, whose unbiased likelihood leaves the posterior exact (Andrieu, Doucet and Holenstein 2010).
    let dram
        (problem: SystemProblem)
        (survey: SystemPilot.Survey)
        (settings: NutsSettings)
        (particles: int)
        (random: RandomStream)
        (progress: unit -> unit)
        : float[][][] * float[] =
        let count = problem.Coordinates.Count
        let steps = Thinning * (settings.Warmup + settings.Draws)

        let run (chain: int) =
            let stream = random.Derive $"chain {chain}"
            let posterior, whitened, start = whiten problem survey stream

            let parameters, unused =
                problem.Equations.Typical(), Array.zeroCreate problem.Equations.Inputs

            let gradient = Array.zeroCreate count

            let logLikelihood (position: float[]) =
                if problem.Equations.Walking.Length = 0 then
                    posterior.LogLikelihood position
                else
                    SystemTracking.filter problem particles position stream
                    |> Option.fold (fun _ -> snd) -infinity

            let logDensity (position: float[]) =
                problem.Coordinates.Decode(position, parameters)

                problem.Coordinates.LogPrior(parameters, unused, gradient)
                + logLikelihood position

            // These lie between a parameter's own spread and its spread given the others.
            let scales = Array.init count (fun k -> survey.Root[k][k])
            let options = DramSettings(Draws = steps, BurnIn = 0.0, Scales = scales)

            let result =
                Dram.Sample(Func<float[], float> logDensity, Array.take count (locate whitened start), options, stream)

            let columns = Array.init count result.Draws

            for _ in 1 .. settings.Warmup + settings.Draws do
                progress ()

            Array.init settings.Draws (fun draw ->
                columns |> Array.map (fun column -> column[Thinning * (settings.Warmup + draw)])),
            result.AcceptanceRate

        Workload.init settings.Threads settings.Chains run |> Array.unzip
