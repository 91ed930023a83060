namespace DengueEngine.Core

open System

/// Writes the network's inputs for a site, an origin and a lead, from nothing after the origin. It serves one thread.
/// The factors and offsets only bring each input near a unit scale; a change to any input needs the network learnt
/// again, and a new format version.
[<Sealed>]
type internal Inputs(calendar: PeriodCalendar) =
    static let width = 128
    static let limit = 6.0

    // The noise that an input gets in training. Slow inputs get much: they could name a country and a year, whose
    // future the network would then learn by heart.
    static let exact, fast, slow = 0f, 0.1f, 0.7f

    let values, noise = Array.zeroCreate<float32> width, Array.zeroCreate<float32> width
    let mutable written = 0
    let past = PastYears calendar

    let month, quarter, year =
        calendar.FromWeeks 4.0, calendar.FromWeeks 13.0, int calendar.PeriodsPerYear

    /// How far the centres of Summaries.Month and Quarter lie before their ends.
    let monthCentre, quarterCentre = calendar.FromWeeks 2.0, calendar.FromWeeks 6.0

    let put (deviation: float32) (value: float) =
        values[written] <-
            if Double.IsNaN value then
                0f
            else
                float32 (Math.Clamp(value, -limit, limit))

        noise[written] <- deviation
        written <- written + 1

    let flag (holds: bool) = if holds then 1.0 else 0.0
    let at (series: float[]) (t: int) = if t >= 0 then series[t] else nan
    let usual (x: Summaries) (t: int) = (Array.last x.LogMeans)[t]
    let growth (x: Summaries) (t: int) = x.Level[t] - x.LogMeans[1][t]

    /// The change from the origin's time of year to the target's. Level is about a week old.
    let seasonalChange (x: Summaries) (t: int) (target: int) =
        past.Of(t, x.Month, target, monthCentre, x.Month, t + monthCentre / 2)

    /// The terms of the autoregression whose coefficients the network gives.
    let terms (site: Site) (t: int) (target: int) =
        let own, level = site.Own, site.Own.Level[t]
        put exact (seasonalChange own t target).Mean
        put exact (seasonalChange site.Panel.Total t target).Mean
        put exact (seasonalChange site.Panel.Typical t target).Mean
        let struct (_, median, _) = past.Of(t, own.Month, target, monthCentre).Range()

        put
            exact
            (0.5
             * (0.5 * (median + past.Of(t, own.Quarter, target, quarterCentre).Mean) - level))

        put exact (2.0 * (own.Logs[t] - level))
        put exact (1.5 * growth own t)
        put exact (0.6 * (level - own.LogMeans[4][t]))
        put exact (0.5 * (level - usual own t))
        put exact (2.0 * growth site.Panel.Total t)

    /// The lead, and how much there is to go on.
    let setting (site: Site) (t: int) (lead: int) =
        let weeks, level = WeekSpans.ofPeriods calendar lead, site.Own.Level[t]
        let total, typical = site.Panel.Total.Level[t], site.Panel.Typical.Level[t]
        let seasons = (seasonalChange site.Own t (t + lead)).Count
        put exact 1.0
        put exact (flag calendar.IsMonthly)
        put exact (log (weeks / 8.0))
        put exact (weeks / 26.0 - 1.0)
        put exact (2.0 * exp (-weeks / 3.0))
        put exact (2.0 * exp (-weeks / 10.0))
        put exact (sin (Math.Tau * weeks / 52.0))
        put exact (cos (Math.Tau * weeks / 52.0))
        put slow (0.7 * log (min 12.0 (float (t - site.Own.First + 1) / float year) / 3.0))
        put exact (flag (seasons = 0))
        put exact (2.0 / float (1 + seasons))
        put slow (0.5 * log (min 30.0 site.Panel.Begun[t]) - 1.0)
        put exact (flag (site.Panel.Begun[t] <= 1.0))
        put fast (0.5 * (level - 3.0))
        put fast (2.0 * exp (-0.5 * level))
        put fast (2.0 * exp (-1.5 * level))
        put slow (0.5 * (level - total) + 1.0)
        put slow (0.5 * (level - typical))
        put slow (2.0 * exp (-0.5 * total))
        put slow (2.0 * exp (-0.5 * typical))

    let lastCounts (own: Summaries) (t: int) =
        let level = own.Level[t]
        let mutable missing = 0.0

        for lag in 1..7 do
            let value = at own.Logs (t - lag)
            missing <- missing + flag (Double.IsNaN value) / float lag
            put exact (1.5 * (value - level))

        let a, b, c = own.Logs[t], at own.Logs (t - 1), at own.Logs (t - 2)
        put exact missing
        put exact (2.0 * (max (min a b) (min (max a b) c) - level))
        put exact (2.0 * (a - b))
        put exact (3.0 * (level - at own.Level (t - 1)))
        put exact (2.0 * (level - at own.Level (t - 3)))

    /// Each running mean less the next older one.
    let trends (own: Summaries) (t: int) =
        let mutable younger = own.Level[t]

        for k in 0 .. own.LogMeans.Length - 1 do
            put (if k < 3 then exact else fast) (3.0 * (younger - own.LogMeans[k][t]))
            younger <- own.LogMeans[k][t]

        younger <- own.Level[t]

        for k in 0 .. own.CountMeans.Length - 1 do
            let older = log (1.0 + own.CountMeans[k][t])
            put (if k < 2 then fast else slow) (2.0 * (younger - older))
            younger <- older

        put slow (younger - own.Level[t])

    /// Where the level stands between the peak and the trough of the last 30 weeks, and their ages.
    let wave (own: Summaries) (t: int) =
        let level = own.Level
        let mutable peak = t
        let mutable trough = t

        for earlier in max 0 (t - calendar.FromWeeks 30.0) .. t do
            if level[earlier] > level[peak] then
                peak <- earlier

            if level[earlier] < level[trough] then
                trough <- earlier

        put fast (level[peak] - level[t])
        put fast (level[t] - level[trough] - 1.0)
        put fast (sqrt (WeekSpans.ofPeriods calendar (t - peak)) / 2.0 - 1.0)
        put fast (sqrt (WeekSpans.ofPeriods calendar (t - trough)) / 2.0 - 1.0)
        put slow (0.7 * (own.Record[t] - level[t]) - 1.0)

    /// How far the past years agree about the change to the target's time of year, and about its level.
    let climatology (site: Site) (t: int) (target: int) =
        let own = site.Own
        put fast (seasonalChange site.Panel.Total t target).Deviation
        let changes = seasonalChange own t target
        let change = changes.Mean
        put fast changes.Deviation
        put fast (changes.Latest 0 - change)
        let struct (_, medianChange, _) = changes.Range()
        put fast (2.0 * (medianChange - change))
        let levels = past.Of(t, own.Month, target, monthCentre)
        let mean = levels.Mean
        put fast levels.Deviation
        put fast (levels.Latest 0 - mean)
        put fast (levels.Latest 1 - mean)
        let struct (least, median, most) = levels.Range()
        put fast (2.0 * (median - mean))
        put fast (most - mean)
        put fast (mean - least)
        put fast (3.0 * (mean - past.Of(t, own.Quarter, target, quarterCentre).Mean))
        put fast (mean - usual own t)

    /// The usual slopes around the origin and the target, how this year differs, and so many whole years.
    let seasons (x: Summaries) (t: int) (target: int) (years: int) =
        put fast (1.5 * past.Of(t, x.Month, t, 0, x.Month, t - month).Mean)
        put fast (past.Of(t, x.Month, t, 0, x.Month, t - quarter).Mean)
        put fast (past.Of(t, x.Month, t + 2 * month, 0, x.Month, t).Mean)

        put
            fast
            (1.5
             * past.Of(t, x.Month, target + monthCentre, monthCentre, x.Month, target - monthCentre - 1).Mean)

        put slow (x.Month[t] - past.Of(t, x.Month, t, 0).Mean)
        put slow (x.Quarter[t] - at x.Quarter (t - year))
        let longRun = log (1.0 + (Array.last x.CountMeans)[t])

        for k in 0 .. years - 1 do
            let last = t - past.Lag k

            put
                slow
                (if last - x.First >= year / 2 then
                     log (1.0 + max 0.0 x.Year[last]) - longRun
                 else
                     0.0)

    let elsewhere (x: Summaries) (t: int) =
        put fast (3.0 * (x.Logs[t] - at x.Logs (t - 1)))
        put fast (3.0 * (at x.Logs (t - 1) - at x.Logs (t - 2)))
        put fast (4.0 * (x.Level[t] - x.LogMeans[0][t]))
        put fast (3.0 * (x.LogMeans[0][t] - x.LogMeans[2][t]))
        put fast (2.0 * (x.LogMeans[2][t] - x.LogMeans[4][t]))
        put slow (x.Level[t] - usual x t)

    /// Holidays hold reports back: the total's usual dip in a period, and the nearness of a day of the year.
    let holidays (total: Summaries) (t: int) (target: int) =
        let dip (period: int) =
            let struct (_, median, _) =
                past.Of(t, total.Logs, period, 0, total.Month, period + monthCentre).Range()

            5.0 * median

        let near (day: int) (period: int) =
            let apart =
                Math.IEEERemainder(float ((calendar.Start period).DayOfYear + 3 - day), 365.0)

            if calendar.IsMonthly then
                0.0
            else
                2.0 * max 0.0 (1.0 - abs apart / 10.0)

        put fast (dip target)
        put fast (dip t)
        put fast (near 362 target)
        put fast (near 362 t)
        put fast (near 8 t)

    static member Width: int = width

    /// The first so many inputs are the terms of the autoregression.
    static member Terms: int = 9

    /// The longest lead that is learnt from, in weeks.
    static member LongestLead: float = 70.0

    /// The standard deviation of each input's noise in training, once a row has been written.
    member _.Noise: float32[] = noise

    /// The inputs, in a new array. A lead beyond the longest is taken back by whole years.
    member _.Row(site: Site, origin: int, lead: int) : float32[] =
        let beyond = float (max 0 (lead - calendar.FromWeeks Inputs.LongestLead))

        let lead =
            lead
            - int (round (ceil (beyond / calendar.PeriodsPerYear) * calendar.PeriodsPerYear))

        let target, total = origin + lead, site.Panel.Total
        written <- 0
        terms site origin target
        setting site origin lead
        lastCounts site.Own origin
        trends site.Own origin
        wave site.Own origin
        climatology site origin target
        seasons site.Own origin target 5
        seasons total origin target 3
        elsewhere total origin
        elsewhere site.Panel.Typical origin
        put slow (past.Of(origin, total.Month, target, monthCentre).Mean - usual total origin)
        holidays total origin target

        for size in site.Volatilities do
            put fast (log (size[origin] + 0.05) + 0.5)

        for habit in site.Habits do
            put fast (2.0 * habit[origin])

        for wetness in site.Wetness do
            put fast (1.5 * wetness[origin])

        Array.copy values
