// A new compartmental system, made into a forecaster and backtested beside a baseline.
// dotnet pack -o artifacts/packages && dotnet fsi examples/script/sirs.fsx
#r "nuget: DengueEngine, 0.1.0"

open System
open DengueEngine.Core
open DengueEngine.Data
open DengueEngine.Experiments
open DengueEngine.Models

/// SIRS with waning immunity, in fractions of the population and weeks. The state is susceptible, infected.
let sirs (transmission: float) : Derivative =
    let recovery, waning = 0.7, 0.01

    Derivative(fun _ state rate ->
        let infections = transmission * state[0] * state[1]
        rate[0] <- waning * (1.0 - state[0] - state[1]) - infections
        rate[1] <- infections - recovery * state[1])

/// Starts from the recent counts, with a transmission rate drawn about the one that keeps up half their growth.
type Sirs() =
    inherit LocalForecaster()

    override _.Name = "sirs"

    override _.MinimumHistory _ = 8

    override _.PredictOne(history, future, random) =
        let recent = history.Cases 0 |> Array.filter Double.IsFinite |> Array.rev
        let now, before = 1.0 + Array.average recent[0..1], 1.0 + Array.average recent[4..5]
        let population = Array.last (history.Population 0)

        let path _ =
            let system =
                sirs (0.7 + 0.5 * log (now / before) / 4.0 + 0.06 * random.NextNormal())

            Ode
                .Solve(system, [| 1.0 - now / population; now / population |], OdeMethod.Rk4, 1.0, float future.Horizon)
                .Component
                1
            |> Array.tail
            |> Array.map (fun infected -> random.NextNegativeBinomial(infected * population, 15.0))

        Forecast.FromPaths(Array.init 300 path)

let data = DataSets.Load "simulated"
let models: Forecaster[] = [| Sirs(); ModelRegistry.Create "flat" |]
let result = Backtest.Run(data.Panel, models, BacktestOptions(Horizon = 4))

for model in models do
    printfn $"{model.Name}: WIS %.2f{result.Summary(model.Name).Wis.Total} on {data.Source}"
