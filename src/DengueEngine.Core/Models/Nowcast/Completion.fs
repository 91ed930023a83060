namespace DengueEngine.Core

open System
open MathNet.Numerics.Distributions

/// A location's reports, and how far they fall short of their final counts. Past the end of Shortfall they are final.
type internal Delays =
    {
        /// The whole history, oldest first. A period that nothing is known of is missing.
        Reported: float[]
        /// By age, 0 being the latest period: the expected log of final count over reported count.
        Shortfall: float[]
        /// By age: the standard deviation of that log, beyond what Poisson counts explain.
        Spread: float[]
        /// True when the shortfall is the place's own, and false when it was judged for all places at once.
        IsOwn: bool
        /// Whether cases are withdrawn often enough that a count may end below its report.
        MayFall: bool
    }

    member this.ReportedAt(age: int) : float =
        if age < this.Reported.Length then
            this.Reported[this.Reported.Length - 1 - age]
        else
            nan

    member this.ShortfallAt(age: int) : float =
        if age < this.Shortfall.Length then
            this.Shortfall[age]
        else
            0.0

    member this.SpreadAt(age: int) : float =
        if age < this.Spread.Length then this.Spread[age] else 0.0

    /// The history with each count made up by its expected shortfall.
    member this.Scaled() : float[] =
        this.Reported
        |> Array.mapi (fun t count ->
            count
            + round (count * Double.ExpM1(this.ShortfallAt(this.Reported.Length - 1 - t))))

/// The posterior of a location's final counts. With x the log of a period's expected count, which follows the course,
/// and z = x - shortfall + error, its report is Poisson with mean exp z, and what is still to come is Poisson with
/// mean exp x - exp z. Laplace's method gives x and z under each way that reporting may have gone,
/// and the reports say how likely each way is.
module internal Completion =

    /// The prior chance that the latest reports are held up, as by a holiday or a failed upload.
    let private stallChance = 0.03

    /// A stall sets reporting back by about so many periods.
    let private stallPeriods = 2.0

    /// A place whose own delays are unknown may be this many times further behind than the rest, with this chance.
    let private laggards = [| 2.0, 0.2; 4.0, 0.05 |]

    /// The correlation of the shortfall's errors from one age to the next.
    let private correlation = 0.7

    /// The degrees of freedom of the Student's t that stands in for the normal posterior.
    let private tailFreedom = 8.0

    /// No draw exceeds this multiple of the location's largest count, plus one.
    let private greatestMultiple = 10.0

    /// The mean and covariance of z - x, by age.
    type private Reporting =
        { Chance: float
          Mean: int -> float
          Covariance: int -> int -> float }

    /// A normal posterior of x at the open ages, then z at the same.
    type private Posterior =
        { LogEvidence: float
          Mean: float[]
          Factor: float[][] }

    let private regimes (delays: Delays) (ages: int) : Reporting[] =
        let correlations = Array.init ages (pown correlation)

        let slower = if delays.IsOwn then [||] else laggards

        let usual =
            { Chance = 1.0 - stallChance - Array.sumBy snd slower
              Mean = fun age -> -delays.ShortfallAt age
              Covariance = fun i j -> delays.SpreadAt i * delays.SpreadAt j * correlations[abs (i - j)] }

        let setback (age: int) =
            stallPeriods * abs (delays.ShortfallAt age - delays.ShortfallAt(age + 1))

        [| usual
           { Chance = stallChance
             Mean = fun age -> usual.Mean age - setback age
             Covariance = fun i j -> usual.Covariance i j + setback i * setback j * (if i = j then 1.0 else 0.5) }
           for multiple, chance in slower do
               { Chance = chance
                 Mean = fun age -> multiple * usual.Mean age
                 Covariance = fun i j -> multiple * usual.Covariance i j } |]

    let private posterior (delays: Delays) (course: Course) (openAges: int[]) (reporting: Reporting) : Posterior =
        // A variable is an age, and whether it is z there rather than x.
        let mean (struct (age: int, isReport: bool)) =
            course.Mean[age] + (if isReport then reporting.Mean age else 0.0)

        let covariance (struct (one: int, isReport: bool)) (struct (other: int, isOtherReport: bool)) =
            course.Covariance(one, other)
            + (if isReport && isOtherReport then
                   reporting.Covariance one other
               else
                   0.0)

        let seenAges =
            [| 0 .. course.Mean.Length - 1 |]
            |> Array.filter (delays.ReportedAt >> Double.IsNaN >> not)

        let seen = seenAges |> Array.map (fun age -> struct (age, true))
        let withSeen (variable: struct (int * bool)) = Array.map (covariance variable) seen

        let fit =
            Laplace.poisson (Array.map delays.ReportedAt seenAges) (Array.map mean seen) (Array.map withSeen seen)

        let wanted =
            [| for isReport in [ false; true ] do
                   for age in openAges -> struct (age, isReport) |]

        let links = Array.map withSeen wanted
        let explained = links |> Array.map (Cholesky.whiten fit.Factor)

        { LogEvidence = log reporting.Chance + fit.LogEvidence
          Mean =
            (wanted, links)
            ||> Array.map2 (fun variable link -> mean variable + Cholesky.dot link fit.Pull)
          Factor =
            Cholesky.factor wanted.Length (fun i j ->
                covariance wanted[i] wanted[j] - Cholesky.dot explained[i] explained[j]) }

    /// Draws of the final counts of the last so many periods, oldest first; a single one where all are final.
    /// Some period of the course must have a report.
    let draw (delays: Delays) (course: Lazy<Course>) (periods: int) (draws: int) (random: RandomStream) : float[][] =
        let reported = delays.Reported[delays.Reported.Length - periods ..]

        let openAges =
            [| 0 .. periods - 1 |]
            |> Array.filter (fun age -> delays.SpreadAt age > 0.0 || Double.IsNaN(delays.ReportedAt age))

        if openAges.Length = 0 then
            [| reported |]
        else
            let ways =
                regimes delays course.Value.Mean.Length
                |> Array.map (posterior delays course.Value openAges)

            let best = ways |> Array.map _.LogEvidence |> Array.max

            let choice =
                Categorical(ways |> Array.map (fun way -> exp (way.LogEvidence - best)), random)

            let ceiling =
                log (greatestMultiple * (1.0 + Array.max (Sample.present (delays.Scaled()))))

            let final (count: float) (x: float) (z: float) =
                if Double.IsNaN count then
                    random.NextPoisson(exp (min x ceiling))
                elif x >= z then
                    count + random.NextPoisson(exp (min x ceiling) - exp z)
                elif delays.MayFall then
                    count - min count (random.NextPoisson(count * -Double.ExpM1(x - z)))
                else
                    count

            Array.init draws (fun _ ->
                let chosen = ways[choice.Sample()]
                let scale = sqrt ((tailFreedom - 1.0) / random.NextGamma(tailFreedom / 2.0, 0.5))

                let errors =
                    Cholesky.colour chosen.Factor (Array.init chosen.Mean.Length (fun _ -> random.NextNormal()))

                let value (k: int) = chosen.Mean[k] + scale * errors[k]
                let path = Array.copy reported

                for k in 0 .. openAges.Length - 1 do
                    let at = periods - 1 - openAges[k]
                    path[at] <- final reported[at] (value k) (value (openAges.Length + k))

                path)
