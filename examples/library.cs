// The Program.cs of a console project that uses the DengueEngine package.
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;

var data = DataSets.Load(args.Length > 0 ? args[0] : "simulated");
string[] names = ["flat", "seasonal", "arima"];
var options = new BacktestOptions { Every = 13, Horizon = 8 };
var result = Backtest.Run(data.Panel, [.. names.Select(name => ModelRegistry.Create(name))], options);

foreach (var name in names)
{
    var scores = result.Summary(name);
    Console.WriteLine($"{name}: WIS {scores.Wis.Total:F2}, 90% coverage {scores.Coverage(0.9):F2} on {data.Source}");
}
