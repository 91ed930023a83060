// A Deedle frame in and a figure out: the Program.cs of a console project that uses the DengueEngine package.
using Deedle;
using DengueEngine;
using DengueEngine.Core;
using DengueEngine.Data;
using DengueEngine.Figures;
using DengueEngine.Models;

// Any frame will do that would do as a file: it gets the same checks, and the same ReadOptions.
var frame = args.Length > 0 ? Frame.ReadCsv(args[0]) : DataSets.Load("simulated").Panel.ToFrame();
var data = DataSets.Load(frame, "my frame");
var (panel, horizon) = (data.Panel, 12);

var future = Future.FromClimatology(panel, horizon);
var forecast = ModelRegistry.Create("ensemble").Predict(panel, future, new RandomStream(1))[0];
var past = panel.Slice(panel.Periods - 3 * horizon, 3 * horizon);
var ahead = Enumerable.Range(0, horizon).Select(future.Calendar.Start).ToList();

var figure = new Figure();
figure
    .Add(panel.Locations[0], "", "Cases")
    .Line("Reported", Enumerable.Range(0, past.Periods).Select(past.Calendar.Start), past.Cases(0))
    .Band("Forecast, with its 90% interval", ahead, forecast.Quantile(0.05), forecast.Quantile(0.95))
    .Line("Forecast, with its 90% interval", ahead, forecast.Quantile(0.5));
figure.Save("forecast.pdf", data.Source, millimetres: 85);
figure.Save("forecast.csv", data.Source);
