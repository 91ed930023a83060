/// Reporting delays judged from one export alone, by how its closing periods fall below the epidemic's course.
/// Late reports bend the curve down ever more steeply, in most places at once. A real fall seldom does.
module internal DengueEngine.Core.SingleExport

open System
open MathNet.Numerics.Distributions

/// The prior odds of unfinished periods. They are below how common those are, since the fall must be plain, and lowest
/// for one place alone and for months, whose counts are the likeliest to drop by themselves.
let private priorOdds (calendar: PeriodCalendar) (places: int) : float =
    min 0.5 (0.15 * sqrt (float places))
    * (if calendar.IsMonthly then 0.25 else 1.0)

/// The same odds for the periods before a run of zeros that was never filled in.
let private oddsBeforeZeros = 2.0

/// Student's t with four degrees of freedom, as a normal whose variance is multiplied by each of these, with its log
/// weight: an inverse gamma on a grid.
let private heavyTails =
    [| for power in -1 .. 6 -> let scale = pown 2.0 power in scale, -2.0 * log scale - 2.0 / scale |]

/// A shortfall below this, a tenth of the count, cannot be told from the course, and is taken as none.
let private unseenShortfall = 0.1

/// Unless the latest count is under this share of the highest in the three weeks or the month before, it is finished.
let private plainFall = 0.55

/// The shortfall of a period that is all but empty.
let private greatestShortfall = 7.0

/// Places differ in their shortfall by about this share of it.
let private placeSpread = 0.6

/// A zero is taken for a missing report only after counts of at least this size.
let private leastLevel (calendar: PeriodCalendar) : float =
    if calendar.IsMonthly then 30.0 else 15.0

/// And only where fewer than this share of such counts were followed by a zero before.
let private rareZeros = 0.02

/// The length of the closing run of zeros, if it is too sudden to be real; otherwise 0. A run of over a year is real.
let private unfilledRun (calendar: PeriodCalendar) (counts: float[]) : int =
    let last =
        counts
        |> Array.tryFindIndexBack (fun count -> count > 0.0)
        |> Option.defaultValue -1

    let run = counts.Length - 1 - last

    // The last count may be a part of its period's, so the one before it counts too.
    let levelAt (t: int) =
        let pair = Sample.present counts[max 0 (t - 1) .. t]

        if counts[t] > 0.0 then
            sqrt (pair[0] * Array.last pair)
        else
            0.0

    if
        last < 0
        || run = 0
        || float run > calendar.PeriodsPerYear
        || levelAt last < leastLevel calendar
    then
        0
    else
        let least = levelAt last / 2.0

        let sequels =
            Sample.present
                [| for t in 0 .. last - 1 do
                       if counts[t] > 0.0 && levelAt t >= least then
                           counts[t + 1] |]

        let zeros = sequels |> Array.filter ((=) 0.0)

        if float zeros.Length <= rareZeros * float sequels.Length then
            run
        else
            0

let private weightedSum (weights: float[]) (series: float[][]) : float[] =
    let total = Array.zeroCreate series[0].Length

    for weight, counts in Array.zip weights series do
        for t in 0 .. total.Length - 1 do
            if not (Double.IsNaN counts[t]) then
                total[t] <- total[t] + weight * counts[t]

    total

/// Each location's counts, with closing zeros as missing where its own past or the total's rules them out.
let private withoutUnfilled (history: Panel) : float[][] =
    let series = Array.init history.Locations.Count history.Cases

    let common =
        unfilledRun history.Calendar (weightedSum (Array.create series.Length 1.0) series)

    series
    |> Array.map (fun counts ->
        let run = max common (unfilledRun history.Calendar counts)
        Array.append counts[.. counts.Length - 1 - run] (Array.create run nan))

/// One series for all places, in which a large one counts for less than its cases, so that its own fall cannot pass
/// for everyone's. It is scaled to have a Poisson count's variance.
let private index (series: float[][]) (ages: int) : float[] =
    let filled = series |> Array.map TimeSeries.interpolate

    let levels =
        filled
        |> Array.map (fun counts -> Array.average counts[counts.Length - ages ..])

    let weights = levels |> Array.map (fun level -> 1.0 / sqrt (level + 100.0))

    let moment (power: int) =
        (weights, levels)
        ||> Array.map2 (fun w level -> pown w power * (level + 1e-9))
        |> Array.sum

    let scale = moment 1 / moment 2
    weightedSum (weights |> Array.map ((*) scale)) filled

