/// Follows a system whose parameters walk through its data, by a particle filter.
module internal DengueEngine.Core.SystemTracking

open System

/// One history of the system. No array is changed once it is made, so particles share them.
type Particle =
    {
        /// The uncertain parameters' coordinates.
        Coordinates: float[]
        Parameters: float[]
        /// Null before the first period.
        State: float[]
        /// The walks' distances from their starts in each period so far, the latest first.
        Distances: float[] list
    }

/// The solver's relative tolerance. The walks' own noise is far greater.
[<Literal>]
let private Tolerance = 1e-4

/// When the filter must carry on whatever the data do, this share of the particles always survives a count.
[<Literal>]
let private LeastShare = 0.05

/// In each period a particle's parameters keep this much of their distance from the mean, and noise makes up the rest
/// of their variance (Liu and West 2001).
[<Literal>]
let private Shrinkage = 0.99

/// The least such noise, in prior standard deviations, which keeps the parameters from settling for good.
[<Literal>]
let private LeastJitter = 0.01

let at (problem: SystemProblem) (coordinates: float[]) : Particle =
    { Coordinates = coordinates
      Parameters = problem.Coordinates.Parameters coordinates
      State = null
      Distances = [] }

/// A particle as a position of the posterior.
let position (particle: Particle) : float[] =
    Array.concat (particle.Coordinates :: List.tail (List.rev particle.Distances))

/// Moves particles through periods. For one thread.
[<Sealed>]
type Mover(problem: SystemProblem) =
    let equations, timeline = problem.Equations, problem.Timeline
    let solver = PeriodSolver(equations, timeline, Tolerance, false)
    let moved = equations.Typical()

    /// After a move, it has the mean and size of the period's count.
    member _.Solver: PeriodSolver = solver

    /// The particle at the period's end, or None if its solution fails.
    member _.Move(period: int, particle: Particle, random: RandomStream) : Particle option =
        let state =
            if period = 0 then
                solver.NewState()
            else
                Array.copy particle.State

        let distances =
            match particle.Distances with
            | [] -> Array.zeroCreate equations.Walking.Length
            | last :: _ -> equations.Wander(particle.Parameters, last, timeline.Span period, random)

        equations.Displace(particle.Parameters, distances, moved)

        if
            (period > 0 || solver.Begin(moved, state))
            && solver.Advance(period, moved, state)
        then
            Some
                { particle with
                    State = state
                    Distances = distances :: particle.Distances }
        else
            None

    /// The particles after a period's count, with the logarithm of its likelihood. None if no particle lasts.
    member this.Filter
        (period: int, leastShare: float, particles: Particle[], random: RandomStream)
        : (Particle[] * float) option =
        solver.Integrator.Restart()

        let weighed =
            particles
            |> Array.map (fun particle ->
                match this.Move(period, particle, random) with
                | Some next -> next, solver.LogLikelihood period
                | None -> particle, -infinity)

        ParticleFilter.update leastShare weighed random

let private jitter (problem: SystemProblem) (particles: Particle[]) (random: RandomStream) : Particle[] =
    let means, noises =
        Array.init problem.Coordinates.Count (fun k ->
            let mean = particles |> Array.averageBy (fun particle -> particle.Coordinates[k])

            let variance =
                particles
                |> Array.averageBy (fun particle -> pown (particle.Coordinates[k] - mean) 2)

            mean, sqrt ((1.0 - Shrinkage * Shrinkage) * variance + LeastJitter * LeastJitter))
        |> Array.unzip

    particles
    |> Array.map (fun particle ->
        let coordinates = Array.zeroCreate means.Length

        for k in 0 .. means.Length - 1 do
            coordinates[k] <-
                Double.Lerp(means[k], particle.Coordinates[k], Shrinkage)
                + noises[k] * random.NextNormal()

        { particle with
            Coordinates = coordinates
            Parameters = problem.Coordinates.Parameters coordinates })

let fromPriors (problem: SystemProblem) (count: int) (random: RandomStream) : Particle[] =
    Array.init count (fun _ -> at problem (problem.Coordinates.Sample random))

/// Carries particles from the start of one period to that of another, learning the parameters as they go. Each period
/// has a stream of its own, so the result is the same in one call or in several.
let learn
    (problem: SystemProblem)
    (first: int, last: int)
    (particles: Particle[])
    (random: RandomStream)
    : Particle[] option =
    let mover = Mover problem

    (Some particles, [ first .. last - 1 ])
    ||> List.fold (fun sofar period ->
        sofar
        |> Option.bind (fun before ->
            let stream = random.Derive $"period {period}"
            mover.Filter(period, LeastShare, jitter problem before stream, stream))
        |> Option.map fst)

let private follow
    (leastShare: float)
    (problem: SystemProblem)
    (count: int)
    (coordinates: float[])
    (random: RandomStream)
    =
    let mover = Mover problem

    (Some(Array.create count (at problem coordinates), 0.0), [ 0 .. problem.Timeline.Length - 1 ])
    ||> List.fold (fun sofar period ->
        sofar
        |> Option.bind (fun (before, total) ->
            mover.Filter(period, leastShare, before, random)
            |> Option.map (fun (after, logLikelihood) -> after, total + logLikelihood)))
    |> Option.map (fun (particles, total) -> Array.randomChoiceWith random particles, total)

/// At given parameters: one history drawn from the filter, and the logarithm of an unbiased estimate of the likelihood.
let filter
    (problem: SystemProblem)
    (count: int)
    (coordinates: float[])
    (random: RandomStream)
    : (Particle * float) option =
    follow 0.0 problem count coordinates random

/// A position of the posterior that follows the data well, from which a search may start.
let guess (problem: SystemProblem) (count: int) (random: RandomStream) : float[] option =
    learn problem (0, problem.Timeline.Length) (fromPriors problem count random) random
    |> Option.bind (fun particles ->
        follow LeastShare problem count (Array.randomChoiceWith random particles).Coordinates random)
    |> Option.map (fst >> position)
