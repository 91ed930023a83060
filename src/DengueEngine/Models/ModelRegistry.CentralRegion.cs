namespace DengueEngine.Models;

public static partial class ModelRegistry
{
    static partial void AddCentralRegion(List<ModelEntry> entries) => entries.AddRange(
        new("poisson", "Bayesian Poisson regression on lagged climate (model A).", ArealModels.Create),
        new("nb", "Bayesian negative-binomial regression on lagged climate (model B).", ArealModels.Create),
        new("nb-spatial", "nb, with a BYM2 effect for each location (model C).", ArealModels.Create),
        new("nb-dynamic", "nb, with log rates that follow a noisy AR(1) process (model D).", ArealModels.Create),
        new("nb-spatial-dynamic", "nb-dynamic, with a BYM2 effect for each location (model E).", ArealModels.Create));
}
