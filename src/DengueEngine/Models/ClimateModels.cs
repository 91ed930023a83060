using DengueEngine.Experiments;
using static DengueEngine.Core.ClimateApproach;

namespace DengueEngine.Models;

/// <summary>The settings of the four approaches of Lu et al. 2024, which the models and the study share.</summary>
internal static class ClimateModels
{
    public static Forecaster Create(Approach approach, Settings settings) =>
        new ClimateForecaster(approach, Read(approach, settings));

    /// <summary>The most rain, in mm a period, of a dry period. Reanalysis rain is hardly ever the paper's zero.</summary>
    public static double DryThreshold(Settings settings) => settings.Number("dry_threshold", 5, least: 0);

    /// <summary>Reads the settings that the approach uses. The others keep their defaults, and are refused if given.</summary>
    public static Options Read(Approach approach, Settings settings)
    {
        var unused = Settings.Defaults(settings.Owner);
        var regression = approach.IsNetwork ? unused : settings;
        var network = approach.IsRegression ? unused : settings;
        var wavelet = approach.IsHybrid || approach.IsCoupled ? settings : unused;
        return new Options(
            settings.Smoothing(),
            DryThreshold(regression),
            Wavelet.named(wavelet.Text("wavelet", "sym4", Wavelet.names)),
            wavelet.Integer("levels", 5, 1, 10),
            new Lstm.Options(
                network.Integer("units", settings.Quick ? 16 : 128, 1, 1024),
                network.Integer("epochs", settings.Quick ? 60 : 200, 1, 100_000),
                network.Number("learning_rate", settings.Quick ? 0.02 : 0.005, 1e-6, 1),
                network.Number("clip", 1, least: 1e-6)
            ),
            settings.Paths()
        );
    }
}
