using DengueEngine.Experiments;

namespace DengueEngine.Models;

/// <summary>Settings that mean the same in every model and study that has them.</summary>
internal static class SharedSettings
{
    /// <summary>The number of sample paths in a forecast. A sampler's own draws are "draws".</summary>
    public static int Paths(this Settings settings, int usual = 1000) =>
        settings.Integer("paths", settings.Quick ? 200 : usual, 10, 100_000);

    /// <summary>How a model's single path becomes a forecast.</summary>
    public static Hindcasts.Options Hindcasting(this Settings settings) =>
        new(settings.Flag("shrink", true), settings.Paths());

    /// <summary>A value that the user chose, or null for "auto", which leaves it to the model or study.</summary>
    public static T? Chosen<T>(this Settings settings, string key, Func<string, T> read)
        where T : struct => settings.Text(key, "auto") == "auto" ? null : read(key);

    /// <summary>The width of the centred moving average of weekly counts.</summary>
    public static int Smoothing(this Settings settings)
    {
        var width = settings.Integer("smoothing", CaseCoupling.SmoothingWidth, 1, 51);
        Require.that(
            width % 2 == 1,
            $"smoothing of {settings.Owner} must be odd, so that the mean is centred, not {width}."
        );
        return width;
    }
}
