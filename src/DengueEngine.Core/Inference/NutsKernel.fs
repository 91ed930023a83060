namespace DengueEngine.Core

open System
open System.Numerics
open DengueEngine.Core.Simd

/// What one NUTS transition did.
[<Struct>]
type internal Transition =
    {
        /// The mean Metropolis acceptance probability over the trajectory.
        Acceptance: float
        /// How many times the trajectory was doubled.
        Depth: int
        Gradients: int
        Diverged: bool
        /// Whether the depth limit ended the trajectory before it turned.
        CutShort: bool
    }

/// A position with its log density and gradient.
[<Sealed>]
type internal Place(size: int) =
    member val Position: float[] = Array.zeroCreate size
    member val Force: float[] = Array.zeroCreate size
    member val LogDensity = 0.0 with get, set

    member this.CopyTo(other: Place) : unit =
        copy this.Position other.Position
        copy this.Force other.Force
        other.LogDensity <- this.LogDensity

/// A stretch of trajectory: the momenta at its ends and their sum over it, its weight, and one draw from it.
[<Sealed>]
type internal Stretch(size: int) =
    member val First: float[] = Array.zeroCreate size with get, set
    member val Last: float[] = Array.zeroCreate size with get, set
    member val Sum: float[] = Array.zeroCreate size
    member val LogWeight = 0.0 with get, set
    member val Draw = Place size with get, set

    member this.Start(momentum: float[], logWeight: float) : unit =
        copy momentum this.First
        copy momentum this.Last
        copy momentum this.Sum
        this.LogWeight <- logWeight

    member this.Reverse() : unit =
        let first = this.First
        this.First <- this.Last
        this.Last <- first

    /// Appends the next stretch, which is spoilt. False if there is a U-turn over the whole, or over either part
    /// with the nearest point of the other: those two checks catch a turn that falls between the parts.
    member this.Append(next: Stretch) : bool =
        hot ()
        let mutable wholeStart = Lane.Zero
        let mutable wholeEnd = Lane.Zero
        let mutable earlyStart = Lane.Zero
        let mutable earlyEnd = Lane.Zero
        let mutable lateStart = Lane.Zero
        let mutable lateEnd = Lane.Zero
        let mutable i = 0

        while i < this.Sum.Length do
            let early = load this.Sum i + load next.First i
            let late = load next.Sum i + load this.Last i
            let whole = load this.Sum i + load next.Sum i
            wholeStart <- mulAdd whole (load this.First i) wholeStart
            wholeEnd <- mulAdd whole (load next.Last i) wholeEnd
            earlyStart <- mulAdd early (load this.First i) earlyStart
            earlyEnd <- mulAdd early (load next.First i) earlyEnd
            lateStart <- mulAdd late (load this.Last i) lateStart
            lateEnd <- mulAdd late (load next.Last i) lateEnd
            store this.Sum i whole
            i <- i + Lane.Count

        let last = this.Last
        this.Last <- next.Last
        next.Last <- last

        min (Vector.Sum wholeStart) (Vector.Sum wholeEnd) > 0.0
        && min (Vector.Sum earlyStart) (Vector.Sum earlyEnd) > 0.0
        && min (Vector.Sum lateStart) (Vector.Sum lateEnd) > 0.0

