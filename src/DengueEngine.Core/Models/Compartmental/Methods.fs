namespace DengueEngine.Core

open System
open System.Runtime.CompilerServices

/// What can be done with a system. Data hold one location. Each method raises InputException for a fault in the
/// system, a covariate that the data lack, or a setting out of range.
[<AbstractClass; Sealed; Extension>]
type CompartmentalSystemMethods =

    /// Solves the equations, with each parameter at its value or its prior's median, and no walk moving.
    [<Extension>]
    static member Simulate(system: CompartmentalSystem, settings: SimulationSettings) : SystemRun =
        SystemSimulation.run system.Equations settings None

    /// One random run in whole individuals at the same parameters, with its walks and its counts drawn too.
    [<Extension>]
    static member SimulateIndividuals
        (system: CompartmentalSystem, random: RandomStream, settings: SimulationSettings)
        : SystemRun =
        SystemSimulation.run system.Equations settings (Some random)

    /// R0 of a system that needs no data; NaN if it has no infected compartment.
    [<Extension>]
    static member R0(system: CompartmentalSystem) : float =
        CompartmentalSystemMethods.R0(system, SimulationSettings())

    /// R0 by the next-generation matrix, at each parameter's value or median, and the covariates of time 0.
    [<Extension>]
    static member R0(system: CompartmentalSystem, settings: SimulationSettings) : float =
        snd (SystemSimulation.threshold system.Equations settings)

    /// Draws from the posterior of the parameters that have priors, and of the walks.
    [<Extension>]
    static member Fit
        (system: CompartmentalSystem, data: Panel, random: RandomStream, settings: SystemFitSettings)
        : SystemFit =
        SystemFitting.run (SystemFitting.pose system.Equations data settings) settings random (Action ignore)

    /// The system as a model for backtests and forecasts, of any number of locations.
    [<Extension>]
    static member ToForecaster(system: CompartmentalSystem) : Forecaster =
        SystemForecaster(system.Equations, SystemForecastSettings())

    /// The same, with settings.
    [<Extension>]
    static member ToForecaster(system: CompartmentalSystem, settings: SystemForecastSettings) : Forecaster =
        SystemForecaster(system.Equations, settings)
