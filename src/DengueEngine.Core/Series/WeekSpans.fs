namespace DengueEngine.Core

/// Spans are given in weeks throughout, so that one set of constants serves weekly and monthly data.
module internal WeekSpans =

    let ofPeriods (calendar: PeriodCalendar) (periods: int) : float =
        float periods * (if calendar.IsMonthly then 52.0 / 12.0 else 1.0)

    let toPeriods (calendar: PeriodCalendar) (weeks: float) : float = weeks / ofPeriods calendar 1

    /// The age for Running.mean. A month's count is itself a mean over weeks, so it has some age already.
    let age (calendar: PeriodCalendar) (weeks: float) : float =
        max 1e-3 (toPeriods calendar weeks - (if calendar.IsMonthly then 0.35 else 0.0))

    let mean (calendar: PeriodCalendar) (weeks: float) (series: float[]) : float[] =
        Running.mean (age calendar weeks) series
