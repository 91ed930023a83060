/// How well alerts find outbreaks. An alert is a probability at or above a cut-off; a NaN probability is left out.
module internal DengueEngine.Core.Roc

open System

/// The alerts at one cut-off, counted against what happened.
type Point =
    { CutOff: float
      Hits: int
      Misses: int
      FalseAlarms: int
      CorrectQuiet: int }

    /// The share of outbreaks that had an alert; NaN without an outbreak.
    member this.Sensitivity: float = float this.Hits / float (this.Hits + this.Misses)

    /// The share of quiet periods that had none; NaN without a quiet period.
    member this.Specificity: float =
        float this.CorrectQuiet / float (this.CorrectQuiet + this.FalseAlarms)

let private known (probabilities: float[]) (outbreaks: bool[]) : (float * bool)[] =
    Array.zip probabilities outbreaks |> Array.filter (fst >> Double.IsNaN >> not)

let private raiseAlerts (cutOff: float) (point: Point) (cases: (float * bool)[]) : Point =
    let hits = cases |> Array.filter snd |> Array.length

    { CutOff = cutOff
      Hits = point.Hits + hits
      Misses = point.Misses - hits
      FalseAlarms = point.FalseAlarms + cases.Length - hits
      CorrectQuiet = point.CorrectQuiet - cases.Length + hits }

let private silent (cases: (float * bool)[]) : Point =
    let outbreaks = cases |> Array.filter snd |> Array.length

    { CutOff = infinity
      Hits = 0
      Misses = outbreaks
      FalseAlarms = 0
      CorrectQuiet = cases.Length - outbreaks }

let at (cutOff: float) (probabilities: float[]) (outbreaks: bool[]) : Point =
    let cases = known probabilities outbreaks

    cases
    |> Array.filter (fun (probability, _) -> probability >= cutOff)
    |> raiseAlerts cutOff (silent cases)

/// A point for no alerts at all (an infinite cut-off), then one for each distinct probability, descending.
let curve (probabilities: float[]) (outbreaks: bool[]) : Point[] =
    let cases = known probabilities outbreaks

    cases
    |> Array.groupBy fst
    |> Array.sortByDescending fst
    |> Array.scan (fun point (cutOff, tied) -> raiseAlerts cutOff point tied) (silent cases)

let private hasBothKinds (points: Point[]) : bool =
    points[0].Misses > 0 && points[0].CorrectQuiet > 0

/// The area under a curve, by trapezia; NaN unless there were both outbreaks and quiet periods.
let area (points: Point[]) : float =
    if hasBothKinds points then
        Array.pairwise points
        |> Array.sumBy (fun (a, b) -> (a.Specificity - b.Specificity) * (a.Sensitivity + b.Sensitivity) / 2.0)
    else
        nan

/// The point of a curve with the greatest sensitivity times specificity (Liu 2012), the highest cut-off among
/// equals. None unless there were both outbreaks and quiet periods.
let best (points: Point[]) : Point option =
    if hasBothKinds points then
        Some(
            points[1..]
            |> Array.maxBy (fun point -> int64 point.Hits * int64 point.CorrectQuiet)
        )
    else
        None

/// A cut-off is learnt only from at least this many outbreaks, and as many quiet periods.
[<Literal>]
let FewestToLearn = 5

/// A probability of an outbreak, given at an origin for a later period, and what came of it.
type Trial =
    { Origin: int
      Target: int
      Probability: float
      Outbreak: bool }

/// The alerts when each origin takes the best cut-off for the outcomes known by then, or else the first one.
let atLearntCutOffs (first: float) (trials: Trial[]) : Point =
    let over (count: float[] -> bool[] -> 'T) (some: Trial[]) =
        count (Array.map _.Probability some) (Array.map _.Outbreak some)

    let cutOff (origin: int) =
        let points =
            trials |> Array.filter (fun trial -> trial.Target <= origin) |> over curve

        match best points with
        | Some point when min points[0].Misses points[0].CorrectQuiet >= FewestToLearn -> point.CutOff
        | _ -> first

    let points =
        trials
        |> Array.groupBy _.Origin
        |> Array.map (fun (origin, issued) -> over (at (cutOff origin)) issued)

    { CutOff = nan
      Hits = Array.sumBy _.Hits points
      Misses = Array.sumBy _.Misses points
      FalseAlarms = Array.sumBy _.FalseAlarms points
      CorrectQuiet = Array.sumBy _.CorrectQuiet points }
