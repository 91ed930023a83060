namespace DengueEngine.Core

/// One draw of what a forecast needs. A model without dynamics has Alpha = Noise = 0, and a Poisson one an infinite
/// Size.
type internal ArealDraw =
    {
        Intercept: float
        Slopes: float[]
        Size: float
        Alpha: float
        Noise: float
        /// Each location's phi.
        Effects: float[]
        /// Each location's log rate in the last period.
        LastLogRates: float[]
    }

/// What all the chains of a fit share. Making it runs the pilot.
[<Sealed>]
type internal ArealProblem(model: ArealModel, design: Design) =
    let layout =
        Layout(model, design.Columns.Length, design.Locations, design.Window.Periods)

    let grid = Grid design
    let anchor = Anchor grid
    let pilot = Pilot.run layout grid anchor

    let scales =
        Array.init layout.Dimension (fun i ->
            if i < layout.Shared then
                1.0 / sqrt (max 1.0 (pilot.Shared[i][i]))
            else
                1.0)

    member _.Layout: Layout = layout
    member _.Grid: Grid = grid
    member _.Anchor: Anchor = anchor
    member _.Pilot: ArrowNewton.Expansion = pilot

    member val Map: ScaledMap option =
        if model.Spatial then
            Some(ScaledMap(NeighbourGraph.ofPanel design.Window))
        else
            None

    member _.Scales: float[] = scales

    /// The parameters that share a dense metric: the field too on a small map, where that costs little.
    member _.Dense: int =
        if not model.Spatial then layout.Shared
        elif layout.Locations <= 30 then layout.Unstructured
        else layout.Field

    /// A point scattered about the pilot's, so that chains which agree have had to find each other.
    member _.Start(random: RandomStream) : float[] =
        let start =
            scales
            |> Array.mapi (fun i scale ->
                if i < layout.Shared then
                    pilot.Point[i] + 2.0 * scale * random.NextNormal()
                else
                    random.NextNormal())

        if model.Spatial then
            let spread =
                pilot.Point[layout.Shared ..] |> Array.averageBy (fun effect -> effect * effect)

            start[layout.LogSigma] <- (start[layout.LogSigma] + log (spread + 1e-4)) / 2.0

        start

/// The log posterior of a problem, in buffers of its own. For one thread.
[<Sealed>]
type internal ArealPosterior(problem: ArealProblem) =
    let layout = problem.Layout
    let rates = RateModel(layout, problem.Grid, problem.Anchor)

    let spatial =
        problem.Map |> Option.map (fun map -> Bym2(layout, map, problem.Pilot))

    let effects = Array.zeroCreate<float> layout.Locations
    let byEffect = Array.zeroCreate<float> layout.Locations
    let unused = Array.zeroCreate<float> layout.Dimension

    member _.Rates: RateModel = rates

    member _.Evaluate(position: float[], gradient: float[]) : float =
        match spatial with
        | None -> rates.Evaluate(position, effects, gradient, byEffect)
        | Some prior ->
            prior.Unfold(position, effects)

            rates.Evaluate(position, effects, gradient, byEffect)
            + prior.Reverse(position, byEffect, gradient)

    /// The parameters that are reported, in the order of ArealFit's names.
    member _.Parameters(position: float[]) : float[] =
        let model = layout.Model

        [| rates.Intercept position
           for j in 1 .. layout.Slopes do
               position[j]
           if model.Overdispersed then
               rates.Size position
           if model.Spatial then
               exp position[layout.LogSigma]
               1.0 / (1.0 + exp -position[layout.LogitRho])
           if model.Dynamic then
               rates.Alpha position
               exp position[layout.LogNoise] |]

    /// What a position stands for in the paper's terms.
    member this.Unknowns(position: float[]) : PlainDensity.Unknowns =
        let draw, model = this.Draw position, layout.Model

        let read (present: bool) (index: int) =
            if present then position[index] else nan

        let ofEffects (part: Bym2 -> float[]) =
            spatial |> Option.fold (fun _ -> part >> Array.copy) [||]

        { B0 = draw.Intercept
          Beta = draw.Slopes
          R = draw.Size
          Sigma = exp (read model.Spatial layout.LogSigma)
          Rho = LinkFunction.Logit.FromLine(read model.Spatial layout.LogitRho)
          U = ofEffects _.Field
          Theta = ofEffects _.Theta
          Alpha = draw.Alpha
          SigmaOmega = draw.Noise
          M0 = read model.Dynamic layout.InitialMean
          Sigma0Squared = exp (2.0 * read model.Dynamic layout.LogInitialSd)
          LogLambda =
            Array.init (layout.Periods + 1) (fun t ->
                Array.sub rates.LogRates ((t + 1) * problem.Grid.Stride) layout.Locations) }

    /// Evaluates the position, so that Rates then describes it too.
    member this.Draw(position: float[]) : ArealDraw =
        this.Evaluate(position, unused) |> ignore<float>

        { Intercept = rates.Intercept position
          Slopes = Array.sub position 1 layout.Slopes
          Size = rates.Size position
          Alpha = rates.Alpha position
          Noise =
            if layout.Model.Dynamic then
                exp position[layout.LogNoise]
            else
                0.0
          Effects = Array.copy effects
          LastLogRates = Array.sub rates.LogRates (problem.Grid.Last - problem.Grid.Stride) layout.Locations }
