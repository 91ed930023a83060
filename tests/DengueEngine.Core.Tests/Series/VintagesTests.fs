module DengueEngine.Core.Tests.VintagesTests

open Xunit
open DengueEngine.Core

let private snapshots =
    Vintages.FromSnapshots
        [ struct (weeks.Start 2, Panel(weeks.From 1, [| "A" |], [| [| 3.0 |] |]))
          struct (weeks.Start 3, panelOf [| [| 9.0; 8.0; 2.0 |]; [| 1.0; nan; 0.0 |] |])
          struct (weeks.Start 5, Panel(weeks.From 2, [| "B"; "A" |], [| [| 4.0; 5.0; 6.0 |]; [| 1.0; 7.0; nan |] |])) ]

[<Fact>]
let ``Snapshots give each date's counts, with downward revisions, and keep what a later one lacks`` () =
    Assert.Equal<float[]>([| nan; 3.0 |], snapshots.AsOf(weeks.Start 2).Cases 0)
    Assert.Equal<float[]>([| 9.0; 8.0; 2.0 |], snapshots.AsOf(weeks.Start 4).Cases 0)
    Assert.Equal<float[]>([| 9.0; 8.0; 1.0; 7.0; nan |], snapshots.AsOf(snapshots.Latest).Cases 0)
    Assert.Equal<float[]>([| 1.0; nan; 4.0; 5.0; 6.0 |], snapshots.AsOf(snapshots.Latest).Cases 1)
    Assert.Throws<InputException>(fun () -> snapshots.AsOf(weeks.Start 1) |> ignore)

[<Fact>]
let ``A cut knows nothing later, and a panel is matched by name and date`` () =
    let cut = snapshots.Through(weeks.Start 4).Select [| "B" |]
    Assert.Equal(weeks.Start 3, cut.Latest)

    let panel =
        Panel(weeks.From 2, [| "Z"; "B" |], Array.create 2 [| 50.0; 50.0; 50.0 |])

    let known = cut.AsOf(weeks.Start 9, panel)
    Assert.Equal<float[]>([| nan; 0.0 |], Array.append (known.Cases 0) (known.Cases 1))

[<Seeded>]
let ``A register's count on a date is the sum of the reports by then`` (raw: (byte * byte * byte) list) (day: byte) =
    let reports =
        [ for period, delay, cases in raw ->
              CaseReport(0, int period % 6, weeks.Start(int period % 6).AddDays(int delay % 30), float cases) ]

    let date = weeks.First.AddDays(int day % 80)
    let known = Vintages.FromReports(weeks, 6, [| "A" |], reports).AsOf(date).Cases 0

    let sum period =
        reports
        |> List.filter (fun one -> one.Period = period && one.Reported <= date)
        |> List.sumBy _.Cases

    known = Array.init (min 6 (weeks.IndexOf date + 1)) sum
