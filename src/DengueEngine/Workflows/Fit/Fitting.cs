using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>Fits a model for its estimates, with more draws than a forecast takes.</summary>
internal static class Fitting
{
    /// <summary>A model with an unknown for every period takes longer over each draw.</summary>
    public static int UsualDraws(bool latent) => latent ? 1000 : 2500;

    public static NutsSettings Sampler(ArealModel model, Settings settings, int? chains, int? draws) =>
        Sampler(settings, ArealFitting.defaultAcceptance(model), UsualDraws(model.Dynamic), chains, draws);

    public static NutsSettings Sampler(Settings settings, double acceptance, int fullDraws, int? chains, int? draws)
    {
        Require.that(
            chains is null or (>= 1 and <= ArealModels.MostChains),
            $"--chains must be from 1 to {ArealModels.MostChains}, not {chains}."
        );
        Require.that(
            draws is null or (>= 10 and <= ArealModels.MostDraws),
            $"--draws must be from 10 to {ArealModels.MostDraws}, not {draws}."
        );
        var (usualChains, usualDraws, warmup) = settings.Quick ? (2, 200, 100) : (4, fullDraws, 300);
        var sampler = ArealModels.Sampler(settings, acceptance, chains ?? usualChains, draws ?? usualDraws, warmup)();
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
