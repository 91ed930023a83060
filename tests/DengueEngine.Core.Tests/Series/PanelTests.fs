module DengueEngine.Core.Tests.PanelTests

open System
open Xunit
open DengueEngine.Core

[<Seeded>]
let ``every day lies in the period that the calendar names`` (day: int16) (offset: byte) =
    let date = DateOnly(2000, 1, 1).AddDays(int day)

    [ PeriodCalendar(PeriodKind.Week, DateOnly(2010, 1, 1).AddDays(int offset))
      PeriodCalendar(PeriodKind.Month, DateOnly(2010, 5, 1))
      PeriodCalendar(PeriodKind.WeekOfYear, DateOnly(2010, 1, 15)) ]
    |> List.forall (fun calendar ->
        let period = calendar.IndexOf date
        calendar.Start period <= date && date <= calendar.End period)

[<Fact>]
let ``the last week of a 52-week year takes the spare days`` () =
    let calendar = PeriodCalendar(PeriodKind.WeekOfYear, DateOnly(2012, 1, 1))
    Assert.Equal(DateOnly(2012, 12, 23), calendar.Start 51)
    Assert.Equal(DateOnly(2013, 1, 1), calendar.Start 52)

[<Fact>]
let ``a history gives no way to the counts after its origin`` () =
    let history = (panelOf [| [| 1.; 2.; 3.; 4. |] |]).Through 1
    Assert.Equal<float>([| 1.; 2. |], history.Cases 0)
    Assert.True(Double.IsNaN(history.CasesAt(0, 2)))
    Assert.Throws<InputException>(fun () -> history.Slice(0, 3) |> ignore) |> ignore
    Assert.Equal((panelOf [| [| 1.; 2. |] |]).Fingerprint(), history.Fingerprint())

[<Fact>]
let ``a selection keeps the borders among its locations`` () =
    let panel =
        (panelOf [| [| 1. |]; [| 2. |]; [| 3. |] |]).WithNeighbours [| [| 1 |]; [| 2 |]; [||] |]

    let chosen = panel.Select [| 2; 1 |]
    Assert.Equal<string>([ "C"; "B" ], chosen.Locations)
    Assert.Equal<int>([| 1 |], chosen.Neighbours 0)
    Assert.Equal<int>([| 0 |], chosen.Neighbours 1)

[<Fact>]
let ``the future is the usual weather, unless an outlook or the observed weather is asked for`` () =
    let rain = Array.init 110 (fun week -> if week < 104 then 5.0 else 40.0)

    let whole =
        (panelOf [| Array.zeroCreate 110 |]).WithCovariate("rainfall", [| rain |])

    let history = whole.Through 103

    let futures =
        [ Future.FromClimatology(history, 2)
          Future.FromOutlook(history, 2, whole.Slice(104, 1))
          Future.FromObserved(history, 2, whole) ]

    allNear 1e-9 [| 5.; 5.; 40.; 5.; 40.; 40. |] (futures |> List.map _.Covariate("rainfall", 0) |> Array.concat)
    Assert.Equal<bool>([ false; false; true ], futures |> List.map _.IsObserved)

[<Fact>]
let ``a negative count is refused`` () =
    Assert.Throws<InputException>(fun () -> panelOf [| [| 1.; -2. |] |] |> ignore)

[<Fact>]
let ``the moving average narrows at the ends`` () =
    allNear 1e-12 [| 1.; 7. / 3.; 6.2; 28. / 3.; 16. |] (TimeSeries.centredMean 5 [| 1.; 2.; 4.; 8.; 16. |])

[<Fact>]
let ``gaps are bridged by straight lines and ends by the nearest value`` () =
    allNear 1e-12 [| 2.; 2.; 4.; 6.; 8.; 8. |] (TimeSeries.interpolate [| nan; 2.; nan; nan; 8.; nan |])
