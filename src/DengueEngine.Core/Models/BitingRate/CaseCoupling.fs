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

/// Smooths and inverts one location's series, which has at least one count. A width of 1 leaves the counts raw.
let fit (width: int) (panel: Panel) (location: int) : Coupling =
    let cases = panel.Cases location
    let population = Sample.mean (panel.Population location)

    let parameters = SiSir.parameters (populationOrAssumed population)
    let filled = TimeSeries.interpolate cases
    let smoothed = TimeSeries.centredMean width filled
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

/// Carries sampled paths of the biting rate from the last state through the model, then adds count noise.
let forecast (coupling: Coupling) (ratePaths: float[][]) (random: RandomStream) : Forecast =
    let start = Array.last coupling.Inversion.States

    let paths =
        ratePaths
        |> Array.map (
            BitingRate.project coupling.Parameters start
            >> Array.map (fun mean -> random.NextNegativeBinomial(mean, coupling.Size))
        )

    (Forecast.FromPaths paths).WithNotes coupling.Notes
