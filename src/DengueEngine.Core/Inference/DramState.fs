namespace DengueEngine.Core

open System

/// Where a DRAM chain stands. It is immutable, and carries the random numbers of its next step, so that step is a
/// pure function of it.
[<Sealed>]
type DramState internal (misfit: float[] -> float, position: float[], current: float, random: RandomStream) =

    /// The state after one step, with the stage that was accepted.
    member internal _.Step(proposal: AdaptiveProposal, shrink: float) : DramState * int =
        let chain =
            DramChain(misfit, position, current, proposal, shrink, random.Derive "move")

        let stage = chain.Step 1.0
        DramState(misfit, chain.Position, chain.Misfit, random.Derive "next"), stage

    /// The chain's point.
    member _.Position: float[] = Array.copy position

    /// The log density there.
    member _.LogDensity: float = -0.5 * current

/// The covariance of DRAM's Gaussian proposal: what its adaptation learns. It is immutable.
[<Sealed>]
type DramTuning internal (scales: float[], proposal: AdaptiveProposal) =

    /// Independent moves with these standard deviations.
    new(scales: float[]) =
        Require.that (Array.forall (log >> Double.IsFinite) scales) "The proposal's scales must be positive."
        let kept = Array.copy scales
        DramTuning(kept, AdaptiveProposal kept)

    member internal _.Scales: float[] = scales
    member internal _.Proposal: AdaptiveProposal = proposal
