using System.Globalization;

namespace DengueEngine.Support;

/// <summary>A value that the user gave for a setting, and where: "--set", or a file and line.</summary>
internal sealed record GivenSetting(string Key, string Value, string Place)
{
    /// <summary>Settings that a caller of the library gave.</summary>
    public static IReadOnlyList<GivenSetting> From(IReadOnlyDictionary<string, string>? settings) =>
        [.. settings?.Select(setting => new GivenSetting(setting.Key, setting.Value, "settings")) ?? []];
}

/// <summary>
/// The settings of one model, study or system. Its constructor asks for each setting by name, with a default.
/// What was asked for is then both the record for the manifest and the list of known keys.
/// </summary>
internal sealed class Settings(string owner, IReadOnlyList<GivenSetting> given, bool quick = false, int threads = 1)
{
    private readonly SortedDictionary<string, string> used = new(StringComparer.Ordinal);

    /// <summary>The model, study or system whose settings these are.</summary>
    public string Owner => owner;

    /// <summary>What the user calls the owner, where one run holds it under several names.</summary>
    public string Name
    {
        get => field ?? owner;
        init;
    }

    /// <summary>Whether to take fewer draws, seeds and origins by default.</summary>
    public bool Quick => quick;

    /// <summary>How many threads one call of a model may use. Results must not depend on it.</summary>
    public int Threads => threads;

    /// <summary>Every setting that was asked for, with the value that holds.</summary>
    public IReadOnlyDictionary<string, string> Used => used;

    /// <summary>The files that the settings name and that exist.</summary>
    public IEnumerable<string> Files =>
        used.Where(setting => NamesFile(setting.Key)).Select(setting => setting.Value).Where(File.Exists);

    public static bool NamesFile(string key) => key.EndsWith("_file", StringComparison.Ordinal);

    public static Settings Defaults(string owner, bool quick = false) => new(owner, [], quick);

    public int Integer(string key, int fallback, int least, int most = int.MaxValue) =>
        Read(
            key,
            fallback,
            most == int.MaxValue ? $"a whole number from {least} up" : $"a whole number from {least} to {most}",
            text =>
                int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
                && value >= least
                && value <= most
                    ? value
                    : null
        );

    public double Number(string key, double fallback, double least = double.MinValue, double most = double.MaxValue) =>
        Read(
            key,
            fallback,
            "a number"
                + (least > double.MinValue ? $" from {Cell.Text(least)}" : "")
                + (most < double.MaxValue ? $" up to {Cell.Text(most)}" : ""),
            text =>
                double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                && value >= least
                && value <= most
                    ? value
                    : null
        );

    public bool Flag(string key, bool fallback) =>
        Read(key, fallback, "true or false", text => bool.TryParse(text, out var value) ? value : null);

    /// <summary>Any text, or one of the choices when some are given.</summary>
    public string Text(string key, string fallback, params string[] choices)
    {
        var setting = Find(key);
        if (setting is not null && choices.Length > 0 && !choices.Contains(setting.Value))
        {
            throw Refuse(setting, $"one of {string.Join(", ", choices)}");
        }

        return used[key] = setting?.Value ?? fallback;
    }

    /// <summary>What a parser makes of the given text; null when none is given and the fallback holds.</summary>
    public T? Parsed<T>(string key, string fallback, Func<string, T> parse)
        where T : class
    {
        var text = Text(key, fallback);
        try
        {
            return Find(key) is null ? null : parse(text);
        }
        catch (InputException error)
        {
            throw new InputException($"{Find(key)!.Place}: {key} of {owner}: {error.Message}", error);
        }
    }

    /// <summary>A date, which has no default.</summary>
    public DateOnly? Date(string key) =>
        Text(key, "") is { Length: > 0 } text
            ? Cell.Date(text) ?? throw Refuse(Find(key)!, "a date as YYYY-MM-DD")
            : null;

    /// <summary>Items separated by commas.</summary>
    public IReadOnlyList<string> List(string key, params string[] fallback) =>
        Text(key, string.Join(',', fallback))
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Positive whole numbers separated by commas.</summary>
    public IReadOnlyList<int> Integers(string key, params int[] fallback) =>
        [
            .. List(key, [.. fallback.Select(value => Cell.Text(value))])
                .Select(text =>
                    int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value > 0
                        ? value
                        : throw Refuse(Find(key)!, "positive whole numbers separated by commas")
                ),
        ];

    /// <summary>Builds something from these settings, then refuses any given key that it did not ask for.</summary>
    public T Build<T>(Func<Settings, T> create)
    {
        var built = create(this);
        return given.FirstOrDefault(setting => !used.ContainsKey(setting.Key)) is { } unknown
            ? throw new InputException(
                $"{unknown.Place}: {Name} has no setting \"{unknown.Key}\".{Spelling.Suggest(unknown.Key, used.Keys)}"
                    + (used.Count > 1 ? $" It has: {string.Join(", ", used.Keys)}." : "")
            )
            : built;
    }

    private GivenSetting? Find(string key) => given.LastOrDefault(setting => setting.Key == key);

    private T Read<T>(string key, T fallback, string expected, Func<string, T?> parse)
        where T : struct
    {
        var value = Find(key) is { } setting ? parse(setting.Value) ?? throw Refuse(setting, expected) : fallback;
        used[key] = value is double number ? number.ToString("R", CultureInfo.InvariantCulture) : Cell.Text(value);
        return value;
    }

    private InputException Refuse(GivenSetting setting, string expected) =>
        new($"{setting.Place}: {setting.Key} of {Name} must be {expected}, not \"{setting.Value}\".");
}
