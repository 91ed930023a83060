namespace DengueEngine.Core

open System

/// The factor by which the rate changes for one natural unit more of a covariate, with its 95% interval.
/// Its median is given, since a wide posterior's mean of exp(β) lies far out in its upper tail.
type internal RelativeRisk =
    { Term: Term
      Median: float
      Lower: float
      Upper: float }

/// The posterior of one of models A to E.
[<Sealed>]
type internal ArealFit
    (
        model: ArealModel,
        design: Design,
        draws: float[][][],
        kept: ArealDraw[][],
        chains: NutsChain[],
        loo: Loo.Estimate option
    ) =

    let names =
        [| "b0"
           yield! design.Columns |> Array.map _.Term.Name
           if model.Overdispersed then
               "r"
           if model.Spatial then
               yield! [ "sigma"; "rho" ]
           if model.Dynamic then
               yield! [ "alpha"; "sigma_omega" ] |]

    let ofParameter (index: int) =
        draws |> Array.map (Array.map (fun draw -> draw[index]))

    let parameters =
        lazy (Array.init names.Length (ofParameter >> Convergence.Summarise))

    let effects =
        lazy
            (Array.init (if model.Spatial then design.Locations else 0) (fun k ->
                kept
                |> Array.map (Array.map (fun draw -> draw.Effects[k]))
                |> Convergence.Summarise))

    member _.Model: ArealModel = model
    member _.Design: Design = design
    member _.Names: string[] = names

    /// [chain][draw][parameter].
    member _.Draws: float[][][] = draws

    /// Evenly thinned draws of all chains, with what a forecast needs.
    member _.Kept: ArealDraw[] = Array.concat kept

    member _.Chains: NutsChain[] = chains
    member _.Parameters: ParameterSummary[] = parameters.Value

    /// Each location's phi, from the thinned draws; none for a model without it.
    member _.Effects: ParameterSummary[] = effects.Value

    /// From the thinned draws, for each count in the order of the design's rows. None unless it was asked for.
    member _.Loo: Loo.Estimate option = loo

    /// Why the draws cannot be trusted; empty when no check failed.
    member _.Warnings: string[] =
        let located =
            effects.Value
            |> Array.mapi (fun k effect -> $"the effect of {design.Window.Locations[k]}", effect)

        NutsRun.warnings chains (Array.append (Array.zip names parameters.Value) located)

    /// For so many natural units of a column. In a dynamic model it is the effect within one period.
    member _.RelativeRisk(column: int, units: float) : RelativeRisk =
        let risk (slope: float) =
            exp (slope * units / design.Columns[column].Spread)

        { Term = design.Columns[column].Term
          Median = ofParameter (1 + column) |> Array.concat |> Sample.quantile 0.5 |> risk
          Lower = risk parameters.Value[1 + column].Lower
          Upper = risk parameters.Value[1 + column].Upper }

module internal ArealFitting =

    /// Refuses a model that cannot be fitted to data of this kind.
    let check (model: ArealModel) (panel: Panel) : unit =
        let simpler = (ArealModel.withoutEffects model).Name

        Require.that
            (not model.Spatial || panel.Locations.Count > 1)
            $"{model.Name} needs two or more locations, and the data have one. Use {simpler}."

    /// What the user should know about a fit, without names or numbers.
    let notes (model: ArealModel) (design: Design) : string[] =
        [| yield! design.Notes
           if model.Spatial && not design.Window.HasNeighbours then
               "The data have no map, so the locations' effects are independent."
           if design.Dropped.Length > 0 then
               "A covariate that has no values or does not vary was left out." |]

    /// The plain regressions' posteriors are so nearly normal that three long steps cross them. The spatial models'
    /// sigma makes a mild funnel, which needs shorter ones.
    let defaultAcceptance (model: ArealModel) : float =
        if model.Spatial then 0.85
        elif model.Dynamic then 0.8
        else 0.72

    /// Samples the posterior of a design with at least one count, calling progress after each iteration.
    /// The settings' DenseParameters is set to suit the model.
    let run
        (model: ArealModel)
        (design: Design)
        (settings: NutsSettings)
        (withLoo: bool)
        (random: RandomStream)
        (progress: Action)
        : ArealFit =
        settings.Validate()
        let problem = ArealProblem(model, design)
        settings.DenseParameters <- problem.Dense

        // LOO holds every count's likelihood in every kept draw, so large data keep fewer: 200 MB, down to 1,000 draws.
        let wanted =
            if withLoo then
                Math.Clamp(50_000_000 / design.Observations, 1000, 2000)
            else
                2000

        let every =
            max 1 (min (settings.Draws / 10) (settings.Chains * settings.Draws / wanted))

        let perChain (length: int) =
            Array.init settings.Chains (fun _ -> Array.zeroCreate length)

        let draws: float[][][] = perChain settings.Draws
        let kept: ArealDraw[][] = perChain ((settings.Draws + every - 1) / every)
        let pointwise: float32[][][] = perChain kept[0].Length

        let setUp (chain: int) (stream: RandomStream) =
            let posterior = ArealPosterior problem

            let keep (draw: int) (position: float[]) =
                draws[chain][draw] <- posterior.Parameters position

                if draw % every = 0 then
                    let state = posterior.Draw position
                    kept[chain][draw / every] <- state

                    if withLoo then
                        pointwise[chain][draw / every] <- posterior.Rates.Likelihood.Pointwise state.Size

            { Density = LogDensity(fun position gradient -> posterior.Evaluate(position, gradient))
              Start = problem.Start stream
              Scales = problem.Scales
              Keep = keep }

        let chains = NutsRun.chains settings setUp random progress.Invoke

        ArealFit(
            model,
            design,
            draws,
            kept,
            chains,
            (if withLoo then
                 Some(Loo.estimate (Array.concat pointwise))
             else
                 None)
        )