/// The shortfalls by age that late reports may have, each with its prior chance. A curve is the latest period's
/// shortfall over a power of the age plus one: Brazil's register has about 2 and 1.5, and Puerto Rico's 3.4 and 2.7.
let private curves (calendar: PeriodCalendar) (ages: int) : (float[] * float)[] =
    let powers =
        if calendar.IsMonthly then
            [ 2.2; 3.2; 6.0 ]
        else
            [ 1.2; 1.6; 2.2; 3.2; 6.0 ]

    let prior = Normal(log 2.0, 0.7)
    let latests = [| for step in 0..12 -> 0.8 * 1.3 ** float step |]
    let total = float powers.Length * Array.sumBy (log >> prior.Density) latests

    let curve (latest: float) (power: float) (age: int) =
        Math.Clamp(latest / float (age + 1) ** power - unseenShortfall, 0.0, greatestShortfall)

    [| for power in powers do
           for latest in latests -> Array.init ages (curve latest power), prior.Density(log latest) / total |]

/// The log probability, up to a constant, of counts whose shortfall and its spread are as given. `turning` multiplies
/// the variance of the course's smooth part.
let private logEvidence (course: Course) (counts: float[]) (turning: float) (shortfall: float[]) (spread: float[]) =
    let turned =
        { course with
            Variogram = course.Variogram |> Array.map ((*) turning) }

    let mean = course.Mean |> Array.mapi (fun age level -> level - shortfall[age])

    let under (scale: float, logWeight: float) =
        let covariance (i: int) (j: int) =
            scale * turned.Covariance(i, j) + spread[i] * spread[j] * pown 0.5 (abs (i - j))

        let matrix = Array.init counts.Length (covariance >> Array.init counts.Length)
        logWeight + (Laplace.poisson counts mean matrix).LogEvidence

    let each = Array.map under heavyTails
    let best = Array.max each
    best + log (each |> Array.sumBy (fun value -> exp (value - best)))

/// The mean and the standard deviation of the shortfall by age, or nothing where the periods look finished.
let private judge (calendar: PeriodCalendar) (odds: float) (series: float[][]) : (float * float)[] =
    let weighed, reach = if calendar.IsMonthly then 5, 4 else 8, 12
    let periods = series[0].Length

    let total = index series (min periods weighed)

    let hasFallen () =
        Array.last total < plainFall * Array.max total[periods - 1 - calendar.FromWeeks 3 .. periods - 2]

    if periods < weighed || not (hasFallen ()) then
        [||]
    else
        let course = CourseFinder(calendar, periods).Fit(total, weighed, weighed - 2)
        let density = logEvidence course (Array.rev total[periods - weighed ..])
        let none = Array.zeroCreate weighed
        let dip = Array.init weighed (fun age -> if age = 0 then 0.25 else 0.0)

        // Finished periods run their usual course, turn sharply, or dip as over a holiday.
        let finished =
            [| log 0.85 + density 1.0 none none
               log 0.1 + density 8.0 none none
               log 0.05 + density 1.0 dip dip |]

        let candidates, chances = curves calendar (max weighed reach) |> Array.unzip

        let late =
            (candidates, chances)
            ||> Array.map2 (fun curve chance ->
                let betweenCurves = curve |> Array.map ((*) 0.15)
                log (odds * chance) + density 1.0 curve betweenCurves)

        let best = Array.max (Array.append finished late)
        let weights = late |> Array.map (fun value -> exp (value - best))
        let lateWeight = Array.sum weights

        let moments (age: int) =
            let mean (value: float -> float) =
                Cholesky.dot weights (candidates |> Array.map (fun curve -> value curve[age]))
                / lateWeight

            let centre = mean id
            centre, sqrt (mean (fun shortfall -> pown (shortfall - centre) 2))

        if lateWeight > (finished |> Array.sumBy (fun value -> exp (value - best))) then
            Array.init reach moments
            |> Array.takeWhile (fun (mean, _) -> mean > unseenShortfall / 2.0)
        else
            [||]

/// Each location's delays, and how many closing periods are plainly unfinished in the export as a whole.
let estimate (history: Panel) : Delays[] * int =
    let series = withoutUnfilled history
    let last = series |> Array.map TimeSeries.lastPresent |> Array.max
    let empty = history.Periods - 1 - last

    let odds =
        if last < history.LastCounted then
            oddsBeforeZeros
        else
            priorOdds history.Calendar series.Length

    let judged =
        if last < 0 then
            [||]
        else
            series
            |> Array.filter (fun counts -> not (Double.IsNaN counts[last]))
            |> Array.map (fun counts -> counts[..last])
            |> judge history.Calendar odds

    let byAge (value: float * float -> float) =
        Array.append (Array.zeroCreate empty) (Array.map value judged)

    let shortfall = byAge fst

    let spread =
        byAge (fun (mean, sd) -> Double.Hypot(sd, placeSpread * (mean + unseenShortfall)))

    series
    |> Array.map (fun counts ->
        { Reported = counts
          Shortfall = shortfall
          Spread = spread
          IsOwn = false
          MayFall = false }),
    empty
    + (judged |> Array.takeWhile (fun (mean, _) -> mean > unseenShortfall)).Length
