// A model of your own inside the ensemble. Its weight is learnt at each origin from the history alone.
#r "nuget: DengueEngine, 0.1.0"

open DengueEngine.Core
open DengueEngine.Data
open DengueEngine.Experiments
open DengueEngine.Models

/// Counts scatter about the mean of the last three.
type RecentMean() =
    inherit LocalForecaster()
    override _.Name = "recent-mean"

    override _.PredictOne(history, future, random) =
        let mean = history.Cases 0 |> Array.rev |> Array.take 3 |> Array.average

        let path _ =
            Array.init future.Horizon (fun _ -> random.NextNegativeBinomial(mean, 8.0))

        Forecast.FromPaths(Array.init 500 path)

let data = DataSets.Load "simulated"
let members = [ ModelRegistry.Create "ensemble"; RecentMean() ]
let both = StackedEnsemble("ensemble+mine", members)

let result =
    Backtest.Run(data.Panel, both :: members, BacktestOptions(Every = 26, Horizon = 4))

printfn $"On {data.Source}:\n{Leaderboard.Of result}"
printfn $"The weight of recent-mean today: %.2f{both.Weights(data.Panel, 4)[1]}"
