using DengueEngine.Experiments;

namespace DengueEngine.Models;

/// <summary>The settings that the rainfall-driven system, its forecaster and the Colombo study share.</summary>
internal static class RainfallSirSettings
{
    private const int ForecastYears = 10;

    public static RainfallSir.Parameters Rates(Settings settings)
    {
        var paper = RainfallSir.published;
        double Rate(string key, double fallback) => settings.Number(key, fallback, 1e-6, 10);
        return new(
            Rate("beta_h", paper.BetaH),
            Rate("beta_v", paper.BetaV),
            Rate("gamma_h", paper.GammaH),
            Rate("mu_h", paper.MuH),
            Rate("mu_v", paper.MuV)
        );
    }

    /// <summary>The weeks from rain to the cases that it brings.</summary>
    public static int Lag(Settings settings) => settings.Integer("lag", 10, 0, 26);

    public static SeasonPosterior.Options Sampling(Settings settings, int draws) =>
        new(
            Rates(settings),
            settings.Number("a_max", 100, 0.01, 1e4),
            settings.Integer("draws", draws, 100, 500_000),
            settings.Number("burn_in", 0.3, 0, 0.9)
        );

    public static Forecaster Forecaster(Settings settings) =>
        new RainfallSirForecaster(
            Sampling(settings, ForecastDraws(settings)),
            Lag(settings),
            settings.Integer("years", ForecastYears, 2, 100),
            settings.Paths()
        );

    /// <summary>The forecaster with a study's rates, prior and lag, but its own short chains.</summary>
    public static Forecaster ForecasterLike(SeasonPosterior.Options study, Settings settings) =>
        new RainfallSirForecaster(
            new(study.Parameters, study.MostCoefficient, ForecastDraws(settings), study.BurnIn),
            Lag(settings),
            ForecastYears,
            settings.Paths()
        );

    private static int ForecastDraws(Settings settings) => settings.Quick ? 200 : 500;
}
