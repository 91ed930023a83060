/// The SI-SIR model under vector control, which Lu et al. 2024 propose in their discussion.
/// Times are whole weeks from the start, and the biting rate is constant within a week.
module internal DengueEngine.Core.Intervention

open System
open DengueEngine.Core.SiSir

type Release =
    {
        /// Females released each week, as a share of N_V.
        Share: float
        Start: int
        Weeks: int
        /// The share by which Wolbachia cuts the chance that a bite infects a human.
        Blocking: float
        /// The share by which it cuts a female's offspring.
        Cost: float
    }

type Plan =
    {
        /// The weeks that begin with a round of fogging.
        Fogging: int[]
        /// The share of all adult mosquitoes that one round kills.
        Killed: float
        /// The share by which fewer mosquitoes emerge.
        SourceReduction: float
        SourceStart: int
        Wolbachia: Release
    }

/// Positions in the state, after the five of SiSir.toArray.
module Slot =
    /// W_S, the susceptible mosquitoes that carry Wolbachia.
    [<Literal>]
    let Carriers = 5

    /// W_I
    [<Literal>]
    let InfectedCarriers = 6

    /// The human infections so far.
    [<Literal>]
    let Infections = 7

    /// The integral of H_I, which is the cases so far where H_I stands for a weekly count.
    [<Literal>]
    let InfectedWeeks = 8

let none: Plan =
    { Fogging = [||]
      Killed = 0.0
      SourceReduction = 0.0
      SourceStart = 0
      Wolbachia =
        { Share = 0.0
          Start = 0
          Weeks = 0
          Blocking = 0.0
          Cost = 0.0 } }

/// The carriers' share of the offspring when they are a share q of the adults. A carrier passes Wolbachia to all her
/// offspring, and a wild female has none by a carrier male: q (1 - c) / (q (1 - c) + (1 - q)²). It exceeds q if q > c.
let private carrierOffspring (cost: float) (carriers: float) (wild: float) : float =
    let share =
        if carriers > 0.0 then
            carriers / (carriers + max 0.0 wild)
        else
            0.0

    let born = share * (1.0 - cost)

    if born > 0.0 then
        born / (born + pown (1.0 - share) 2)
    else
        0.0

/// The SI-SIR equations in one week, with what the plan adds to them.
let private system (p: Parameters) (plan: Plan) (bitingRate: float) (week: int) : Derivative =
    let release = plan.Wolbachia
    let releasing = week >= release.Start && week - release.Start < release.Weeks
    let released = if releasing then release.Share * p.Vectors else 0.0

    let breeding =
        p.Vectors
        * (if week >= plan.SourceStart then
               1.0 - plan.SourceReduction
           else
               1.0)

    Derivative(fun _ state rate ->
        let s = ofArray state
        let carriers, infectedCarriers = state[Slot.Carriers], state[Slot.InfectedCarriers]

        let offspring =
            carrierOffspring release.Cost (carriers + infectedCarriers) (s.VS + s.VI)

        let wild =
            derivative
                { p with
                    Vectors = breeding * (1.0 - offspring) }
                bitingRate
                s

        let perInfectious = bitingRate * p.BetaVH * s.HS / p.Humans
        let byCarriers = perInfectious * (1.0 - release.Blocking) * infectedCarriers
        let carriersInfected = bitingRate * p.BetaHV * s.HI / p.Humans * carriers

        (toArray
            { wild with
                HS = wild.HS - byCarriers
                HI = wild.HI + byCarriers })
            .CopyTo(rate, 0)

        rate[Slot.Carriers] <- p.MuV * (breeding * offspring - carriers) + released - carriersInfected
        rate[Slot.InfectedCarriers] <- carriersInfected - p.MuV * infectedCarriers
        rate[Slot.Infections] <- perInfectious * s.VI + byCarriers
        rate[Slot.InfectedWeeks] <- s.HI)

let private fog (plan: Plan) (week: int) (state: float[]) : unit =
    for _ in Array.filter ((=) week) plan.Fogging do
        for mosquitoes in [ 0; 1; Slot.Carriers; Slot.InfectedCarriers ] do
            state[mosquitoes] <- state[mosquitoes] * (1.0 - plan.Killed)

/// Rounding can leave an empty compartment a hair below zero. Anything more is a step too long for its solver.
let private keepInRange (time: float) (state: float[]) : unit =
    for k in 0 .. state.Length - 1 do
        if not (state[k] > -1e-9 && Double.IsFinite state[k]) then
            raise (
                InputException(
                    $"A population falls below zero at t = {string<float> time}: "
                    + "take a shorter step or the adaptive solver."
                )
            )

        state[k] <- max 0.0 state[k]

/// The states at the times of Ode.Solve, under a biting rate for each week that begins before the end. No step crosses
/// the start of a week, so every plan is solved on the same grid. A state at a time of fogging is the one after it.
let solve
    (p: Parameters)
    (plan: Plan)
    (start: State)
    (bitingRates: float[])
    (method: OdeMethod)
    (step: float)
    (until: float)
    : Trajectory =
    let times = Ode.Times(step, until)
    let state = Array.append (toArray start) (Array.zeroCreate 4)
    let solver = OdeSolver(method, state.Length)
    let states = Array.zeroCreate times.Length
    let mutable time = 0.0
    let mutable week = 0
    fog plan week state

    for row in 0 .. times.Length - 1 do
        while times[row] - time > 1e-9 do
            let next = min times[row] (float (week + 1))
            solver.Advance(system p plan bitingRates[week] week, time, next - time, state)
            keepInRange next state
            time <- next

            if float (week + 1) - time <= 1e-9 then
                week <- week + 1
                fog plan week state

        states[row] <- Array.copy state

    Trajectory(times, states)
