using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Cli.ExperimentFiles;

/// <summary>
/// An experiment file as the command line that it stands for, with the place of each part in the file.
/// </summary>
internal sealed record Experiment(
    IReadOnlyList<string> Arguments,
    IReadOnlyList<GivenSetting> Settings,
    IReadOnlyDictionary<string, string> Places
);

/// <summary>Reads an experiment file.</summary>
internal sealed class ExperimentReader
{
    private readonly string path;
    private readonly List<TomlEntry> entries;

    public ExperimentReader(string path)
    {
        this.path = path;
        entries = [.. TomlFile.Load(path, "an experiment file").Entries];
        GatherGrid();
    }

    /// <summary>The experiment, with the options of the command line taking the place of the file's.</summary>
    public Experiment Read(Command root, IReadOnlyList<string> overrides)
    {
        if (Find(ExperimentKeys.Version) is { } version && version.Text != Cell.Text(ExperimentKeys.FormatVersion))
        {
            throw new InputException(
                $"{version.Place}: this dengue reads format version {ExperimentKeys.FormatVersion}, "
                    + $"not {version.Text}. A later release may read it."
            );
        }

        var command = FindCommand(root);
        var symbols = ExperimentKeys.Symbols(command).ToDictionary(ExperimentKeys.Of);
        var settingPrefix = $"{ExperimentKeys.Settings}.";
        bool IsSetting(TomlEntry entry) =>
            entry.Key.StartsWith(settingPrefix, StringComparison.Ordinal)
            && command.Options.Any(option => option.Name == JobCommand.Set);
        string[] known = [ExperimentKeys.Version, ExperimentKeys.Command, .. symbols.Keys];
        if (entries.Find(entry => !IsSetting(entry) && !known.Contains(entry.Key)) is { } unknown)
        {
            var meant = unknown.Key.Contains('.')
                ? [settingPrefix + unknown.Key, settingPrefix + unknown.Key.Split('.', 2)[1]]
                : known;
            throw new InputException(
                $"{unknown.Place}: {command.Name} has no key \"{unknown.Key}\".{Spelling.Suggest(unknown.Key, meant)}"
            );
        }

        var given = symbols
            .Where(symbol =>
                Find(symbol.Key) is not null && !overrides.Any(token => token.Split('=')[0] == symbol.Value.Name)
            )
            .Select(symbol => (Symbol: symbol.Value, Entry: Find(symbol.Key)!))
            .ToList();
        return new Experiment(
            [command.Name, .. given.SelectMany(pair => Tokens(pair.Symbol, pair.Entry)), .. overrides],
            [
                .. entries
                    .Where(IsSetting)
                    .Select(entry => new GivenSetting(
                        entry.Key[settingPrefix.Length..],
                        string.Join(',', entry.Values),
                        entry.Place
                    ))
                    .Select(setting => setting with { Value = ExperimentKeys.MapPath(setting, Resolve) }),
            ],
            given.ToDictionary(pair => pair.Symbol.Name, pair => pair.Entry.Place)
        );
    }

    /// <summary>Turns the [grid] table into the values of --grid that it stands for.</summary>
    private void GatherGrid()
    {
        const string Prefix = $"{ExperimentKeys.Grid}.";
        var axes = entries.FindAll(entry => entry.Key.StartsWith(Prefix, StringComparison.Ordinal));
        if (axes.Count > 0)
        {
            entries.RemoveAll(axes.Contains);
            var values = axes.Select(axis => $"{axis.Key[Prefix.Length..]}={Lineup.GridText(axis.Values)}");
            entries.Add(new TomlEntry(ExperimentKeys.Grid, [.. values], axes[0].Place));
        }
    }

    private Command FindCommand(Command root)
    {
        var commands = root
            .Subcommands.Where(command => command.Options.Any(option => option.Name == JobCommand.Out))
            .ToDictionary(command => command.Name);
        var named = Find(ExperimentKeys.Command);
        var name =
            named is not null ? named.Text
            : Find("studies") is not null ? "reproduce"
            : "backtest";
        return commands.GetValueOrDefault(name)
            ?? throw new InputException($"{named!.Place}: {Spelling.Unknown("command", name, commands.Keys).Message}");
    }

    private IEnumerable<string> Tokens(Symbol symbol, TomlEntry entry)
    {
        var many =
            ExperimentKeys.IsList(symbol) ? entry.Values.SelectMany(CommonOptions.Split)
            : ExperimentKeys.Repeats(symbol) ? entry.Values
            : [entry.Text];
        var values = many.Select(value => ExperimentKeys.MapPath(symbol, value, Resolve)).ToList();
        if (values.Find(value => symbol is Argument && value.StartsWith('-')) is { } dashed)
        {
            throw new InputException($"{entry.Place}: \"{dashed}\" is not a value of {entry.Key}.");
        }

        return symbol is Argument ? values
            : ExperimentKeys.IsList(symbol) ? [symbol.Name, string.Join(',', values)]
            : values.SelectMany(value => new[] { symbol.Name, value });
    }

    private string Resolve(string relative) =>
        Path.IsPathRooted(relative)
            ? relative
            : Path.GetFullPath(relative, Path.GetDirectoryName(Path.GetFullPath(path))!);

    private TomlEntry? Find(string key) => entries.Find(entry => entry.Key == key);
}
