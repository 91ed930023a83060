// A new compartmental system, backtested beside a baseline. A particle filter follows its transmission rate.
// dotnet pack -o artifacts/packages && dotnet fsi examples/script/sirs.fsx
#r "nuget: DengueEngine, 0.1.0"

open DengueEngine.Core
open DengueEngine.Data
open DengueEngine.Experiments
open DengueEngine.Models

let s, i, r, n = Expr.Name "S", Expr.Name "I", Expr.Name "R", Expr.Population

let sirs =
    CompartmentalSystem("sirs")
        .WithParameter("beta", Prior.LogNormal(-0.2, 0.3))
        .WithParameter("reported", Prior.Beta(4.0, 40.0))
        .WithParameter("size", Prior.Gamma(3.0, 0.2))
        .WithWalk("beta", step = 0.15, reversion = 0.2)
        .WithCompartment("S", n - i)
        .WithCompartment("I", 1e-4 * n)
        .WithCompartment("R", 0.0)
        .WithFlow("infection", "S", "I", (Expr.Name "beta" * i / n + 1e-5) * s)
        .WithFlow("recovery", "I", "R", 0.7 * i)
        .WithFlow("waning", "R", "S", 0.01 * r)
        .WithCases(Expr.Parse "reported * infection", Expr.Name "size")

let data = DataSets.Load "simulated"
let models = [| sirs.ToForecaster(); ModelRegistry.Create "flat" |]

let result =
    Backtest.Run(data.Panel.Select [| 0; 1 |], models, BacktestOptions(Horizon = 4))

for model in models do
    printfn $"{model.Name}: WIS %.2f{result.Summary(model.Name).Wis.Total} on {data.Source}"
