/// Made-up countries for the network to practise on. A few hundred real seasons are too few to learn from without
/// learning them by heart; these never repeat. Each location is a time-series SIRS model (Finkenstädt and Grenfell):
///   infections = S (1 - exp(-β (I^α + imports))),  log β = log R₀ + season + wetness + surges + noise,
/// with new serotypes that renew the susceptibles, and reports that drift, dip at the new year and go missing.
module internal DengueEngine.Core.SimulatedPanel

open System

/// The weeks that are simulated and thrown away, and those that are kept.
[<Literal>]
let private BurnIn = 209

[<Literal>]
let private Weeks = 620

/// The infectious share at which the mixing exponent has no effect, and at which a simulation starts.
[<Literal>]
let private UsualPrevalence = 1e-3

let private calendar = PeriodCalendar(PeriodKind.Week, DateOnly(2000, 1, 2))

/// What the locations of a country share. Rates are per week, and shares are of the population.
type private Country =
    {
        R0: float
        Mixing: float
        Recovery: float
        Waning: float
        Imports: float
        /// The share of the immune that a new serotype makes susceptible, in each week.
        Invasions: float[]
        Season: float -> float
        SurgeRate: float
        Surges: float[]
        PhaseSpread: float
        SharedNoise: float[]
        QuickNoise: float
        SlowNoise: float
        Wetness: float[]
        WetnessShared: float
        WetnessLag: float
        WetnessEffect: float
        /// The log of the reports for each infection, times the population.
        Reporting: float[]
        /// Fevers that are reported as dengue and are not.
        Background: float
        Dispersion: float
        Dropouts: float
        HolidayDip: float
    }

/// A stationary AR(1) process that forgets in so many weeks.
let private noise (random: RandomStream) (memory: float) (deviation: float) : float[] =
    let keep = exp (-1.0 / memory)
    let fresh = deviation * sqrt (1.0 - keep * keep)
    let values = Array.zeroCreate (BurnIn + Weeks)

    for t in 1 .. values.Length - 1 do
        values[t] <- keep * values[t - 1] + fresh * random.NextNormal()

    values

/// Spells of a few months in which transmission is far higher, in logs. They start at this rate a week.
let private surges (random: RandomStream) (rate: float) : float[] =
    let values = Array.zeroCreate (BurnIn + Weeks)

    for first in 0 .. values.Length - 1 do
        if Draw.chance random rate then
            let length = min (values.Length - first) (random.Next(10, 30))
            Span(values, first, length).Fill(Draw.uniform random 0.4 1.4)

    Running.mean 2.0 values

let private drawCountry (random: RandomStream) : Country =
    let uniform, logUniform, chance =
        Draw.uniform random, Draw.logUniform random, Draw.chance random

    let noise = noise random

    // At the fringe of dengue's range, cases are sporadic between the surges.
    let fringe = chance 0.15
    let surgeRate = if fringe then logUniform 0.003 0.012 else 0.0
    let second = 1.5 * uniform 0.0 1.0 ** 2.0
    let amplitude = logUniform 0.04 0.55 / sqrt (1.0 + second * second)

    let phase, secondPhase, size =
        uniform 0.0 Math.Tau, uniform 0.0 Math.Tau, log (logUniform 1e3 3e5)

    { R0 = if fringe then uniform 0.6 1.2 else uniform 1.1 2.0
      Mixing = uniform 0.92 0.99
      Recovery = uniform 0.3 0.7
      Waning = 1.0 / logUniform 80.0 500.0
      Imports = logUniform 1e-6 3e-4
      Invasions = Array.init (BurnIn + Weeks) (fun _ -> if chance (1.0 / 300.0) then uniform 0.1 0.6 else 0.0)
      Season = fun angle -> amplitude * (sin (angle + phase) + second * sin (2.0 * angle + secondPhase))
      SurgeRate = surgeRate
      Surges = surges random surgeRate
      PhaseSpread = logUniform 0.1 1.2
      SharedNoise =
        (noise (logUniform 2.0 8.0) (logUniform 0.02 0.15), noise (logUniform 20.0 100.0) (logUniform 0.02 0.15))
        ||> Array.map2 (+)
      QuickNoise = logUniform 0.03 0.2
      SlowNoise = logUniform 0.02 0.15
      Wetness = noise 2.0 1.0
      WetnessShared = uniform 0.3 0.9
      WetnessLag = uniform 2.0 6.0
      WetnessEffect = uniform 0.0 0.2
      Reporting =
        (noise 1.0 (logUniform 0.02 0.15), noise 400.0 (uniform 0.0 0.7))
        ||> Array.map2 (fun quick drift -> size + quick + drift)
      Background = logUniform 1e-6 1e-3
      Dispersion = logUniform 4.0 500.0
      Dropouts = if chance 0.25 then logUniform 0.003 0.05 else 0.0
      HolidayDip = if chance 0.5 then uniform 0.0 0.35 else 0.0 }

