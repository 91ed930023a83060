namespace DengueEngine.Core

open System
open System.Globalization

/// How time is cut into reporting periods.
type PeriodKind =
    /// Seven days, from any one weekday.
    | Week = 0
    /// Calendar months.
    | Month = 1
    /// Exactly 52 weeks a year, restarting each 1 January, so that the last has 8 or 9 days.
    | WeekOfYear = 2

/// Dates as the engine writes them.
module internal Dates =

    /// YYYY-MM-DD in any locale.
    let iso (date: DateOnly) : string =
        date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)

/// An endless run of periods, numbered from 0 at First. Earlier periods have negative numbers.
[<Sealed>]
type PeriodCalendar(kind: PeriodKind, first: DateOnly) =

    /// The number of the period that holds the date, counted from a fixed period long ago.
    let ordinal (date: DateOnly) =
        match kind with
        | PeriodKind.Month -> 12 * date.Year + date.Month - 1
        | PeriodKind.WeekOfYear -> 52 * date.Year + min 51 ((date.DayOfYear - 1) / 7)
        | _ -> (date.DayNumber + 7 - first.DayNumber % 7) / 7

    let start (period: int) =
        let n = ordinal first + period

        match kind with
        | PeriodKind.Month -> DateOnly(n / 12, n % 12 + 1, 1)
        | PeriodKind.WeekOfYear -> DateOnly(n / 52, 1, 1).AddDays(7 * (n % 52))
        | _ -> first.AddDays(7 * period)

    do Require.that (start 0 = first) $"{Dates.iso first} is not the first day of a period."

    /// How time is cut.
    member _.Kind: PeriodKind = kind

    /// The first day of period 0.
    member _.First: DateOnly = first

    /// True for months, false for either kind of week.
    member _.IsMonthly: bool = (kind = PeriodKind.Month)

    /// The mean number of periods in a year.
    member _.PeriodsPerYear: float =
        match kind with
        | PeriodKind.Month -> 12.0
        | PeriodKind.WeekOfYear -> 52.0
        | _ -> 365.25 / 7.0

    /// "week" or "month", for messages and labels.
    member internal this.Unit: string = if this.IsMonthly then "month" else "week"

    /// The whole number of periods nearest to a span given in weeks.
    member internal this.FromWeeks(weeks: float) : int =
        int (Math.Round(if this.IsMonthly then weeks * 12.0 / 52.0 else weeks))

    /// The first day of a period, which is also its name.
    member _.Start(period: int) : DateOnly = start period

    /// The last day of a period.
    member _.End(period: int) : DateOnly = (start (period + 1)).AddDays -1

    /// The number of the period that holds the date.
    member _.IndexOf(date: DateOnly) : int = ordinal date - ordinal first

    /// The number of the first period that starts on or after the date.
    member internal this.FirstFrom(date: DateOnly) : int = this.IndexOf(date.AddDays -1) + 1

    /// The period's start in years of 365.25 days since 1970. Its fractional part is the time of year.
    member _.Years(period: int) : float =
        float ((start period).DayNumber - DateOnly(1970, 1, 1).DayNumber) / 365.25

    /// The same periods, renumbered so that the given one is period 0.
    member _.From(period: int) : PeriodCalendar = PeriodCalendar(kind, start period)
