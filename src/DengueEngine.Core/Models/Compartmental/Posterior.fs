namespace DengueEngine.Core

open System

/// The coordinates in which a system's uncertain parameters are sampled. Each is on its prior's link scale, shifted
/// and stretched so that the prior is roughly a standard normal.
[<Sealed>]
type internal PriorCoordinates(equations: SystemEquations) =
    let uncertain = equations.Uncertain

    /// A very vague prior's centre and spread on a log or logit scale are no guide beyond these.
    static let furthestCentre, widestSpread = 30.0, 3.0

    let centres, spreads =
        uncertain
        |> Array.map (fun (_, prior) ->
            let at (level: float) = prior.Link.ToLine(prior.Quantile level)
            let centre, spread = at 0.5, 0.5 * (at 0.841 - at 0.159)

            if Double.IsFinite prior.Link.Lower then
                Math.Clamp(centre, -furthestCentre, furthestCentre),
                (if spread > 0.0 then
                     min spread widestSpread
                 else
                     widestSpread)
            else
                centre, spread)
        |> Array.unzip

    member _.Count: int = uncertain.Length

    /// Writes the uncertain parameters' values among all the parameters.
    member _.Decode(position: float[], parameters: float[]) : unit =
        for k in 0 .. uncertain.Length - 1 do
            let index, prior = uncertain[k]
            parameters[index] <- prior.Link.FromLine(centres[k] + spreads[k] * position[k])

    /// All the parameters at a position, in a new array.
    member this.Parameters(position: float[]) : float[] =
        let parameters = equations.Typical()
        this.Decode(position, parameters)
        parameters

    /// A draw from the priors.
    member _.Sample(random: RandomStream) : float[] =
        uncertain
        |> Array.mapi (fun k (_, prior) ->
            Math.Clamp(
                (prior.Link.ToLine(prior.Sample random) - centres[k]) / spreads[k],
                -furthestCentre,
                furthestCentre
            ))

    /// The log prior of the coordinates, up to a constant. It writes their gradient, given the rest of the density's
    /// derivatives in the parameters.
    member _.LogPrior(parameters: float[], byParameter: float[], gradient: float[]) : float =
        let mutable total = 0.0

        for k in 0 .. uncertain.Length - 1 do
            let index, prior = uncertain[k]
            let struct (value, slope) = prior.OnLine(prior.Link, parameters[index])
            total <- total + value

            gradient[k] <-
                spreads[k]
                * (slope + byParameter[index] * prior.Link.Jacobian parameters[index])

        total

/// A system with the data that it is fitted to.
[<RequireQualifiedAccess>]
type internal SystemProblem =
    { Equations: SystemEquations
      Coordinates: PriorCoordinates
      Timeline: Timeline
      Tolerance: float }

    /// A position holds the uncertain parameters, then each walk's distance from its start in every period but the
    /// first.
    member this.Dimension: int =
        this.Coordinates.Count
        + this.Equations.Walking.Length * (this.Timeline.Length - 1)

    /// Where a period's distances lie in a position.
    member this.Offset(period: int) : int =
        this.Coordinates.Count + this.Equations.Walking.Length * (period - 1)

