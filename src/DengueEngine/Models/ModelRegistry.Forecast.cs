namespace DengueEngine.Models;

public static partial class ModelRegistry
{
    static partial void AddForecast(List<ModelEntry> entries) => entries.AddRange(
        new("endemic-epidemic", "Negative-binomial counts from an endemic level, distributed lags and neighbours.", PooledModels.EndemicEpidemic),
        new("pooled-ar", "An autoregression over all locations, with season, weather and the national trend.", PooledModels.Alone),
        new("boosted", "Boosted trees on the predictors of pooled-ar.", PooledModels.Alone),
        new("ensemble", "The three above and two simple rules, weighted and calibrated by their past errors. The default for forecasts.", PooledModels.Ensemble));
}
