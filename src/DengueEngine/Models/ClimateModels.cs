using static DengueEngine.Core.ClimateApproach;

namespace DengueEngine.Models;

/// <summary>The settings of the models of Lu et al. 2024 and 2025, which their studies share.</summary>
internal static class ClimateModels
{
    /// <summary>
    /// The most rain, in mm a period, of a dry period. Reanalysis rain is hardly ever the paper's zero.
    /// </summary>
    public const double UsualDryThreshold = 5;

    public static Forecaster Create(Approach approach, Settings settings)
    {
        var unused = Settings.Defaults(settings.Owner);
        var seeds = (approach.IsRegression ? unused : settings).Seeds(3);
        var dry = DryThreshold(approach.IsNetwork ? unused : settings);
        return new ClimateForecaster(approach, Read(approach, settings, seeds)(dry));
    }

    public static double DryThreshold(Settings settings) =>
        settings.Number("dry_threshold", UsualDryThreshold, least: 0);

    /// <summary>How many times each network is trained.</summary>
    public static int Seeds(this Settings settings, int usual) =>
        settings.Integer("seeds", settings.Quick ? 2 : usual, 1, 1000);

    /// <summary>
    /// Reads the settings that the approach uses, and gives its options at any dry threshold. The other settings keep
    /// their defaults, and are refused if given.
    /// </summary>
    public static Func<double, Options> Read(Approach approach, Settings settings, int seeds)
    {
        var unused = Settings.Defaults(settings.Owner);
        var network = approach.IsRegression ? unused : settings;
        var wavelet = approach.IsHybrid || approach.IsCoupled ? settings : unused;
        var coupling = approach.IsCoupled ? Coupling(settings) : CaseCoupling.published(settings.Smoothing());
        var filters = Wavelet.named(wavelet.Text("wavelet", "sym4", Wavelet.names));
        var levels = wavelet.Integer("levels", 5, 1, 10);
        var lstm = new Lstm.Options(
            network.Integer("units", settings.Quick ? 16 : 128, 1, 1024),
            network.Integer("epochs", settings.Quick ? 60 : 200, 1, 100_000),
            network.Number("learning_rate", settings.Quick ? 0.02 : 0.005, 1e-6, 1),
            network.Number("clip", 1, least: 1e-6)
        );
        var paths = settings.Paths();
        return dryThreshold => new Options(coupling, dryThreshold, filters, levels, lstm, seeds, paths);
    }

    public static ArimaxSiSir.Options Arimax(Settings settings) =>
        new(
            Coupling(settings),
            TermModule.parse(settings.Text("covariates", TermModule.Paper)),
            settings.Integer("harmonics", 2, 0, 6),
            settings.Hindcasting()
        );

    /// <summary>The smoothing and the papers' Table 1. Their weekly Euler step needs rates of at most 1.</summary>
    private static CaseCoupling.Options Coupling(Settings settings)
    {
        var paper = SiSir.parameters(1);
        double Rate(string key, double fallback) => settings.Number(key, fallback, 1e-9, 1);
        var perHuman = new SiSir.Parameters(
            paper.Humans,
            settings.Number("vectors_per_human", paper.Vectors, 1e-3, 1e3),
            Rate("mu_v", paper.MuV),
            settings.Number("mu_h", paper.MuH, 0, 1),
            Rate("beta_hv", paper.BetaHV),
            Rate("beta_vh", paper.BetaVH),
            Rate("gamma_h", paper.GammaH)
        );
        var steady = SiSir.steadyBitingRate(perHuman);
        Require.that(
            steady <= BitingRate.Ceiling / 2,
            $"With these rates of {settings.Owner}, cases hold level at a biting rate of {Cell.Short(steady)}, which "
                + $"leaves too little room below its bound of {Cell.Text(BitingRate.Ceiling)}. "
                + "Raise vectors_per_human, beta_hv or beta_vh."
        );
        return new(settings.Smoothing(), perHuman);
    }
}
