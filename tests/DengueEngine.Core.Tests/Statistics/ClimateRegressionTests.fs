module DengueEngine.Core.Tests.ClimateRegressionTests

open System
open System.Text.Json
open Xunit
open DengueEngine.Core

let private answers = reference "climate-regression"

let private weather: ClimateRegression.Weather =
    { Temperature = numbers answers?temperature
      Humidity = numbers answers?humidity
      Rainfall = numbers answers?rain }

let private agrees (expected: JsonElement) (actual: Correlation.Test) =
    near 1e-10 (number expected?r) actual.R
    near 1e-8 1.0 (actual.P / number expected?p)

[<Fact>]
let ``Correlations agree with R's cor.test, far into the tail and across gaps`` () =
    let gappy = numbers answers?gappy
    agrees answers?strong (Correlation.pearson weather.Temperature weather.Humidity)
    agrees answers?weak (Correlation.pearson weather.Rainfall gappy)
    agrees answers?ranks (Correlation.spearman weather.Rainfall gappy)
    agrees answers?lagged (Array.last (Correlation.byLag 3 weather.Rainfall gappy))
    Assert.Equal(77, (Correlation.pearson weather.Rainfall gappy).Pairs)

[<Fact>]
let ``The p-values of the paper's Table 2 follow from its correlations`` () =
    near 5e-5 0.0231 (Correlation.pValue 0.1189 365)
    near 2e-4 0.0862 (Correlation.pValue -0.0899 365)

[<Fact>]
let ``A constant or a short series has no correlation, and a straight line a perfect one`` () =
    Assert.True(Double.IsNaN (Correlation.pearson [| 0.1; 0.1; 0.1 |] [| 1.0; 2.0; 4.0 |]).R)
    Assert.True(Double.IsNaN (Correlation.spearman [| 1.0; nan |] [| nan; 2.0 |]).P)
    near 1e-7 0.0 (Correlation.pearson [| 1.0; 2.0; 4.0 |] [| 3.0; 5.0; 9.0 |]).P

[<Theory>]
[<InlineData("two", 0.0, 2)>]
[<InlineData("one", 100.0, 1)>]
[<InlineData("one", -1.0, 1)>]
let ``The regression agrees with R's lm, and pools when a regime is too small``
    (name: string)
    threshold
    (regimes: int)
    =
    let expected = answers.GetProperty name
    let model = ClimateRegression.fit threshold weather (numbers answers?rate)
    Assert.Equal(regimes, model.Regimes.Length)
    allNear 1e-8 (numbers expected?coefficients) model.Fit.Coefficients
    allNear 1e-8 (numbers expected?errors) model.Fit.StandardErrors
    allNear 1e-8 (numbers expected?fitted) (ClimateRegression.predict model weather)
