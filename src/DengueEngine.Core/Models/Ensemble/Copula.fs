/// Ties the distributions at horizons 1, 2 and so on into sample paths. A forecast's error is taken to be a lasting
/// part, which builds up from the origin as an autoregression does, plus the passing noise of each count.
module internal DengueEngine.Core.Copula

open System

/// The lasting part fades by a factor of e in so many weeks.
[<Literal>]
let Memory = 26.0

/// The variance of log(1 + a Poisson count) with this mean, to first order.
let private poissonVariance (mean: float) : float = mean / ((1.0 + mean) * (1.0 + mean))

/// The variance of the passing noise beyond Poisson's, from second differences, which have six times the variance
/// of white noise. Busy periods count most, as they make the peaks.
let private extraNoise (calendar: PeriodCalendar) (own: Summaries) : float =
    let logs = own.Logs
    let mutable total = 0.0
    let mutable weights = 1.0

    for t in max 2 (logs.Length - calendar.FromWeeks 260.0) .. logs.Length - 1 do
        let bend = logs[t] - 2.0 * logs[t - 1] + logs[t - 2]

        if not (Double.IsNaN bend) then
            let count = exp own.Level[t] - 1.0
            total <- total + count * (min 4.0 (bend * bend) / 6.0 - poissonVariance count)
            weights <- weights + count

    max 0.0 (total / weights)

/// The share of the variance that is passing noise, in each of one site's predictions.
let noiseShares (predictions: NetworkForecast[]) : float[] =
    let extra = extraNoise predictions[0].Site.Calendar predictions[0].Site.Own

    predictions
    |> Array.map (fun one ->
        min
            0.9
            ((extra + poissonVariance (max 0.5 (exp one.Median - 1.0)))
             / (one.Spread * one.Spread)))

/// Deals out values[horizon - 1], which ascend, among as many paths in the order of correlated normal draws. So each
/// horizon keeps its distribution exactly. The first horizon lies so many periods after the last count.
let paths
    (calendar: PeriodCalendar)
    (firstLead: int)
    (noise: float[])
    (values: float[][])
    (random: RandomStream)
    : float[][] =
    let count = values[0].Length
    let keep = exp (-WeekSpans.ofPeriods calendar 1 / Memory)
    let variance (lead: int) = 1.0 - pown keep (2 * lead)
    let lasting = Array.zeroCreate<float> count
    let draws = Array.zeroCreate<float> count
    let result = Array.init count (fun _ -> Array.zeroCreate values.Length)

    for h in 0 .. values.Length - 1 do
        let carried =
            if h = 0 then
                0.0
            else
                keep * sqrt (variance (firstLead + h - 1) / variance (firstLead + h))

        let fresh, slow, quick =
            sqrt (1.0 - carried * carried), sqrt (1.0 - noise[h]), sqrt noise[h]

        let order = Array.init count id

        for path in 0 .. count - 1 do
            lasting[path] <- carried * lasting[path] + fresh * random.NextNormal()
            draws[path] <- slow * lasting[path] + quick * random.NextNormal()

        Array.Sort(draws, order)

        for rank in 0 .. count - 1 do
            result[order[rank]][h] <- values[h][rank]

    result
