module DengueEngine.Core.Tests.SeriesFaultsTests

open System
open Xunit
open DengueEngine.Core

let private spans (runs: SeriesFaults.Run[]) =
    runs |> Array.map (fun run -> run.First, run.Length) |> List.ofArray

[<Fact>]
let ``a spike and a lost digit are outliers, and a steep epidemic is not`` () =
    Assert.Equal<int * int>([ 3, 1 ], spans (SeriesFaults.outliers [| 9.0; 12.0; 10.0; 400.0; 11.0; 8.0; 9.0 |]))
    Assert.Equal<int * int>([ 2, 1 ], spans (SeriesFaults.outliers [| 223.0; 216.0; 21.0; 230.0; 241.0 |]))
    Assert.Empty(SeriesFaults.outliers [| 2.0; 3.0; 40.0; 300.0; 500.0; 280.0; 90.0 |])

[<Fact>]
let ``zeros are suspicious only among large counts`` () =
    Assert.Equal<int * int>([ 2, 2 ], spans (SeriesFaults.suspiciousZeros [| 40.0; 35.0; 0.0; 0.0; 38.0; nan |]))
    Assert.Empty(SeriesFaults.suspiciousZeros [| 2.0; 0.0; 0.0; 3.0; 0.0 |])

[<Fact>]
let ``a repeat counts when chance would seldom give it`` () =
    Assert.Equal<int * int>([ 4, 3 ], spans (SeriesFaults.repeats [| 1.0; 1.0; 1.0; 1.0; 900.0; 900.0; 900.0 |]))

[<Fact>]
let ``totals for the year so far look cumulative`` () =
    let sawtooth = Array.init 104 (fun week -> float (3 * (week % 52)))
    Assert.Equal<int * int>([ 0, 52; 52, 52 ], spans (SeriesFaults.cumulative sawtooth))

[<Fact>]
let ``a bulletin that was typed twice is found`` () =
    let calendar = PeriodCalendar(PeriodKind.Week, DateOnly(2023, 1, 1))
    let cases = [| [| 7.0; 9.0; 9.0; 9.0 |]; [| 30.0; 41.0; 41.0; 38.0 |] |]
    Assert.Equal<int>([ 2 ], SeriesFaults.copiedPeriods (Panel(calendar, [| "A"; "B" |], cases)))
