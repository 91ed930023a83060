namespace DengueEngine.Core

open System
open System.Collections.Generic

/// Which compartments are infected, and what a population looks like before any infection.
module internal InfectionGraph =

    /// The compartments that the links lead to from the starts, nearest first, the starts included.
    let private reach (links: (int * int)[]) (starts: int seq) : int[] =
        let found = ResizeArray(Seq.distinct starts)
        let mutable next = 0

        while next < found.Count do
            for source, target in links do
                if source = found[next] && not (found.Contains target) then
                    found.Add target

            next <- next + 1

        found.ToArray()

    let private links (equations: SystemEquations) (keep: int -> bool) =
        [| for flow in 0 .. equations.Sources.Length - 1 do
               if equations.Sources[flow] >= 0 && equations.Targets[flow] >= 0 && keep flow then
                   equations.Sources[flow], equations.Targets[flow] |]

    let private reversed = Array.map (fun (source: int, target: int) -> target, source)

    /// Each flow between two compartments that grows with a third, paired with that one. They are sought at the start,
    /// with a few more in every compartment.
    let private contagions (equations: SystemEquations) (inputs: float[]) : (int * int) list =
        let start = equations.StartAt inputs
        let state = start |> Array.map (fun value -> value + 1e-3 * Array.average start)
        let flows = equations.Sources.Length
        let rates, slopes = Array.zeroCreate flows, Array.zeroCreate (flows * state.Length)

        // No round time, at which a seasonal term might vanish.
        let time = 0.37
        equations.Rates.Run(time, state, inputs, rates)
        equations.Rates.Jacobian(time, state, inputs, slopes)

        [ for flow in 0 .. flows - 1 do
              for other in 0 .. state.Length - 1 do
                  let source, rise =
                      equations.Sources[flow], slopes[flow * state.Length + other] * state[other]

                  if
                      source >= 0
                      && equations.Targets[flow] >= 0
                      && other <> source
                      && rise > 1e-9 * abs rates[flow]
                  then
                      flow, other ]

    /// Those that the system names. Otherwise those that lie on a way from a contagion to a compartment that drives
    /// one.
    let infected (equations: SystemEquations) (samples: float[] seq) : int[] =
        match equations.Parts.Infected with
        | [] ->
            let found = samples |> Seq.collect (contagions equations) |> Seq.toArray
            let contagious = HashSet(Array.map fst found)
            let progress = links equations (contagious.Contains >> not)
            let before = reach (reversed progress) (Array.map snd found)

            reach progress (Seq.map (Array.get equations.Targets) contagious)
            |> Array.filter (fun compartment -> Array.contains compartment before)
            |> Array.sort
        | named -> [| for name in named -> Array.IndexOf(equations.Compartments, name) |]

    /// Where each compartment's people were before any infection, or -1 where the system does not hold that. It is the
    /// nearest compartment upstream that no infection leads to or, where immunity wanes, the first that can be
    /// infected.
    let origins (equations: SystemEquations) (infected: int[]) : int[] =
        let all = links equations (fun _ -> true)
        let touched = reach all infected
        let isInfected (compartment: int) = Array.contains compartment infected

        let susceptible (compartment: int) =
            not (isInfected compartment)
            && all
               |> Array.exists (fun (source, target) -> source = compartment && isInfected target)

        Array.init equations.Compartments.Length (fun compartment ->
            let upstream = reach (reversed all) [ compartment ]

            upstream
            |> Array.tryFind (fun other -> not (Array.contains other touched))
            |> Option.orElse (Array.tryFind susceptible (Array.sort upstream))
            |> Option.defaultValue -1)

module internal SpectralRadius =

    /// Of a matrix with no negative entry, by Gelfand's formula: the matrix is squared and rescaled until it settles.
    let ofNonNegative (matrix: float[][]) : float =
        let mutable power = matrix
        let mutable norm = Array.sumBy Array.sum matrix
        let mutable weight = 1.0
        let mutable logRadius = 0.0
        let mutable settled = matrix.Length = 1

        while not settled && norm > 0.0 && Double.IsFinite norm do
            let last = norm
            let scaled = power |> Array.map (Array.map (fun entry -> entry / last))
            power <- scaled |> Array.map (Symmetric.apply (Array.transpose scaled))
            norm <- Array.sumBy Array.sum power
            settled <- weight < 1.0 && abs (norm - last) <= 1e-13 * norm || weight < 1e-14
            logRadius <- logRadius + weight * log last
            weight <- weight / 2.0

        // Every later norm would be the same, and their weights add up to twice this one.
        if matrix.Length = 1 then
            norm
        else
            exp (logRadius + 2.0 * weight * log norm)

