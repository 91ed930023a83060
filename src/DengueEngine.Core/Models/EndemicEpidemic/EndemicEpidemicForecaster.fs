namespace DengueEngine.Core

/// The endemic-epidemic model by itself, with the paths that it simulates.
[<Sealed>]
type internal EndemicEpidemicForecaster(paths: int, threads: int) =
    inherit Forecaster()

    override _.Name = "endemic-epidemic"

    override _.Predict(history, future, random) =
        let panel = PanelSignals(history, threads)
        let fit = EndemicEpidemic.fit panel

        let simulated =
            EndemicEpidemic.simulate panel fit future.Horizon (Pooled.paths paths history future.Horizon) random

        Workload.init threads simulated.Length (fun location ->
            Pooled.orFallback history.Calendar panel.Locations[location].Counts future.Horizon (fun () ->
                Forecast.FromPaths simulated[location]))
