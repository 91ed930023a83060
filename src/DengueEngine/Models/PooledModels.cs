namespace DengueEngine.Models;

/// <summary>The ensemble and its members, made from their settings.</summary>
internal static class PooledModels
{
    /// <summary>The embedded network, which <c>dengue learn</c> writes.</summary>
    public const string NetworkFile = "network.bin";

    private static readonly string[] Usual = ["network", "pooled-ar"];
    private static readonly string[] Names = [.. Usual, "boosted", "endemic-epidemic", "persistent", "reverting"];

    private static readonly Lazy<Network> Shipped = new(() =>
    {
        using var stream = typeof(PooledModels).Assembly.GetManifestResourceStream(NetworkFile)!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return Network.FromBytes(bytes, NetworkFile);
    });

    public static Network ShippedNetwork => Shipped.Value;

    public static Forecaster EndemicEpidemic(Settings settings) =>
        new EndemicEpidemicForecaster(Paths(settings), settings.Threads);

    /// <summary>The member that owns the settings, calibrated as the ensemble is.</summary>
    public static Forecaster Alone(Settings settings) => Calibrated([Member(settings.Owner, settings)], settings);

    public static Forecaster Ensemble(Settings settings)
    {
        // A change to the trees would otherwise do nothing, so it asks for them.
        var names = settings.List(
            "members",
            Boosting(settings) == UsualTrees(settings) ? Usual : [.. Usual, "boosted"]
        );
        Require.that(
            names.Count > 0,
            $"members of {settings.Owner} must name one or more of {string.Join(", ", Names)}."
        );
        return Calibrated([.. names.Distinct().Select(name => Member(name, settings))], settings);
    }

    private static EnsembleForecaster Calibrated(Member[] members, Settings settings) =>
        new(settings.Owner, ChosenNetwork(settings), members, Paths(settings), settings.Threads);

    private static Network ChosenNetwork(Settings settings)
    {
        var path = settings.Text("network_file", "");
        Require.that(path == "" || File.Exists(path), $"network_file of {settings.Owner}: there is no file {path}.");
        return path == "" ? ShippedNetwork : Network.FromBytes(File.ReadAllBytes(path), path);
    }

    /// <summary>0 leaves the number to the size of the job.</summary>
    private static int Paths(Settings settings) => settings.Integer("paths", settings.Quick ? 200 : 0, 0, 100_000);

    private static BoostingOptions UsualTrees(Settings settings) => settings.Quick ? new(10, 8, 0.2) : new(40, 8, 0.07);

    private static BoostingOptions Boosting(Settings settings) =>
        new(
            settings.Integer("trees", UsualTrees(settings).Trees, 1, 5000),
            settings.Integer("leaves", UsualTrees(settings).Leaves, 2, 256),
            settings.Number("learning_rate", UsualTrees(settings).LearningRate, 1e-4, 1)
        );

    private static Member Member(string name, Settings settings) =>
        name switch
        {
            "network" => new NetworkMember(),
            "pooled-ar" => new PooledRegression(settings.Number("penalty", 100, 0.01, 1e9)),
            "boosted" => new BoostedMember(Boosting(settings)),
            "endemic-epidemic" => new EndemicEpidemicMember(settings.Threads),
            "persistent" => new PersistentMember(),
            "reverting" => new RevertingMember(),
            _ => throw Spelling.Unknown("member", name, Names),
        };
}
