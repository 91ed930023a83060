namespace DengueEngine.Core

open System

/// How DRAM runs. Every setting has a default.
[<Sealed>]
type DramSettings() =

    /// The length of the chain, burn-in included. By default 50,000.
    member val Draws: int = 50_000 with get, set

    /// The share of the chain that is dropped from its start. By default 0.3.
    member val BurnIn: float = 0.3 with get, set

    /// Each parameter's least value. Empty, the default, for none.
    member val Lower: float[] = [||] with get, set

    /// Each parameter's greatest value. Empty, the default, for none.
    member val Upper: float[] = [||] with get, set

    /// The first proposal's standard deviations. Empty, the default, for 5% of each starting value, or 1 at zero.
    member val Scales: float[] = [||] with get, set

    /// The number of draws between updates of the proposal's covariance; 0 for none. By default 100.
    member val AdaptEvery: int = 100 with get, set

    /// The size of the second proposal, after a rejection, as a share of the first. By default 0.2.
    member val SecondStageScale: float = 0.2 with get, set

/// One DRAM chain, without its burn-in.
[<Sealed>]
type DramResult internal (chains: float[][], variances: float[], stages: int[]) =

    /// The number of parameters.
    member _.Dimension: int = chains.Length

    /// One parameter's draws, in order.
    member _.Draws(parameter: int) : float[] = Array.copy chains[parameter]

    /// The draws of the error variance from Dram.SampleRegression; none from Dram.Sample.
    member _.Variances() : float[] = Array.copy variances

    /// The share of the kept steps that moved, at either stage.
    member _.AcceptanceRate: float =
        float (stages[1] + stages[2]) / float (Array.sum stages)

    /// The share of the kept steps that moved at the second stage.
    member _.SecondStageRate: float = float stages[2] / float (Array.sum stages)

module internal DramRun =

    let private check (settings: DramSettings) (start: float[]) =
        let fits (values: float[]) =
            values.Length = 0 || values.Length = start.Length

        Require.that (start.Length > 0 && Array.forall Double.IsFinite start) "DRAM needs a finite starting point."
        Require.that (settings.Draws >= 1) "DRAM needs at least one draw."
        Require.that (settings.BurnIn >= 0.0 && settings.BurnIn < 1.0) "The burn-in must be from 0 to below 1."
        Require.that (settings.AdaptEvery >= 0) "The draws between adaptations cannot be negative."
        Require.that (Double.IsFinite(log settings.SecondStageScale)) "The second stage's scale must be positive."

        Require.that
            (settings.Scales |> Array.forall (log >> Double.IsFinite))
            "The proposal's scales must be positive."

        Require.that
            (List.forall fits [ settings.Lower; settings.Upper; settings.Scales ])
            $"Bounds and scales need one value for each of the {start.Length} parameters, or none."

    /// The misfit inside the bounds, and infinity outside them or where it is not a finite number.
    let bounded (settings: DramSettings) (misfit: float[] -> float) (position: float[]) =
        let mutable inside = true

        for i in 0 .. settings.Lower.Length - 1 do
            inside <- inside && position[i] >= settings.Lower[i]

        for i in 0 .. settings.Upper.Length - 1 do
            inside <- inside && position[i] <= settings.Upper[i]

        let value = if inside then misfit position else infinity
        if Double.IsFinite value then value else infinity

    let private firstScales (settings: DramSettings) (start: float[]) =
        if settings.Scales.Length > 0 then
            Array.copy settings.Scales
        else
            start |> Array.map (fun value -> if value = 0.0 then 1.0 else 0.05 * abs value)

    /// Samples exp(-misfit / (2 variance)). The variance is 1, or is drawn anew from the misfit after each step.
    let sample
        (settings: DramSettings)
        (misfit: float[] -> float)
        (drawVariance: (float -> float) option)
        (start: float[])
        (random: RandomStream)
        : DramResult =
        check settings start
        let proposal = AdaptiveProposal(firstScales settings start)

        let chain =
            DramChain(
                bounded settings misfit,
                start,
                bounded settings misfit start,
                proposal,
                settings.SecondStageScale,
                random
            )

        Require.that (Double.IsFinite chain.Misfit) "DRAM must start inside the bounds, where the density is positive."
        let dropped = int (settings.BurnIn * float settings.Draws)
        let kept = settings.Draws - dropped
        let chains = Array.init start.Length (fun _ -> Array.zeroCreate<float> kept)
        let variances = Array.zeroCreate<float> kept
        let stages = Array.zeroCreate<int> 3

        let nextVariance () =
            match drawVariance with
            | Some draw -> draw chain.Misfit
            | None -> 1.0

        let mutable variance = nextVariance ()

        for draw in 0 .. settings.Draws - 1 do
            let stage = chain.Step variance
            variance <- nextVariance ()
            proposal.Observe chain.Position

            if settings.AdaptEvery > 0 && (draw + 1) % settings.AdaptEvery = 0 then
                proposal.Adapt()

            if draw >= dropped then
                stages[stage] <- stages[stage] + 1
                variances[draw - dropped] <- variance

                for i in 0 .. chains.Length - 1 do
                    chains[i][draw - dropped] <- chain.Position[i]

        DramResult(chains, (if drawVariance.IsSome then variances else [||]), stages)

