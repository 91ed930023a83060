/// What a series usually does at a time of year.
module internal DengueEngine.Core.Climatology

open System

/// Periods count as the same time of year within this many years: 16 days, so five weeks or one month.
[<Literal>]
let SameSeason = 0.045

/// For each target period, the series' values that are present and lie at the same time of year.
let sameSeason (calendar: PeriodCalendar) (series: float[]) (targets: int[]) : float[][] =
    let years = Array.init series.Length calendar.Years

    targets
    |> Array.map (fun target ->
        let wanted = calendar.Years target

        [| for t in 0 .. series.Length - 1 do
               let apart = years[t] - wanted

               if abs (apart - round apart) < SameSeason && not (Double.IsNaN series[t]) then
                   series[t] |])

/// The series' mean at each target period's time of year, or its overall mean where it has not been there yet.
let expected (calendar: PeriodCalendar) (series: float[]) (targets: int[]) : float[] =
    sameSeason calendar series targets
    |> Array.map (fun values -> Sample.mean (if values.Length > 0 then values else series))

/// The series with each missing value replaced by the mean for its time of year.
let fillGaps (calendar: PeriodCalendar) (series: float[]) : float[] =
    let gaps =
        [| 0 .. series.Length - 1 |] |> Array.filter (Array.get series >> Double.IsNaN)

    let filled = Array.copy series

    expected calendar series gaps
    |> Array.iteri (fun k usual -> filled[gaps[k]] <- usual)

    filled
