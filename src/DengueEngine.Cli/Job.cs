using DengueEngine.Cli.ExperimentFiles;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Cli;

/// <summary>A command's streams, and the settings that an experiment file gave it.</summary>
internal sealed class JobConfiguration(IReadOnlyList<GivenSetting> settings) : InvocationConfiguration
{
    public IReadOnlyList<GivenSetting> Settings => settings;
}

/// <summary>One run of a command: its arguments, data and settings, and the result folder once it asks for one.</summary>
internal sealed class Job : IDisposable
{
    private readonly Dictionary<string, DataSet> loaded = [];
    private readonly List<GivenSetting> given;
    private readonly List<Settings> settings = [];
    private ModelChooser? chooser;
    private Report? report;

    public Job(ParseResult parsed)
    {
        Parsed = parsed;
        var threads = parsed.GetValue<int?>(CommonOptions.Threads) ?? Environment.ProcessorCount;
        Require.that(threads >= 1, $"--threads must be at least 1, not {threads}.");
        var monitor = new ConsoleMonitor(parsed.InvocationConfiguration.Error);
        Run = new RunContext(parsed.GetValue<long>(CommonOptions.Seed), threads, Optional<bool>(JobCommand.Quick), monitor);
        Manifest = new Manifest(parsed.CommandResult.Command.Name, Run.Seed);
        given = [.. ((JobConfiguration)parsed.InvocationConfiguration).Settings, .. (Optional<string[]>(JobCommand.Set) ?? []).Select(ParseSetting)];
    }

    public ParseResult Parsed { get; }

    public RunContext Run { get; }

    public Manifest Manifest { get; }

    /// <summary>Standard output, for results.</summary>
    public TextWriter Output => Parsed.InvocationConfiguration.Output;

    /// <summary>Whether the user named a result folder.</summary>
    public bool HasOut => Optional<string>(JobCommand.Out) is not null;

    /// <summary>The models that this run can name.</summary>
    public ModelChooser Chooser => chooser ??= new ModelChooser(Optional<string[]>(JobCommand.Plugin) ?? [], ModelTimeout(), () => loaded.Values.FirstOrDefault());

    public T? Get<T>(Option<T> option) => Parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    /// <summary>Loads data with the command's reading options, once, and shows the reader's warnings.</summary>
    public DataSet Load(string data)
    {
        if (!loaded.TryGetValue(data, out var set))
        {
            loaded[data] = set = DataSets.Load(data, DataOptions.Read(Parsed));
            Manifest.Add(set);
            set.Warnings.ToList().ForEach(Run.Say);
        }

        return set;
    }

    /// <summary>
    /// The settings of each model, study or system of the run. A given key is OWNER.KEY, or KEY alone when there is
    /// one owner. <paramref name="threads"/> is how many threads one call of a model may use.
    /// </summary>
    public IReadOnlyList<Settings> SettingsOf(IReadOnlyList<string> owners, int threads = 1)
    {
        var byOwner = given.Select(setting => Assign(setting, owners)).ToLookup(pair => pair.Owner, pair => pair.Setting);
        var made = owners.Select(owner => new Settings(owner, [.. byOwner[owner]], Run.Quick, threads)).ToList();
        settings.AddRange(made);
        return made;
    }

    /// <summary>The named models, with their settings. Load the data first.</summary>
    public IReadOnlyList<Forecaster> Models(IReadOnlyList<string> names, int threads = 1)
    {
        Require.that(names.Count > 0, "Name at least one model.");
        var entries = names.Select(Chooser.Find).ToList();
        Manifest.Set("models", string.Join(',', entries.Select(entry => entry.Name)));
        return [.. entries.Zip(SettingsOf([.. entries.Select(entry => entry.Name)], threads), Chooser.Create)];
    }

    /// <summary>The result folder's path: --out, or results/COMMAND-NAME.</summary>
    public string OutPath(string name) => Optional<string>(JobCommand.Out)
        ?? Path.Combine("results", $"{Parsed.CommandResult.Command.Name}-{string.Concat(name.Take(60).Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'))}");

    /// <summary>From now on, finished tasks of this run's models are kept in the result folder, and taken from it.</summary>
    public TaskStore KeepTasks(string name) => Run.Store ??= new TaskStore(OutPath(name), Run.Seed, Chooser.Identities);

    /// <summary>Opens the result folder. Call it after the input has been checked and before long work.</summary>
    public Report Open(string name, string title)
    {
        var folder = new ResultFolder(OutPath(name), overlap: Run.Threads > 1);
        report = new Report(folder, title);
        folder.Claim(Manifest.FileName, Report.FileName, ExperimentWriter.FileName);

        // The manifest is written last, so that a folder without one is known to be unfinished.
        folder.Retract(Manifest.FileName);
        folder.WriteText(ExperimentWriter.FileName, writer => ExperimentWriter.Write(writer, Parsed, given, folder.Root));
        if (chooser is not null)
        {
            KeepTasks(name);
        }

        if (Run.Quick)
        {
            report.Page.Banner("This is a quick run, with fewer draws, seeds and origins. Leave out --quick for results to rely on.");
        }

        return report;
    }

    /// <summary>Writes the page and the manifest, reports failed tasks, and gives the exit code.</summary>
    public int Finish()
    {
        FailureReport.Write(Run, report);
        if (report is not null)
        {
            settings.ForEach(Manifest.Add);
            Manifest.Set("quick", Run.Quick);
            report.WritePage();
            Manifest.Write(report.Folder, Run.Failures.Count);
            Run.Say($"Open {Path.Combine(report.Folder.Root, Report.FileName)}");
        }

        return Run.Failures.IsEmpty ? 0 : 1;
    }

    public void Dispose() => report?.Folder.Dispose();

    private TimeSpan ModelTimeout()
    {
        var seconds = Optional<double?>(JobCommand.ModelTimeout) ?? 600;
        Require.that(seconds is > 0 and <= 2e6, $"{JobCommand.ModelTimeout} must be a positive number of seconds, up to 2 million.");
        return TimeSpan.FromSeconds(seconds);
    }

    private static GivenSetting ParseSetting(string text) => text.Split('=', 2) is [{ Length: > 0 } key, var value]
        ? new GivenSetting(key.Trim(), value.Trim(), "--set")
        : throw new InputException($"--set takes NAME=VALUE, not \"{text}\".");

    private static (string Owner, GivenSetting Setting) Assign(GivenSetting setting, IReadOnlyList<string> owners) =>
        owners.FirstOrDefault(owner => setting.Key.StartsWith($"{owner}.", StringComparison.Ordinal)) is { } named
            ? (named, setting with { Key = setting.Key[(named.Length + 1)..] })
            : owners.Count == 1
                ? (owners[0], setting)
                : throw new InputException(
                    $"{setting.Place}: \"{setting.Key}\" must start with one of {string.Join(", ", owners)}, then a dot."
                    + Spelling.Suggest(setting.Key, owners.Select(owner => $"{owner}.{setting.Key.Split('.')[^1]}")));

    private T? Optional<T>(string option) =>
        Parsed.CommandResult.Command.Options.Any(known => known.Name == option) ? Parsed.GetValue<T>(option) : default;
}
