/// Turns a model's single path into a forecast, by what the same model would have done from the history's own weeks.
/// An ODE's growth compounds, so its sampled parameters say little about its errors. Its hindcasts do.
/// Everything here is on the scale of log(1 + cases), and measured from the level at each origin.
module internal DengueEngine.Core.Hindcasts

open System

/// The expected counts of the weeks after a week of the history.
type Hindcast = { Origin: int; Path: float[] }

type Options =
    {
        /// Whether the model's growth is freed of its past bias, and cut to the share of it that came true.
        Shrink: bool
        Paths: int
    }

type Series =
    {
        /// The counts as log(1 + cases).
        Logs: float[]
        /// Their level at each week, which rests on that week and earlier ones.
        Levels: float[]
        /// No forecast exceeds this.
        Population: float
    }

/// Hindcasts start from the latest five years of weeks that have a count.
[<Literal>]
let private MostOrigins = 260

/// A lead with fewer scored hindcasts is judged by the longest lead that has so many.
[<Literal>]
let private FewestScored = 10

/// Errors come from no fewer hindcasts than these.
[<Literal>]
let private FewestAnalogues = 26

/// Hindcasts share their weeks with the model's fit. They are widened as if it had so many coefficients.
[<Literal>]
let private Optimism = 3.0

/// The level is the running mean, of those with these mean ages in weeks, that best foretold the next four weeks.
let seriesOf (population: float) (cases: float[]) : Series =
    let logs = Array.map Double.LogP1 cases

    let error (levels: float[]) =
        [ 1..4 ]
        |> List.sumBy (fun lead ->
            Array.map2 (fun count level -> abs (count - level)) logs (TimeSeries.lag lead levels)
            |> Sample.present
            |> Array.sum)

    { Logs = logs
      Population = population
      Levels =
        [ 0.1; 0.25; 0.5; 1.0; 1.5; 2.5; 4.0 ]
        |> List.map (fun age -> Running.mean age logs)
        |> List.minBy error }

/// The weeks to hindcast from, none earlier than the given one.
let origins (first: int) (series: Series) : int[] =
    let counted =
        [| first .. series.Logs.Length - 2 |]
        |> Array.filter (fun week -> not (Double.IsNaN series.Logs[week]))

    counted[max 0 (counted.Length - MostOrigins) ..]

/// A model's path from each of the origins.
let run (path: int -> float[]) (origins: int[]) : Hindcast[] =
    origins |> Array.map (fun origin -> { Origin = origin; Path = path origin })

/// What a hindcast said of one lead and what followed, which is NaN without a count.
[<Struct>]
type private Outcome = { Growth: float; Change: float }

let private outcome (series: Series) (lead: int) (hindcast: Hindcast) : Outcome =
    let level, target = series.Levels[hindcast.Origin], hindcast.Origin + lead

    { Growth = Double.LogP1 hindcast.Path[lead - 1] - level
      Change =
        if target < series.Logs.Length then
            series.Logs[target] - level
        else
            nan }

let private scored (series: Series) (hindcasts: Hindcast[]) (lead: int) : Outcome[] =
    hindcasts
    |> Array.map (outcome series lead)
    |> Array.filter (fun one -> not (Double.IsNaN one.Change))

/// From a model's growth to the change that is expected of it: the growth, held within what the hindcasts ever said,
/// less their bias, times the slope from 0 to 1 that fits their outcomes best.
let private shrinkage (outcomes: Outcome[]) : float -> float =
    let growths = outcomes |> Array.map _.Growth
    let least, most = Array.min growths, Array.max growths
    let bias = outcomes |> Array.averageBy (fun one -> one.Growth - one.Change)

    let agreement =
        outcomes |> Array.sumBy (fun one -> (one.Growth - bias) * one.Change)

    let spread =
        growths |> Array.sumBy (fun growth -> (growth - bias) * (growth - bias))

    let slope =
        if spread > 0.0 then
            Math.Clamp(agreement / spread, 0.0, 1.0)
        else
            0.0

    fun growth -> slope * (Math.Clamp(growth, least, most) - bias)

/// The squared error of the shrunk hindcasts over the leads up to one, for choosing among a model's variants.
let loss (series: Series) (longest: int) (hindcasts: Hindcast[]) : float =
    [ 1..longest ]
    |> List.map (scored series hindcasts)
    |> List.filter (Array.isEmpty >> not)
    |> List.sumBy (fun outcomes ->
        let expected = shrinkage outcomes
        outcomes |> Array.sumBy (fun one -> pown (one.Change - expected one.Growth) 2))

/// The half of the hindcasts whose level was nearest to today's, the latest first among equals. Those from under half
/// of today's level are left out: years without a case say nothing of the errors in an outbreak.
let private analoguesOf (series: Series) (hindcasts: Hindcast[]) : Hindcast[] =
    let level = Array.last series.Levels

    Array.rev hindcasts
    |> Seq.sortBy (fun one -> abs (series.Levels[one.Origin] - level))
    |> Seq.indexed
    |> Seq.filter (fun (rank, one) ->
        rank < FewestAnalogues
        || rank < hindcasts.Length / 2 && series.Levels[one.Origin] >= level / 2.0)
    |> Seq.map snd
    |> Array.ofSeq

/// One lead's median, and each analogue's error there.
type private Lead = { Median: float; Errors: float[] }

/// The forecast around the model's path from the last week; None when too few hindcasts can be scored.
/// Each error is taken in both directions, and a sample path follows the errors of one hindcast.
let forecast
    (options: Options)
    (series: Series)
    (hindcasts: Hindcast[])
    (path: float[])
    (random: RandomStream)
    : Forecast option =
    let level = Array.last series.Levels

    let analogues = analoguesOf series hindcasts

    let reach =
        seq { 1 .. path.Length }
        |> Seq.takeWhile (fun lead -> (scored series analogues lead).Length >= FewestScored)
        |> Seq.length

    let judge (lead: int) =
        let known = min lead reach
        let outcomes = scored series hindcasts known
        let expected = if options.Shrink then shrinkage outcomes else id

        // Hindcasts a lead apart are the nearest that share no week. Beyond their reach, errors grow as a random
        // walk's.
        let independent = float outcomes.Length / float known
        let widening = sqrt ((1.0 + Optimism / independent) * float lead / float known)

        { Median = level + expected (Double.LogP1 path[lead - 1] - level)
          Errors =
            analogues
            |> Array.map (outcome series known >> fun one -> widening * (one.Change - expected one.Growth)) }

    let count (lead: Lead) (error: float) =
        round (min series.Population (Double.ExpM1(lead.Median + error)))

    let quantiles (lead: Lead) =
        Array.append lead.Errors (Array.map (~-) lead.Errors)
        |> Sample.quantiles QuantileLevels.all
        |> Array.map (count lead)

    if reach = 0 then
        None
    else
        let leads = Array.map judge [| 1 .. path.Length |]

        let runs =
            leads
            |> Array.map _.Errors
            |> Array.transpose
            |> Array.filter (Array.last >> Double.IsNaN >> not)
            |> Array.map TimeSeries.interpolate
            |> Array.collect (fun errors -> [| errors; Array.map (~-) errors |])
            |> Array.randomShuffleWith random

        let paths =
            Array.init options.Paths (fun draw -> Array.map2 count leads runs[draw % runs.Length])

        Some(Forecast.FromQuantiles(Array.map quantiles leads).WithPaths paths)
