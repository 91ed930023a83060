using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>Fits one of models A to E for its estimates, with more draws than a forecast takes.</summary>
internal static class Fitting
{
    public static NutsSettings Sampler(ArealModel model, Settings settings, int? chains, int? draws)
    {
        Require.that(
            chains is null or (>= 1 and <= ArealModels.MostChains),
            $"--chains must be from 1 to {ArealModels.MostChains}, not {chains}."
        );
        Require.that(
            draws is null or (>= 10 and <= ArealModels.MostDraws),
            $"--draws must be from 10 to {ArealModels.MostDraws}, not {draws}."
        );
        var (usualChains, usualDraws, warmup) = settings.Quick ? (2, 200, 100) : (4, model.Dynamic ? 1000 : 2500, 300);
        var sampler = ArealModels.Sampler(model, settings, chains ?? usualChains, draws ?? usualDraws, warmup)();
        sampler.Validate();
        return sampler;
    }

    public static ArealFit Run(ArealModel model, Design design, NutsSettings sampler, RunContext run)
    {
        ArealFit? fit = null;
        run.Track($"Sampling {model.Name}", sampler.Chains * (sampler.Warmup + sampler.Draws), step =>
            fit = ArealFitting.run(model, design, sampler, true, run.Random($"fit {model.Name}"), step)
        );
        return fit!;
    }
}