/// The No-U-Turn transition (Hoffman and Gelman 2014) with multinomial sampling (Betancourt 2017, appendix A),
/// in coordinates whose mass matrix is the identity. After its first few transitions it allocates nothing.
[<Sealed>]
type internal NutsKernel(start: Whitened, random: RandomStream) =
    let dimension = start.Position.Length
    let size = padded dimension
    let tree = Stretch size
    let spares = ResizeArray<Stretch>()
    let ends = [| Place size; Place size |]
    let momenta: float[][] = [| Array.zeroCreate size; Array.zeroCreate size |]
    let mutable target = start
    let mutable firstEnergy = 0.0
    let mutable accepted = 0.0
    let mutable gradients = 0
    let mutable diverged = false

    let spare (depth: int) =
        while spares.Count <= depth do
            spares.Add(Stretch size)

        spares[depth]

    /// One leapfrog step of an end, 0 backwards or 1 forwards. Gives the log weight of the new point.
    let leap (side: int) (stepSize: float) =
        let place = ends[side]
        let momentum = momenta[side]
        let step = if side = 0 then -stepSize else stepSize
        addScaled (step / 2.0) place.Force momentum
        addScaled step momentum place.Position
        place.LogDensity <- target.Evaluate(place.Position, place.Force)
        addScaled (step / 2.0) place.Force momentum
        let logWeight = firstEnergy + place.LogDensity - dot momentum momentum / 2.0
        if Double.IsFinite logWeight then logWeight else -infinity

    /// Joins two stretches. The later one's draw is taken in proportion to its weight, or for the newest half of
    /// the whole trajectory by the ratio of the weights, which favours distant points.
    let join (early: Stretch) (late: Stretch) (favourLate: bool) =
        let logTotal =
            max early.LogWeight late.LogWeight
            + log (1.0 + exp -(abs (early.LogWeight - late.LogWeight)))

        if random.NextDouble() < exp (late.LogWeight - (if favourLate then early.LogWeight else logTotal)) then
            let draw = early.Draw
            early.Draw <- late.Draw
            late.Draw <- draw

        early.LogWeight <- logTotal
        early.Append late

    /// Takes 2^depth steps. False if they diverge or turn, and then none of them may be drawn.
    let rec grow (into: Stretch) (depth: int) (side: int) (stepSize: float) : bool =
        if depth = 0 then
            let logWeight = leap side stepSize
            gradients <- gradients + 1
            accepted <- accepted + exp (min 0.0 logWeight)
            diverged <- logWeight < -1000.0
            into.Start(momenta[side], logWeight)
            ends[side].CopyTo into.Draw
            not diverged
        else
            let late = spare (depth - 1)

            grow into (depth - 1) side stepSize
            && grow late (depth - 1) side stepSize
            && join into late false

    let launch () =
        let momentum = momenta[0]

        for i in 0 .. dimension - 1 do
            momentum[i] <- random.NextNormal()

        copy momentum momenta[1]
        tree.Draw.CopyTo ends[0]
        tree.Draw.CopyTo ends[1]
        tree.Start(momentum, 0.0)
        firstEnergy <- dot momentum momentum / 2.0 - tree.Draw.LogDensity

    do tree.Draw.LogDensity <- target.Evaluate(tree.Draw.Position, tree.Draw.Force)

    /// The chain's point in the density's own coordinates. The array is reused.
    member _.Position() : float[] =
        target.Locate tree.Draw.Position
        target.Position

    member _.LogDensity: float = tree.Draw.LogDensity
    member _.Metric: Metric = target.Metric

    /// The density's own gradient at the chain's point, at the cost of an evaluation. The array is reused.
    member _.Gradient() : float[] =
        tree.Draw.LogDensity <- target.Evaluate(tree.Draw.Position, tree.Draw.Force)
        target.Gradient

    /// Moves to the origin of other coordinates.
    member _.Restart(next: Whitened) : unit =
        target <- next
        Array.Clear tree.Draw.Position
        tree.Draw.LogDensity <- target.Evaluate(tree.Draw.Position, tree.Draw.Force)

    /// The acceptance probability of a single step with a fresh momentum. The chain does not move.
    member _.Probe(stepSize: float) : float =
        launch ()
        exp (min 0.0 (leap 1 stepSize))

    member _.Step(stepSize: float, maxDepth: int) : Transition =
        launch ()
        accepted <- 0.0
        gradients <- 0
        let mutable depth = 0
        let mutable facing = 1
        let mutable going = true

        while going && depth < maxDepth do
            let side = if random.NextDouble() < 0.5 then 0 else 1

            if side <> facing then
                tree.Reverse()
                facing <- side

            let half = spare depth
            going <- grow half depth side stepSize && join tree half true
            depth <- depth + 1

        { Acceptance = accepted / float gradients
          Depth = depth
          Gradients = gradients
          Diverged = diverged
          CutShort = going }
