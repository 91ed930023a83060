namespace DengueEngine.Core

open System
open System.Numerics

/// A series' yearly cycle as it could be estimated at each period: three harmonics of its departures from the mean
/// of the past year. It is zero until a year has been seen. phasors[k][t] is harmonic k + 1, turned to period t.
[<Sealed>]
type internal YearlyCycle(periodsPerYear: float, phasors: Complex[][]) =

    let step = 2.0 * Math.PI / periodsPerYear

    /// The cycle so many periods after an origin, as estimated at that origin.
    member _.At(origin: int, ahead: float) : float =
        let turn = Complex.FromPolarCoordinates(1.0, step * ahead)
        let mutable total = Complex.Zero

        for k in phasors.Length - 1 .. -1 .. 0 do
            total <- (total + phasors[k][origin]) * turn

        total.Real

    /// What Running.mean of this age would make of the cycle, at each period. Taking it off a running mean of the
    /// series leaves that mean without its season.
    member _.Smoothed(age: float) : float[] =
        let keep = age / (1.0 + age)
        let result = Array.zeroCreate phasors[0].Length

        for k in 0 .. phasors.Length - 1 do
            let gain =
                (1.0 - keep) / (1.0 - Complex.FromPolarCoordinates(keep, -step * float (k + 1)))

            for t in 0 .. result.Length - 1 do
                result[t] <- result[t] + (gain * phasors[k][t]).Real

        result

/// Estimates the yearly cycles of series on one calendar.
[<Sealed>]
type internal CycleFinder(calendar: PeriodCalendar, periods: int) =

    /// The mean age, in years, of what a cycle is estimated from.
    static let memory = 20.0

    /// The power that each harmonic is expected to have before any is seen, as a share of a single year's noise.
    static let expectedPower = [| 0.3; 0.15; 0.05 |]

    let year = int calendar.PeriodsPerYear
    let waves = TimeSeries.harmonics expectedPower.Length calendar 0 periods

    let departures (series: float[]) =
        let means = Running.window year series

        series
        |> Array.mapi (fun t value -> value - means[min (periods - 1) (max t (year - 1))])

    /// A harmonic's Fourier coefficient under a running average. The first year's mean is not known before its end.
    let coefficients (average: float[] -> float[]) (k: int) (departure: float[]) =
        let along (wave: float[]) = average (Array.map2 (*) departure wave)
        let sine, cosine = along waves[2 * k], along waves[2 * k + 1]

        Array.init periods (fun t ->
            if t < year - 1 || Double.IsNaN sine[t] then
                Complex.Zero
            else
                Complex(2.0 * cosine[t], -2.0 * sine[t]))

    let power (value: Complex) =
        value.Real * value.Real + value.Imaginary * value.Imaginary

    let overAllYears = coefficients (Running.mean (memory * float year))

    /// Wiener's factor, signal / (signal + noise / years), with the noise taken from how single years scatter.
    let shrink (departure: float[]) (k: int) (estimate: Complex[]) =
        let single =
            coefficients (Running.window year) k departure
            |> Array.mapi (fun t value -> if t < year - 1 then nan else power value)
            |> Running.mean (10.0 * float year)

        let result = Array.zeroCreate periods
        let mutable years = 0.0

        for t in 0 .. periods - 1 do
            if not (Double.IsNaN departure[t]) then
                years <- min (2.0 * memory) (years + 1.0 / float year)

            if single[t] > 0.0 then
                let scatter = max 0.0 (single[t] - power estimate[t])
                let noise = (years * scatter + 0.5 * single[t]) / max 0.5 (years - 0.5)
                let signal = max 0.0 (power estimate[t] - noise / years) + expectedPower[k] * noise
                result[t] <- estimate[t] * (signal / (signal + noise / years))

        result

    let cycle (harmonic: int -> Complex[]) =
        let turned (k: int) =
            harmonic k
            |> Array.mapi (fun t value -> value * Complex(waves[2 * k + 1][t], waves[2 * k][t]))

        YearlyCycle(calendar.PeriodsPerYear, Array.init expectedPower.Length turned)

    /// The cycle of a series that surely has one, such as the weather.
    member _.Plain(series: float[]) : YearlyCycle =
        let departure = departures series
        cycle (fun k -> overAllYears k departure)

    /// The cycle with each harmonic shrunk as far as the years disagree about it.
    member _.Shrunk(series: float[]) : YearlyCycle =
        let departure = departures series
        cycle (fun k -> shrink departure k (overAllYears k departure))
