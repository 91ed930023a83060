// Does rain help the forecasts? One ablation over three data sets.
// dotnet fsi ablation.fsx sri-lanka san-juan iquitos; with no names, three districts of the simulated island.
#r "nuget: DengueEngine, 0.1.0"

open DengueEngine.Core
open DengueEngine.Data
open DengueEngine.Experiments
open DengueEngine.Models
open Deedle

let panels =
    match fsi.CommandLineArgs[1..] with
    | [||] ->
        let island = DataSets.Load("simulated").Panel
        [ for district in 0..2 -> island.Locations[district], island.Select [ district ] ]
    | names -> [ for name in names -> name, DataSets.Load(name).Panel ]

let model = ModelRegistry.Create "pooled-ar"
let models = [ model; model.Without "rainfall" ]

let board =
    Leaderboard.Across(readOnlyDict [ for name, panel in panels -> name, Backtest.Run(panel, models) ])

// A ratio above 1 says that the model does worse without rain.
board.Differences.Columns[[ "data_set"; "model"; "wis_ratio"; "ratio_lower"; "ratio_upper" ]].Print()
