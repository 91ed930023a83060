/// What the SI-SIR forecasters share: counts become biting rates, and forecast rates become counts again.
module internal DengueEngine.Core.CaseCoupling

open System

/// The width of the papers' centred moving average, in weeks.
[<Literal>]
let SmoothingWidth = 5

/// Stands in when the data give no population. While few are immune, the size hardly changes a forecast.
[<Literal>]
let private AssumedPopulation = 1e7

[<Literal>]
let AssumedPopulationNote =
    "The data give no population, so ten million is assumed."

[<Literal>]
let InterpolatedNote = "Missing counts in the history were interpolated."

let populationOrAssumed (size: float) : float =
    if Double.IsNaN size then AssumedPopulation else size

type Options =
    {
        /// The width of the centred mean, an odd number. A width of 1 leaves the counts raw.
        Smoothing: int
        /// The papers' Table 1 for a population of one.
        PerHuman: SiSir.Parameters
    }

/// The papers' parameters, with a centred mean of the given width.
let published (width: int) : Options =
    { Smoothing = width
      PerHuman = SiSir.parameters 1.0 }

type Coupling =
    {
        Parameters: SiSir.Parameters
        /// The counts, with gaps interpolated and then smoothed.
        Smoothed: float[]
        Inversion: BitingRate.Inversion
        /// The negative-binomial size of the counts' scatter about their moving average.
        Size: float
        Notes: string list
    }

let private couple (options: Options) (smooth: float[] -> float[]) (panel: Panel) : Coupling =
    let cases = panel.Cases 0
    let population = Sample.mean (panel.Population 0)
    let humans = populationOrAssumed population

    let parameters =
        { options.PerHuman with
            Humans = humans
            Vectors = humans * options.PerHuman.Vectors }

    let filled = TimeSeries.interpolate cases
    let smoothed = smooth filled
    let inversion = BitingRate.invert parameters smoothed

    { Parameters = parameters
      Smoothed = smoothed
      Inversion = inversion
      Size = NegativeBinomial.sizeAboutMovingAverage SmoothingWidth cases filled
      Notes =
        [ if TimeSeries.countMissing cases > 0 then
              InterpolatedNote
          if Double.IsNaN population then
              AssumedPopulationNote
          if inversion.Floored > 0 then
              "Counts near zero were raised to 0.5 to keep the biting rate finite."
          if inversion.Bounded > 0 then
              "Some biting rates were held between 0 and 5 a week." ] }

/// Smooths and inverts a panel's first location, which has at least one count. As in the papers, the mean narrows
/// towards the ends of the series.
let asPublished (options: Options) (panel: Panel) : Coupling =
    couple options (TimeSeries.centredMean options.Smoothing) panel

/// As published, for one location and with the papers' parameters.
let fit (width: int) (panel: Panel) (location: int) : Coupling =
    asPublished (published width) (panel.Select [| location |])

type RealTime =
    {
        Whole: Coupling
        /// The inversion of the last weeks up to an earlier origin, had the history ended there: those whose means
        /// reached past it, after the last whose mean did not. The origin lies at least a mean's width into the series.
        Ending: int -> BitingRate.Inversion
    }

/// As published, but the counts are first extended by half the mean's width, by an autoregression of their logarithms.
/// Otherwise the last count stays raw, and each forecast starts from the noisiest biting rate of all.
let inRealTime (options: Options) (history: Panel) : RealTime =
    let reach = options.Smoothing / 2
    let counts = TimeSeries.interpolate (history.Cases 0)
    let logs = Array.map Double.LogP1 counts
    let model = Autoregression.fit logs

    let smoothBetween (first: int) (origin: int) =
        let extension =
            Autoregression.expected model logs[..origin] reach
            |> Array.map (Double.ExpM1 >> max 0.0)

        let means =
            TimeSeries.centredMean options.Smoothing (Array.append counts[first..origin] extension)

        means[.. origin - first]

    let whole = couple options (fun _ -> smoothBetween 0 (counts.Length - 1)) history

    { Whole = whole
      Ending =
        fun origin ->
            (smoothBetween (origin - 2 * reach) origin)[reach..]
            |> BitingRate.invertFrom whole.Parameters whole.Inversion.States[origin - reach] }
