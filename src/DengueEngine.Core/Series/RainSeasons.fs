/// Seasons of rising and falling rain (Chathurangika et al., section 2).
module internal DengueEngine.Core.RainSeasons

open System

/// A run of weeks, as positions in a series. It starts from the state at First, where the season before it ends.
type Season = { First: int; Last: int }

/// The yearly cycle is searched at this many times of year.
[<Literal>]
let private Grid = 208

/// Turning points nearer than this share of a year, six weeks, are a ripple and not a season.
[<Literal>]
let private Shortest = 0.115

/// The rain's mean yearly cycle, as two harmonics, at each time of the grid.
let private cycle (calendar: PeriodCalendar) (rain: float[]) =
    let columns =
        Array.append (TimeSeries.harmonics 2 calendar 0 rain.Length) [| Array.create rain.Length 1.0 |]

    let b = (LeastSquares.fitComplete columns rain).Coefficients

    Array.init Grid (fun k ->
        let angle = 2.0 * Math.PI * float k / float Grid

        b[0] * sin angle
        + b[1] * cos angle
        + b[2] * sin (2.0 * angle)
        + b[3] * cos (2.0 * angle))

/// Four ascending times of year, from 0 to 1: the peaks and troughs of the mean cycle. Where the year has one rainy
/// season, they are its peak, its trough and the times halfway between; where the rain has no cycle, the quarters.
let turningPoints (calendar: PeriodCalendar) (rain: float[]) : float[] =
    let curve = cycle calendar rain

    let rises (k: int) = curve[(k + 1) % Grid] > curve[k % Grid]

    let all = [| 0 .. Grid - 1 |]
    let turns = all |> Array.filter (fun k -> rises (k + Grid - 1) <> rises k)

    let peak, trough =
        Array.maxBy (Array.get curve) all, Array.minBy (Array.get curve) all

    let halfway = (peak + trough) / 2

    let spaced (times: float[]) =
        times.Length = 4
        && Array.append times [| times[0] + 1.0 |]
           |> TimeSeries.difference 1
           |> Array.forall (fun length -> length >= Shortest)

    [ turns; [| peak; trough; halfway; (halfway + Grid / 2) % Grid |] ]
    |> List.map (Array.sort >> Array.map (fun k -> float k / float Grid))
    |> List.tryFind spaced
    |> Option.defaultValue [| 0.0; 0.25; 0.5; 0.75 |]

/// The seasons between the given times of each year, from the first that starts at or after one week
/// to the one that holds another. That last season may end later.
let between (calendar: PeriodCalendar) (times: float[]) (first: int) (last: int) : Season[] =
    let passed (week: int) =
        times |> Array.sumBy (fun time -> floor (calendar.Years week - time))

    [| first .. last + 52 |]
    |> Array.filter (fun week -> passed week > passed (week - 1))
    |> Array.pairwise
    |> Array.map (fun (start, finish) -> { First = start; Last = finish })
    |> Array.filter (fun season -> season.First < last)

/// The seasons, followed by another year of them that ends so many weeks later and turns as their last year did.
let continued (year: int) (seasons: Season[]) : Season[] =
    let last = (Array.last seasons).Last

    seasons
    |> Array.map (fun season -> season.Last + year)
    |> Array.filter (fun week -> week > last)
    |> Array.append [| last |]
    |> Array.pairwise
    |> Array.map (fun (start, finish) -> { First = start; Last = finish })
    |> Array.append seasons

/// Whether a season holds the middle of another, moved back by a number of years.
let isSame (calendar: PeriodCalendar) (yearsBack: int) (later: Season) (earlier: Season) : bool =
    let middle =
        0.5 * float (later.First + later.Last)
        - float yearsBack * calendar.PeriodsPerYear

    float earlier.First < middle && middle <= float earlier.Last
