namespace DengueEngine.Core

open System

/// Where a NUTS chain stands. It is immutable, and carries the random numbers of its next step, so that step is a
/// pure function of it.
[<Sealed>]
type NutsState internal (density: LogDensity, position: float[], logDensity: float, random: RandomStream) =
    member internal _.Density: LogDensity = density

    /// A fresh copy of the stream of the next move.
    member internal _.Stream() : RandomStream = random.Derive "move"

    /// The state to which a kernel has moved from this one.
    member internal _.After(kernel: NutsKernel) : NutsState =
        NutsState(density, Array.copy (kernel.Position()), kernel.LogDensity, random.Derive "next")

    /// The chain's point.
    member _.Position: float[] = Array.copy position

    /// The log density there.
    member _.LogDensity: float = logDensity

/// A step size and a metric: what a warm-up learns. It is immutable.
[<Sealed>]
type NutsTuning internal (stepSize: float, metric: Metric) =

    /// A step size, with each parameter's rough standard deviation.
    new(stepSize: float, scales: float[]) =
        Require.that
            (Array.forall (log >> Double.IsFinite) (Array.append [| stepSize |] scales))
            "The step size and the scales must be positive."

        NutsTuning(
            stepSize,
            { Scales = Array.copy scales
              Block = [||] }
        )

    member internal _.Metric: Metric = metric

    /// The length of a leapfrog step, in units of the scales.
    member _.StepSize: float = stepSize

/// What one NUTS step did.
[<Sealed>]
type NutsInfo internal (transition: Transition) =

    /// The mean Metropolis acceptance probability over the trajectory.
    member _.Acceptance: float = transition.Acceptance

    /// How many times the trajectory was doubled.
    member _.Depth: int = transition.Depth

    /// Its number of leapfrog steps.
    member _.Gradients: int = transition.Gradients

    /// Whether its energy error blew up.
    member _.Diverged: bool = transition.Diverged
