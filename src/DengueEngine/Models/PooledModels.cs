using DengueEngine.Experiments;

namespace DengueEngine.Models;

/// <summary>The ensemble and its members, made from their settings.</summary>
internal static class PooledModels
{
    private static readonly string[] Names = ["pooled-ar", "boosted", "endemic-epidemic", "persistent", "reverting"];

    public static Forecaster EndemicEpidemic(Settings settings) =>
        new EndemicEpidemicForecaster(Paths(settings), settings.Threads);

    /// <summary>The member that owns the settings, calibrated as the ensemble is.</summary>
    public static Forecaster Alone(Settings settings) => Calibrated([Member(settings.Owner, settings)], settings);

    public static Forecaster Ensemble(Settings settings) => Calibrated(Members(settings), settings);

    public static Member[] Members(Settings settings)
    {
        var names = settings.List("members", Names);
        Require.that(
            names.Count > 0,
            $"members of {settings.Owner} must name one or more of {string.Join(", ", Names)}."
        );
        return [.. names.Distinct().Select(name => Member(name, settings))];
    }

    private static EnsembleForecaster Calibrated(Member[] members, Settings settings) =>
        new(settings.Owner, members, DefaultsModule.standard, Paths(settings), settings.Threads);

    /// <summary>0 leaves the number to the size of the job.</summary>
    private static int Paths(Settings settings) => settings.Integer("paths", settings.Quick ? 200 : 0, 0, 100_000);

    private static Member Member(string name, Settings settings) =>
        name switch
        {
            "pooled-ar" => new PooledRegression(settings.Number("penalty", 100, 0.01, 1e9)),
            "boosted" => new BoostedMember(
                new BoostingOptions(
                    settings.Integer("trees", settings.Quick ? 10 : 40, 1, 5000),
                    settings.Integer("leaves", 8, 2, 256),
                    settings.Number("learning_rate", settings.Quick ? 0.2 : 0.07, 1e-4, 1)
                )
            ),
            "endemic-epidemic" => new EndemicEpidemicMember(),
            "persistent" => new PersistentMember(),
            "reverting" => new RevertingMember(),
            _ => throw Spelling.Unknown("member", name, Names),
        };
}
