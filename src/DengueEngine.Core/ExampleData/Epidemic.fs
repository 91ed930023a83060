/// The simulated data: a stochastic renewal process on the island, driven by its weather. With x a district's count
/// as a share of its usual count,
/// E x(t) = pressure(t)^0.8 exp(climate(t) + serotype(t) + noise(t) - 0.1 (immunity(t) - 1)).
module internal DengueEngine.Core.Epidemic

open System

let private calendar = PeriodCalendar(PeriodKind.Week, DateOnly(2007, 1, 6))
let private weeks = 730

/// Weeks that are run and thrown away, so that the data do not show the starting values.
let private burnIn = 104

/// The shares of new cases that stem from cases one, two and three weeks before.
let private generationInterval = [| 0.55; 0.3; 0.15 |]

/// The share of a district's infection pressure that comes from its neighbours.
let private coupling = 0.15

/// New serotypes raise transmission for some months around these times (years since 1970), by this much.
let private serotypes = [| 39.45, 0.12; 44.4, 0.1; 47.4, 0.27; 49.8, 0.17 |]

/// The effect on log transmission of rain 6 to 12 weeks before, heat 3 weeks before, and Niño 4 6 weeks before.
let private climateEffect (shared: Climate.Ocean) (weather: Climate.Weather) : float[] =
    let usualRain, usualHeat =
        Array.average weather.Rainfall, Array.average weather.Temperature

    Array.init weather.Rainfall.Length (fun t ->
        if t < 12 then
            0.0
        else
            0.2
            * log ((Array.average weather.Rainfall[t - 12 .. t - 6] + 15.0) / (usualRain + 15.0))
            + 0.03 * (weather.Temperature[t - 3] - usualHeat)
            + 0.03 * shared.Nino4[t - 6])

let private serotypeEffect (years: float) : float =
    serotypes
    |> Array.sumBy (fun (peak, size) -> size * exp (-0.5 * pown ((years - peak) / 0.22) 2))

/// Negative-binomial counts, given each district's log transmission by week.
let private spread (transmission: float[][]) (random: RandomStream) : float[][] =
    let usual = Island.districts |> Array.map _.UsualCases
    let cases = usual |> Array.map (Array.create (burnIn + weeks))
    let immunity = Array.create usual.Length 1.0

    for t in generationInterval.Length .. burnIn + weeks - 1 do
        let infectious =
            Array.init usual.Length (fun d ->
                generationInterval
                |> Array.mapi (fun lag share -> share * cases[d][t - 1 - lag] / usual[d])
                |> Array.sum)

        for d in 0 .. usual.Length - 1 do
            let around = Island.neighbours[d] |> Array.averageBy (Array.get infectious)
            let pressure = Double.Lerp(infectious[d], around, coupling) + 0.01

            let expected =
                pressure ** 0.8 * exp (transmission[d][t] - 0.1 * (immunity[d] - 1.0))

            cases[d][t] <- random.NextNegativeBinomial(usual[d] * expected, 60.0)
            immunity[d] <- Double.Lerp(immunity[d], cases[d][t] / usual[d], 0.02)

    cases

/// Eleven districts by 730 weeks from 2007-01-06, with population, covariates and neighbours.
let simulate (random: RandomStream) : Panel =
    let years = Array.init (burnIn + weeks) (fun t -> calendar.Years(t - burnIn))
    let shared = Climate.ocean years (random.Derive "ocean")

    let weather =
        Island.districts
        |> Array.mapi (fun d district -> Climate.weather years shared district (random.Derive $"weather {d}"))

    let noise (name: string) =
        Climate.redNoise 0.85 years.Length (random.Derive name)

    let islandNoise = noise "island"

    let transmission =
        weather
        |> Array.mapi (fun d local ->
            let own = noise $"district {d}"

            climateEffect shared local
            |> Array.mapi (fun t climate -> climate + serotypeEffect years[t] + 0.035 * (islandNoise[t] + own[t])))

    let population =
        Island.districts
        |> Array.map (fun district ->
            Array.init weeks (fun t -> round (district.Population * pown 1.008 (calendar.Start(t).Year - 2007))))

    let covariates: (string * int * (Climate.Weather -> float[])) list =
        [ CovariateNames.Rainfall, 1, _.Rainfall
          CovariateNames.Temperature, 2, _.Temperature
          CovariateNames.Humidity, 1, _.Humidity
          "nino12", 2, (fun _ -> shared.Nino12)
          "nino4", 2, (fun _ -> shared.Nino4)
          "ozone", 1, _.Ozone
          "omega", 4, _.Omega ]

    let recorded (digits: int) (series: float[]) =
        series[burnIn..] |> Array.map (fun value -> Math.Round(value, digits) + 0.0)

    let cases = spread transmission (random.Derive "cases") |> Array.map (recorded 0)

    (Panel(calendar, Island.names, cases).WithPopulation(population).WithNeighbours(Island.neighbours), covariates)
    ||> List.fold (fun panel (name, digits, pick) ->
        panel.WithCovariate(name, weather |> Array.map (pick >> recorded digits)))
