using static DengueEngine.Core.ClimateApproach;

namespace DengueEngine.Models;

public static partial class ModelRegistry
{
    static partial void AddSelangor(List<ModelEntry> entries) => entries.AddRange(
        new("mlr", "Regression on temperature and humidity, in dry and wet periods.", settings => ClimateModels.Create(Approach.Regression, settings)),
        new("lstm", "An LSTM on cases and weather, run in a closed loop.", settings => ClimateModels.Create(Approach.Network, settings)),
        new("mlr-lstm", "mlr, with an LSTM for its denoised residuals.", settings => ClimateModels.Create(Approach.Hybrid, settings)),
        new("mlr-lstm-sisir", "mlr-lstm for the biting rate of the SI-SIR model.", settings => ClimateModels.Create(Approach.Coupled, settings)));
}
