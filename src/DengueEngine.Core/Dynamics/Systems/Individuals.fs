namespace DengueEngine.Core

open System

// Each level of the recursion halves the trials.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions

module internal BinomialDraw =

    /// Below this mean, counting the waits between successes is quickest.
    [<Literal>]
    let private SmallMean = 20.0

    /// An exact binomial draw. MathNet's takes a step for every trial; this halves the trials at the middle order
    /// statistic of their uniforms, which has a beta distribution, until few successes are left to count.
    let rec sample (random: RandomStream) (trials: float) (chance: float) : float =
        if chance >= 1.0 then
            trials
        elif trials * chance <= 0.0 then
            0.0
        elif trials * chance < SmallMean then
            let wait () =
                1.0 + floor (log (1.0 - random.NextDouble()) / log (1.0 - chance) |> abs)

            let mutable successes = 0.0
            let mutable used = wait ()

            while used <= trials do
                successes <- successes + 1.0
                used <- used + wait ()

            successes
        else
            let rank = floor (trials / 2.0) + 1.0
            let below = random.NextGamma(rank, 1.0)
            let middle = below / (below + random.NextGamma(trials + 1.0 - rank, 1.0))

            if middle > chance then
                sample random (rank - 1.0) (chance / middle)
            else
                rank + sample random (trials - rank) ((chance - middle) / (1.0 - middle))

/// Moves whole individuals along a system's flows: one event at a time while events are few (Gillespie's direct
/// method), and otherwise in short leaps, in which those who leave a compartment are a multinomial draw. For one
/// thread.
[<Sealed>]
type internal Individuals(equations: SystemEquations, random: RandomStream) =

    /// The share of any compartment that may leave in one leap, and the longest leap in units of time.
    static let leapShare = 0.01

    static let mostLeaps = 2_000_000

    let sources, targets = equations.Sources, equations.Targets
    let compartments = equations.Compartments.Length
    let rates = Array.zeroCreate<float> sources.Length

    let leaving, staying =
        Array.zeroCreate<float> compartments, Array.zeroCreate<float> compartments

    let move (state: float[]) (flow: int) (count: float) =
        if sources[flow] >= 0 then
            state[sources[flow]] <- state[sources[flow]] - count

        if targets[flow] >= 0 then
            state[targets[flow]] <- state[targets[flow]] + count

        match Array.IndexOf(equations.Counted, flow) with
        | -1 -> ()
        | total -> state[compartments + total] <- state[compartments + total] + count

    /// Works out the rates, of which one out of an empty compartment is 0. Gives the greatest rate of leaving per head.
    let measure (time: float) (state: float[]) (inputs: float[]) =
        equations.Rates.Run(time, state, inputs, rates)
        Array.Clear leaving
        let mutable fastest = 0.0

        for flow in 0 .. rates.Length - 1 do
            let source = sources[flow]

            if source >= 0 && state[source] = 0.0 then
                rates[flow] <- 0.0
            elif not (rates[flow] >= 0.0 && rates[flow] < 1e15) then
                let name = fst equations.Parts.Flows[flow]

                let message =
                    FormattableString.Invariant $"{name} has a rate of {rates[flow]:G4} at t = {time:G4}."

                raise (SystemParts.fault equations.Parts $"flows.{name}" message)
            elif source >= 0 then
                leaving[source] <- leaving[source] + rates[flow]
                fastest <- max fastest (leaving[source] / state[source])

        fastest

    let event (state: float[]) (total: float) =
        let mutable left = total * random.NextDouble()
        let mutable flow = 0
        let last = Array.FindLastIndex(rates, fun rate -> rate > 0.0)

        while flow < last && left >= rates[flow] do
            left <- left - rates[flow]
            flow <- flow + 1

        move state flow 1.0

    /// Each flow draws from those whom the earlier flows left, with its share of the chance that is left.
    let leap (state: float[]) (length: float) =
        Array.Copy(state, staying, compartments)
        Array.Copy(state, leaving, compartments)

        for flow in 0 .. rates.Length - 1 do
            let source, expected = sources[flow], rates[flow] * length

            if source < 0 then
                move state flow (random.NextPoisson expected)
            elif expected > 0.0 then
                let count = BinomialDraw.sample random staying[source] (expected / leaving[source])
                staying[source] <- staying[source] - count
                leaving[source] <- leaving[source] - expected
                move state flow count

    /// Moves a state of whole numbers on, in place. False if that takes too many steps.
    member _.Advance(time: float, span: float, state: float[], inputs: float[]) : bool =
        let mutable left = span
        let mutable leaps = 0

        while left > 0.0 && leaps < mostLeaps do
            let fastest = measure (time + (span - left)) state inputs
            let length, total = min left (leapShare / max 1.0 fastest), Array.sum rates
            leaps <- leaps + 1

            if total * length > float rates.Length then
                leap state length
                left <- left - length
            else
                let wait = -log(1.0 - random.NextDouble()) / total

                if wait < length then
                    event state total
                    left <- left - wait
                else
                    left <- left - length

        left <= 0.0
