module DengueEngine.Core.Tests.WarningTests

open System
open Xunit
open DengueEngine.Core

/// Months from January 2010 whose count is 100 times the year since then, plus the month.
let private monthly length =
    let counts = Array.init length (fun t -> float (100 * (t / 12) + t % 12))
    Panel(PeriodCalendar(PeriodKind.Month, DateOnly(2010, 1, 1)), [| "A" |], [| counts |])

[<Fact>]
let ``the channel is the mean and 2 SD of the five latest years in the history`` () =
    for target in [ 86; 98 ] do
        let level = EpidemicChannel.at (monthly 84) 0 target
        near 1e-9 402.0 level.Mean
        near 1e-9 (402.0 + 200.0 * sqrt 2.5) level.Threshold
        Assert.Equal("", level.Note)

[<Fact>]
let ``weeks are matched by date, not by counting 52`` () =
    // The counts are the weeks' numbers. Week 339 is centred on 6 July 2021, a date that lay in weeks 78, 130, 182,
    // 235, 287.
    let history = panelOf [| Array.init 313 float |]
    near 1e-9 182.4 (EpidemicChannel.at history 0 339).Mean

[<Fact>]
let ``a short or broken history is flagged`` () =
    let three = EpidemicChannel.at (monthly 36) 0 36
    Assert.Equal((3, true, false), (three.YearsUsed, three.IsKnown, three.IsComplete))

    let gap =
        (monthly 24).WithCases [| Array.init 24 (fun t -> if t = 0 then nan else 1.0) |]

    Assert.Equal<bool>([ false; true ], [ for period in 24..25 -> (EpidemicChannel.at gap 0 period).IsKnown ])

[<Fact>]
let ``paths and quantiles give the same chance of exceedance`` () =
    let forecast = Forecast.FromPaths(Array.init 1000 (fun count -> [| float count |]))
    near 1e-12 0.3 (EpidemicChannel.exceedance forecast 1 699.0)
    near 1e-3 0.3 (EpidemicChannel.exceedance (forecast.FirstPaths 0) 1 699.0)
    Assert.True(Double.IsNaN(EpidemicChannel.exceedance forecast 1 nan))

[<Fact>]
let ``the ROC curve, its area and its best point agree with pROC`` () =
    let expected = (reference "areal")?roc

    let probabilities, outbreaks =
        numbers expected?probability, numbers expected?outbreak |> Array.map ((=) 1.0)

    let curve = Roc.curve probabilities outbreaks
    allNear 1e-12 (numbers expected?sensitivity) (curve |> Array.map _.Sensitivity)
    allNear 1e-12 (numbers expected?specificity) (curve |> Array.map _.Specificity)
    near 1e-12 (number expected?area) (Roc.area curve)
    let best = (Roc.best curve).Value

    let products =
        Array.map2 (*) (numbers expected?sensitivity) (numbers expected?specificity)

    near 1e-12 (Array.max products) (best.Sensitivity * best.Specificity)
    Assert.Equal(best, Roc.at best.CutOff probabilities outbreaks)

[<Fact>]
let ``without an outbreak there is no area and no best cut-off`` () =
    let curve = Roc.curve [| 0.2; 0.4; nan |] [| false; false; true |]
    Assert.True(Double.IsNaN(Roc.area curve) && (Roc.best curve).IsNone)