/// Reproduction numbers as the spectral radius of the next-generation matrix F V⁻¹ (van den Driessche and Watmough
/// 2002). New infections are the flows into an infected compartment from anywhere else. For one thread.
[<Sealed>]
type internal NextGeneration(equations: SystemEquations, infected: int[]) =
    let sources, targets = equations.Sources, equations.Targets
    let size = equations.Compartments.Length
    let place (compartment: int) = Array.IndexOf(infected, compartment)
    let origins = InfectionGraph.origins equations infected

    let rates, slopes =
        Array.zeroCreate<float> sources.Length, Array.zeroCreate<float> (sources.Length * size)

    let flows = [| 0 .. sources.Length - 1 |]

    let infections =
        flows
        |> Array.filter (fun flow -> place targets[flow] >= 0 && place sources[flow] < 0)

    let entries = infections |> Array.map (Array.get targets) |> Array.distinct
    let transitions = flows |> Array.filter (fun flow -> place sources[flow] >= 0)

    let demography =
        flows
        |> Array.filter (fun flow -> place sources[flow] < 0 && place targets[flow] < 0)

    let lu = Lu infected.Length

    /// The sum over some flows of a value of each, counted as it fills or drains a compartment.
    let balance (among: int[]) (compartment: int) (value: int -> float) =
        let mutable total = 0.0

        for flow in among do
            if targets[flow] = compartment then
                total <- total + value flow
            elif sources[flow] = compartment then
                total <- total - value flow

        total

    /// Runs the flows that touch no infection to their equilibrium, by implicit Euler steps that grow to 1e9.
    let settle (inputs: float[]) (start: float[]) : float[] option =
        let state, solver = Array.copy start, Lu size
        let scale = Array.sum start
        let mutable length = 0.01
        let mutable change = infinity

        while length < 1e9 && change > 0.0 do
            equations.Rates.Run(0.0, state, inputs, rates)
            equations.Rates.Jacobian(0.0, state, inputs, slopes)
            let step = Array.init size (fun i -> balance demography i (Array.get rates))

            solver.Factorise(fun i j ->
                (if i = j then 1.0 / length else 0.0)
                - balance demography i (fun flow -> slopes[flow * size + j]))

            solver.Solve step
            step |> Array.iteri (fun i move -> state[i] <- state[i] + move)
            change <- Array.sumBy abs step
            length <- 3.0 * length

        let vanished (flow: int) =
            sources[flow] >= 0 && state[sources[flow]] < 1e-6 * start[sources[flow]]

        if change <= 1e-6 * scale && not (Array.exists vanished infections) then
            Some state
        else
            None

    member _.Infected: string[] = Array.map (Array.get equations.Compartments) infected

    /// The infections that one infection would cause if the state and the inputs stayed as they are.
    member _.At(time: float, state: float[], inputs: float[]) : float =
        equations.Rates.Jacobian(time, state, inputs, slopes)

        let slope (among: int[]) (compartment: int) (column: int) =
            balance among compartment (fun flow -> slopes[flow * size + infected[column]])

        lu.Factorise(fun i j -> -(slope transitions infected[i] j))

        let births =
            entries
            |> Array.map (fun entry -> Array.init infected.Length (slope infections entry >> max 0.0))

        entries
        |> Array.map (fun entry ->
            let stays =
                infected
                |> Array.map (fun compartment -> if compartment = entry then 1.0 else 0.0)

            lu.Solve stays
            Symmetric.apply births stays |> Array.map (max 0.0))
        |> SpectralRadius.ofNonNegative

    /// R0 under the inputs of time 0. Everyone infected or immune is made susceptible again; then the other flows
    /// run to their equilibrium, if they have one with anybody left to infect.
    member this.Basic(inputs: float[]) : float =
        let start, naive = equations.StartAt inputs, Array.zeroCreate<float> size

        for compartment in 0 .. size - 1 do
            if origins[compartment] >= 0 then
                naive[origins[compartment]] <- naive[origins[compartment]] + start[compartment]

        this.At(0.0, defaultArg (settle inputs naive) naive, inputs)

    /// None when the system has no infected compartment. Several periods are looked at, since the weather may stop
    /// transmission in some.
    static member TryCreate
        (equations: SystemEquations, timeline: Timeline, parameters: float[])
        : NextGeneration option =
        Workload.thin 8 [| 0 .. timeline.Length - 1 |]
        |> Seq.map (fun period -> Timeline.inputs timeline period parameters)
        |> InfectionGraph.infected equations
        |> fun infected ->
            if infected.Length = 0 then
                None
            else
                Some(NextGeneration(equations, infected))