/// The share of a location that is infected in each week, given the log of its own factor of transmission.
let private infections (country: Country) (forcing: float[]) (random: RandomStream) : float[] =
    let delay = random.Next 40
    let result = Array.zeroCreate forcing.Length
    let mutable susceptible = 1.0 / country.R0
    let mutable infectious = UsualPrevalence

    for t in 0 .. result.Length - 1 do
        let beta = country.R0 * exp (forcing[t] + country.SharedNoise[t])

        let contacts =
            UsualPrevalence * (infectious / UsualPrevalence) ** country.Mixing
            + country.Imports

        let renewal =
            country.Waning + (if t >= delay then country.Invasions[t - delay] else 0.0)

        result[t] <- susceptible * (1.0 - exp (-beta * contacts))
        susceptible <- susceptible - result[t] + (1.0 - susceptible) * renewal
        infectious <- Double.Lerp(infectious, result[t], country.Recovery)

    result

/// The counts after the burn-in. Half of the returns that go missing come a week late.
let private reports (country: Country) (infected: float[]) (random: RandomStream) : float[] =
    let size, drift = 1.2 * random.NextNormal(), noise random 150.0 0.3
    let counts = Array.zeroCreate (Weeks + 1)

    for week in 0 .. Weeks - 1 do
        let t = BurnIn + week

        let dip =
            if float (week + 2) % calendar.PeriodsPerYear < 2.0 then
                country.HolidayDip
            else
                0.0

        let mean =
            (1.0 - dip)
            * (infected[t] + country.Background)
            * exp (size + drift[t] + country.Reporting[t])

        let count = random.NextNegativeBinomial(mean, country.Dispersion)

        if not (Draw.chance random country.Dropouts) then
            counts[week] <- counts[week] + count
        elif Draw.chance random 0.5 then
            counts[week + 1] <- count

    Array.take Weeks counts

/// One location's counts and rain.
let private location (country: Country) (random: RandomStream) : float[] * float[] =
    let strength, phase =
        exp (0.3 * random.NextNormal()), country.PhaseSpread * random.NextNormal()

    let season (week: float) =
        strength * country.Season(Math.Tau * week / calendar.PeriodsPerYear + phase)

    let wetness =
        (country.Wetness, noise random 1.0 (sqrt (1.0 - country.WetnessShared ** 2.0)))
        ||> Array.map2 (fun shared own -> country.WetnessShared * shared + own)

    let breeding = Running.mean (country.WetnessLag - 1.0) wetness

    let ownSurges, exposure =
        surges random country.SurgeRate, Draw.uniform random 0.3 1.0

    let surge (t: int) =
        max ownSurges[t] (exposure * country.Surges[t])

    let forcing =
        (noise random 4.0 country.QuickNoise, noise random 50.0 country.SlowNoise)
        ||> Array.mapi2 (fun t quick slow ->
            season (float t)
            + country.WetnessEffect * breeding[max 0 (t - 2)]
            + quick
            + slow
            + surge t)

    let rain (t: int) =
        pown (max 0.0 (3.0 + wetness[t] + 3.0 * season (float t + 1.5 * country.WetnessLag))) 2

    reports country (infections country forcing random) random, Array.init Weeks ((+) BurnIn >> rain)

/// A weekly panel of one to 13 locations, which may have rain.
let draw (random: RandomStream) : Panel =
    let country = drawCountry random
    let count = if Draw.chance random 0.25 then 1 else random.Next(3, 14)
    let cases, rain = Array.init count (fun _ -> location country random) |> Array.unzip
    let panel = Panel(calendar, Array.init count string<int>, cases)

    if Draw.chance random 0.4 then
        panel.WithCovariate(CovariateNames.Rainfall, rain)
    else
        panel
