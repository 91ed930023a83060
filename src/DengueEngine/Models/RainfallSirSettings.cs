namespace DengueEngine.Models;

/// <summary>The settings that the rainfall-driven system, its forecaster and the Colombo study share.</summary>
internal static class RainfallSirSettings
{
    /// <summary>The paper's weeks from rain to the cases that it brings.</summary>
    public const int PaperLag = 10;

    public const int LongestLag = 26;
    private const int ForecastYears = 10;

    /// <summary>
    /// What the forecaster chooses from: lags up to the paper's, and means of rain up to a season long.
    /// </summary>
    private static readonly int[] Lags = [0, 2, 4, 6, PaperLag],
        RainWeeks = [1, 4, 8, 13];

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
    public static int Lag(Settings settings) => settings.Integer("lag", PaperLag, 0, LongestLag);

    public static SeasonPosterior.Options Sampling(Settings settings, int draws) =>
        new(
            Rates(settings),
            settings.Number("a_max", 100, 0.01, 1e4),
            settings.Integer("draws", draws, 100, 500_000),
            settings.Number("burn_in", 0.3, 0, 0.9)
        );

    /// <summary>The lag that the user chose; null leaves it to the forecaster or study.</summary>
    public static int? ChosenLag(Settings settings) => settings.Chosen("lag", _ => Lag(settings));

    public static Forecaster Forecaster(Settings settings) =>
        new RainfallSirForecaster(
            Options(
                settings,
                Sampling(settings, ForecastDraws(settings)),
                settings.Flag("constant_rain", false),
                settings.Integer("years", ForecastYears, 2, 100)
            )
        );

    /// <summary>The forecaster's options with a study's rates and prior, but its own short chains.</summary>
    public static RainfallOptions OptionsLike(SeasonPosterior.Options study, Settings settings) =>
        Options(
            settings,
            new(study.Parameters, study.MostCoefficient, ForecastDraws(settings), study.BurnIn),
            constantRain: false,
            ForecastYears
        );

    private static RainfallOptions Options(
        Settings settings,
        SeasonPosterior.Options sampling,
        bool constantRain,
        int years
    ) =>
        new(
            sampling,
            ChosenLag(settings) is { } lag ? [lag] : Lags,
            settings.Chosen("rain_weeks", key => settings.Integer(key, 1, 1, 52)) is { } weeks ? [weeks] : RainWeeks,
            constantRain,
            years,
            settings.Hindcasting()
        );

    private static int ForecastDraws(Settings settings) => settings.Quick ? 200 : 500;
}
