/// Signs that a series of counts was mistyped or mistaken. They are hints for a person: nothing is changed.
module internal DengueEngine.Core.SeriesFaults

open System

/// Some periods in a row, and the usual count beside them where that is the reason for doubt.
type Run =
    { First: int
      Length: int
      Around: float }

/// How many periods on each side give the usual count.
let private reach = 3

/// The longest runs whose first period satisfies starts, and in which each later period satisfies continues.
let private runs (length: int) (starts: int -> bool) (continues: int -> bool) : Run[] =
    let found = ResizeArray<Run>()
    let mutable t = 0

    while t < length do
        let first = t
        t <- t + 1

        if starts first then
            while t < length && continues t do
                t <- t + 1

            found.Add
                { First = first
                  Length = t - first
                  Around = nan }

    found.ToArray()

/// The median counts just before and just after a run. A side without counts takes the other's.
let private sides (cases: float[]) (run: Run) : float * float =
    let after = run.First + run.Length
    let left = Sample.quantile 0.5 cases[max 0 (run.First - reach) .. run.First - 1]
    let right = Sample.quantile 0.5 cases[after .. after + reach - 1]
    (if Double.IsNaN left then right else left), (if Double.IsNaN right then left else right)

let gaps (cases: float[]) : Run[] =
    let missing (t: int) = Double.IsNaN cases[t]
    runs cases.Length missing missing

/// Single counts more than 5 times the level on both sides plus 20, or as far below it without being zero.
let outliers (cases: float[]) : Run[] =
    let farAbove (high: float) (low: float) = high > 5.0 * low + 20.0

    let jumps (t: int) =
        let differs (other: int) =
            other >= 0
            && other < cases.Length
            && (farAbove cases[t] cases[other] || farAbove cases[other] cases[t])

        cases[t] > 0.0 && (differs (t - 1) || differs (t + 1))

    runs cases.Length jumps (fun _ -> false)
    |> Array.choose (fun run ->
        let left, right = sides cases run
        let count = cases[run.First]

        if farAbove count (max left right) || farAbove (min left right) count then
            Some
                { run with
                    Around = (left + right) / 2.0 }
        else
            None)

/// Runs of zeros with 10 or more cases a period on both sides, where a Poisson zero has a chance below 1 in 20,000.
let suspiciousZeros (cases: float[]) : Run[] =
    let zero (t: int) = cases[t] = 0.0

    runs cases.Length zero zero
    |> Array.choose (fun run ->
        let left, right = sides cases run

        if min left right >= 10.0 then
            Some
                { run with
                    Around = (left + right) / 2.0 }
        else
            None)

/// Runs of one count that Poisson noise would give less than once in 500. A repeat has the chance 1 / sqrt(4 pi count).
let repeats (cases: float[]) : Run[] =
    runs cases.Length (fun t -> cases[t] > 0.0 && t + 1 < cases.Length && cases[t + 1] = cases[t]) (fun t ->
        cases[t] = cases[t - 1])
    |> Array.filter (fun run -> pown (4.0 * Math.PI * cases[run.First]) (run.Length - 1) > 500.0 * 500.0)

/// Runs in which the count rises 20 times and never falls, as a total for the year so far does.
let cumulative (cases: float[]) : Run[] =
    runs cases.Length (fun t -> t + 20 < cases.Length && cases[t + 1] > cases[t]) (fun t -> cases[t] >= cases[t - 1])
    |> Array.filter (fun run ->
        run.Length > 20
        && (Array.distinct cases[run.First .. run.First + run.Length - 1]).Length > 20)

/// The periods in which every location has the count of the period before, at least two of them above 5.
let copiedPeriods (panel: Panel) : int[] =
    let locations = Array.init panel.Locations.Count id

    Array.init panel.Periods id
    |> Array.filter (fun t ->
        locations
        |> Array.forall (fun place -> panel.CasesAt(place, t).Equals(panel.CasesAt(place, t - 1)))
        && (locations |> Array.filter (fun place -> panel.CasesAt(place, t) > 5.0)).Length
           >= 2)
