/// Made-up weekly weather for the island: two monsoons, a hot season, and an El Niño cycle that bends both.
module internal DengueEngine.Core.Climate

open System

/// What all districts share, week by week.
type Ocean =
    { Nino12: float[]
      Nino4: float[]
      WetSpells: float[]
      WarmSpells: float[] }

/// One district's weather: mm, °C, per cent, Dobson units, and vertical velocity in Pa/s (negative is rising air).
type Weather =
    { Rainfall: float[]
      Temperature: float[]
      Humidity: float[]
      Ozone: float[]
      Omega: float[] }

/// A stationary AR(1) series with unit variance.
let redNoise (persistence: float) (weeks: int) (random: RandomStream) : float[] =
    let shock = sqrt (1.0 - persistence * persistence)

    Array.zeroCreate<unit> (weeks - 1)
    |> Array.scan (fun last () -> persistence * last + shock * random.NextNormal()) (random.NextNormal())

/// A cosine that peaks at the given time, in years.
let private wave (period: float) (peak: float) (years: float) : float =
    cos (2.0 * Math.PI * (years - peak) / period)

/// The shared series at the given times, in years since 1970.
let ocean (years: float[]) (random: RandomStream) : Ocean =
    let noise (name: string) (persistence: float) =
        redNoise persistence years.Length (random.Derive name)

    let cycle (time: float) =
        0.7 * wave 3.4 46.9 time + 0.4 * wave 5.3 46.2 time

    { Nino12 = Array.map2 (fun time own -> cycle (time + 0.3) + 0.65 * own) years (noise "nino12" 0.93)
      Nino4 = Array.map2 (fun time own -> 0.8 * cycle time + 0.3 * own) years (noise "nino4" 0.96)
      WetSpells = noise "wet" 0.45
      WarmSpells = noise "warm" 0.8 }

/// The weather of a district. The first monsoon weakens and the land cools towards the north-east.
let weather (years: float[]) (shared: Ocean) (district: Island.District) (random: RandomStream) : Weather =
    let inland = float (district.Column + district.Row) / 8.0
    let series (value: int -> float) = Array.init years.Length value

    let wetness =
        series (fun t ->
            0.6 * wave 0.5 0.35 years[t]
            + (0.45 - 0.5 * inland) * wave 1.0 0.45 years[t]
            + 0.15 * shared.Nino4[t]
            + 0.5 * shared.WetSpells[t])

    { Rainfall = series (fun t -> max 0.0 (42.0 * exp wetness[t] * random.NextGamma(3.0, 3.0) - 9.0))
      Temperature =
        series (fun t ->
            28.2 - 2.0 * inland + 0.9 * wave 1.0 0.3 years[t] + 0.25 * shared.Nino12[t]
            - 0.25 * wetness[t]
            + 0.35 * shared.WarmSpells[t]
            + 0.2 * random.NextNormal())
      Humidity = series (fun t -> 79.0 + 12.0 * tanh (0.4 * wetness[t] + 0.15 * random.NextNormal()))
      Ozone = series (fun t -> 262.0 + 11.0 * wave 1.0 0.6 years[t] + 3.0 * random.NextNormal())
      Omega = series (fun t -> -0.02 - 0.025 * wetness[t] + 0.015 * random.NextNormal()) }