/// The log posterior of a system and its exact gradient: one pass forwards through the periods and one back. A
/// position at which the solution fails is impossible. For one thread.
[<Sealed>]
type internal SystemPosterior(problem: SystemProblem) =
    let equations, timeline = problem.Equations, problem.Timeline
    let walking, links = equations.Walking, equations.WalkLinks
    let solver = PeriodSolver(equations, timeline, problem.Tolerance, true)

    /// A draw is rejected when its steps pass this, which bounds the memory that they take.
    let mostSteps = 5000 + 300 * timeline.Length

    let zeros (count: int) = Array.zeroCreate<float> count
    let parameters, moved = equations.Typical(), equations.Typical()
    let states = Array.init (timeline.Length + 1) (fun _ -> solver.NewState())
    let firstSteps = Array.zeroCreate<int> (timeline.Length + 1)
    let means, sizes = zeros timeline.Length, zeros timeline.Length
    let distances, byDistance = zeros walking.Length, zeros walking.Length
    let moments, byMoment = zeros (2 * walking.Length), zeros (2 * walking.Length)
    let adjoint, byState, scores = solver.NewState(), solver.NewState(), zeros 2
    let byParameter, byInput = zeros equations.Inputs, zeros equations.Inputs
    let byCoefficient = zeros equations.Coefficients.Outputs

    let readDistances (position: float[]) (period: int) =
        for k in 0 .. walking.Length - 1 do
            distances[k] <-
                if period = 0 then
                    0.0
                else
                    position[problem.Offset period + k]

    let valuesIn (position: float[]) (period: int) =
        if walking.Length = 0 then
            parameters
        else
            readDistances position period
            equations.Displace(parameters, distances, moved)
            moved

    /// Writes the derivatives of a period's log likelihood in its mean and its size.
    let score (period: int) =
        let count, mean, size = timeline.Reported[period], means[period], sizes[period]
        scores[0] <- (count - mean) / (mean * (1.0 + mean / size))

        scores[1] <-
            if Double.IsFinite size then
                NegativeBinomial.sizeSlope size (MathNet.Numerics.SpecialFunctions.DiGamma size) count mean
            else
                0.0

    /// Leaves the derivatives in the period's inputs in byInput.
    let reversePeriod (period: int) (values: float[]) =
        solver.Load(period, values)
        Array.Clear byInput
        Array.Clear byCoefficient

        // The totals start each period at zero, so nothing later depends on them.
        Array.Clear(adjoint, equations.Compartments.Length, adjoint.Length - equations.Compartments.Length)

        if not (Double.IsNaN timeline.Reported[period]) then
            score period

            equations.Observation.Reverse(
                timeline.Edges[period + 1],
                states[period + 1],
                solver.Inputs,
                scores,
                byState,
                byInput
            )

            Simd.addScaled 1.0 byState adjoint

        solver.Integrator.Reverse(
            firstSteps[period],
            firstSteps[period + 1] - 1,
            solver.Coefficients,
            adjoint,
            byCoefficient
        )

        equations.Coefficients.Reverse(0.0, null, solver.Inputs, byCoefficient, null, byInput)

        if period = 0 then
            equations.Start.Reverse(0.0, null, solver.Inputs, adjoint, null, byInput)

    let backward (position: float[]) (gradient: float[]) =
        Simd.hot ()
        Array.Clear adjoint
        Array.Clear byParameter

        for period in timeline.Length - 1 .. -1 .. 0 do
            reversePeriod period (valuesIn position period)

            for k in 0 .. walking.Length - 1 do
                let index = walking[k]
                let byLevel = byInput[index] * links[k].Jacobian moved[index]
                byInput[index] <- byLevel / links[k].Jacobian parameters[index]

                if period > 0 then
                    gradient[problem.Offset period + k] <- byLevel

            for index in 0 .. parameters.Length - 1 do
                byParameter[index] <- byParameter[index] + byInput[index]

    /// The log density of the walks' steps, whose derivatives it adds to the others.
    let walkPrior (position: float[]) (gradient: float[]) =
        Simd.hot ()
        let mutable total = 0.0

        for period in 1 .. (if walking.Length > 0 then timeline.Length - 1 else 0) do
            readDistances position (period - 1)
            equations.Transition.Run(timeline.Span period, distances, parameters, moments)

            for k in 0 .. walking.Length - 1 do
                let at, spread = problem.Offset period + k, moments[2 * k + 1]
                let z = (position[at] - moments[2 * k]) / spread
                total <- total - 0.5 * z * z - log spread
                gradient[at] <- gradient[at] - z / spread
                byMoment[2 * k] <- z / spread
                byMoment[2 * k + 1] <- (z * z - 1.0) / spread

            equations.Transition.Reverse(timeline.Span period, distances, parameters, byMoment, byDistance, byParameter)

            for k in 0 .. (if period > 1 then walking.Length - 1 else -1) do
                let at = problem.Offset(period - 1) + k
                gradient[at] <- gradient[at] + byDistance[k]

        total

    /// The state at each edge of the timeline, at the position that was last evaluated.
    member _.States: float[][] = states

    /// Each period's mean count there.
    member _.Means: float[] = means

    member _.Sizes: float[] = sizes

    /// A period's inputs there.
    member _.Inputs(position: float[], period: int) : float[] =
        Timeline.inputs timeline period (valuesIn position period)

    member _.LogLikelihood(position: float[]) : float =
        Simd.hot ()
        problem.Coordinates.Decode(position, parameters)

        let mutable total =
            if solver.Begin(parameters, states[0]) then
                0.0
            else
                -infinity

        let mutable period = 0

        while period < timeline.Length && total > -infinity do
            Simd.copy states[period] states[period + 1]

            if
                solver.Advance(period, valuesIn position period, states[period + 1])
                && solver.Integrator.Count < mostSteps
            then
                total <- total + solver.LogLikelihood period
                means[period] <- solver.Mean
                sizes[period] <- solver.Size
                firstSteps[period + 1] <- solver.Integrator.Count
            else
                total <- -infinity

            period <- period + 1

        if Double.IsFinite total then total else -infinity

    member this.Evaluate(position: float[], gradient: float[]) : float =
        let mutable total = this.LogLikelihood position

        if total > -infinity then
            backward position gradient
            total <- total + walkPrior position gradient
            total <- total + problem.Coordinates.LogPrior(parameters, byParameter, gradient)

        if Double.IsFinite total && Array.forall Double.IsFinite gradient then
            total
        else
            Array.Clear gradient
            -infinity