/// Delayed rejection adaptive Metropolis (Haario, Laine, Mira and Saksman 2006), for a few parameters and no
/// gradient. The function that it is given must neither keep nor change its argument; a result that is not finite
/// counts as zero density. Unusable settings raise InputException.
[<AbstractClass; Sealed>]
type Dram =

    /// A chain's first state, which Step moves on. The stream is not advanced, so derive one for each chain.
    static member Init(logDensity: Func<float[], float>, position: float[], random: RandomStream) : DramState =
        let misfit =
            DramRun.bounded (DramSettings()) (fun point -> -2.0 * logDensity.Invoke point)

        let start = Array.copy position
        let first = misfit start
        Require.that (start.Length > 0 && Double.IsFinite first) "DRAM must start where the density is positive."
        DramState(misfit, start, first, random)

    /// The next state, with the stage that was accepted: 1, 2, or 0 for neither. The same arguments give the same
    /// result.
    static member Step(state: DramState, tuning: DramTuning) : DramState * int =
        Require.that (tuning.Scales.Length = state.Position.Length) "The tuning needs a scale for each parameter."
        state.Step(tuning.Proposal, DramSettings().SecondStageScale)

    /// The tuning that suits a chain's positions so far.
    static member Adapt(tuning: DramTuning, positions: float[] seq) : DramTuning =
        let proposal, draws = AdaptiveProposal tuning.Scales, Seq.toArray positions

        Require.that
            (draws.Length > 0
             && draws |> Array.forall (fun draw -> draw.Length = tuning.Scales.Length))
            "Adapting needs one or more positions, each with a value for every parameter."

        Array.iter proposal.Observe draws
        proposal.Adapt()
        DramTuning(tuning.Scales, proposal)

    /// Samples a density, given by its logarithm up to a constant.
    static member Sample
        (logDensity: Func<float[], float>, start: float[], settings: DramSettings, random: RandomStream)
        : DramResult =
        DramRun.sample settings (fun position -> -2.0 * logDensity.Invoke position) None start random

    /// Samples a model with Gaussian errors, given by its sum of squares over so many observations, under a flat
    /// prior within the bounds. The error variance is drawn too, by a conjugate step: its prior is a guess,
    /// priorVariance, that is worth priorWeight observations.
    static member SampleRegression
        (
            sumOfSquares: Func<float[], float>,
            observations: int,
            priorVariance: float,
            priorWeight: float,
            start: float[],
            settings: DramSettings,
            random: RandomStream
        ) : DramResult =
        Require.that (observations >= 1) "A regression needs at least one observation."

        Require.that
            (priorWeight > 0.0 && Double.IsFinite(log (priorVariance * priorWeight)))
            "The variance's prior guess and its weight must be positive."

        let drawVariance (squares: float) =
            0.5 * (priorWeight * priorVariance + squares)
            / random.NextGamma(0.5 * (priorWeight + float observations), 1.0)

        DramRun.sample settings sumOfSquares.Invoke (Some drawVariance) start random
