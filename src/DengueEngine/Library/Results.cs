using System.Text.Json;
using Deedle;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Reports;
using DengueEngine.Studies;
using DengueEngine.Workflows;

namespace DengueEngine;

/// <summary>
/// A finished result folder, whether a command or the library wrote it. Its tables come back as frames.
/// </summary>
public sealed class Results
{
    private const string TableEnding = ".csv";

    private Results(string folder, JsonElement manifest)
    {
        var version = manifest.GetProperty("format_version").GetInt32();
        Require.that(
            version <= Manifest.FormatVersion,
            $"{folder} has format version {version}, which only a later release can read."
        );
        Folder = folder;
        FailedTasks = manifest.GetProperty("failed_tasks").GetInt32();
        Settings = manifest.GetProperty("settings").Deserialize<Dictionary<string, string>>()!;
        Tables =
        [
            .. from file in manifest.GetProperty("files").Deserialize<string[]>()
            where file.EndsWith(TableEnding, StringComparison.Ordinal)
            select file[..^TableEnding.Length],
        ];
    }

    /// <summary>The folder's path. Its page is index.html.</summary>
    public string Folder { get; }

    /// <summary>The names of its tables, such as <c>leaderboard</c> or <c>penang/table-1</c>.</summary>
    public IReadOnlyList<string> Tables { get; }

    /// <summary>Every setting of the run, with the defaults filled in.</summary>
    public IReadOnlyDictionary<string, string> Settings { get; }

    /// <summary>How many tasks gave no result. The table <c>failures</c> then lists them.</summary>
    public int FailedTasks { get; }

    /// <summary>Opens a folder that this or an earlier release wrote.</summary>
    /// <exception cref="InputException">It is not a result folder, or its run did not finish.</exception>
    public static Results Open(string folder)
    {
        var path = Path.Combine(folder, Manifest.FileName);
        Require.that(File.Exists(path), $"{folder} has no {Manifest.FileName}: it holds no finished run.");
        try
        {
            return new Results(folder, JsonElement.Parse(File.ReadAllText(path)));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new InputException($"{path} is damaged: {error.Message}", error);
        }
    }

    /// <summary>
    /// Writes a page of your own tables and figures. No file that the engine did not write is replaced.
    /// </summary>
    public static Results Write(string folder, string title, Action<Report> write, RunOptions? options = null) =>
        Write("report", folder, title, options, (_, report) => write(report));

    /// <summary>Writes a backtest on these data as <c>dengue backtest</c> does.</summary>
    public static Results WriteBacktest(
        string folder,
        DataSet data,
        BacktestResult result,
        RunOptions? options = null
    ) => Write("backtest", folder, $"Backtest on {data.Name}", options, (job, report) =>
        {
            job.Manifest.Add(data);
            result.Plan.Describe(job.Manifest);
            result.Failures.ToList().ForEach(job.Run.Failures.Enqueue);
            BacktestReport.Write(report.About(data), result, baseline: null, job);
        });

    /// <summary>Forecasts from the end of the data and writes the bulletin, as <c>dengue forecast</c> does.</summary>
    /// <exception cref="InputException">An option is out of range, or the model cannot run on these data.</exception>
    public static Results WriteForecast(
        string folder,
        DataSet data,
        Forecaster model,
        ForecastOptions? forecast = null,
        RunOptions? options = null
    )
    {
        forecast ??= new();
        var rule = OutbreakRules.Choose(forecast.OutbreakRule, forecast.OutbreakCases, forecast.OutbreakIncidence);
        rule.Check(data);
        var workflow = new ForecastWorkflow(
            forecast.Horizon,
            forecast.ReportingLag,
            forecast.SeasonStart,
            forecast.RecentOrigins,
            forecast.Charts,
            forecast.Language,
            new()
        );
        return Run(Options("forecast", folder, options) with { Rule = rule }, job =>
        {
            job.Manifest.Add(data);
            job.Manifest.Set("models", model.Name);
            workflow.Run(job, data, model);
        });
    }

    /// <summary>
    /// Runs one of the engine's studies as <c>dengue reproduce</c> does; without data, on its public data.
    /// </summary>
    /// <exception cref="InputException">The study or a setting is unknown, or the data will not do.</exception>
    public static Results WriteStudy(string folder, string study, DataSet? data = null, RunOptions? options = null)
    {
        var settings = (options ?? new()).SettingsOf(study);
        return WriteStudy(folder, StudyRegistry.Create(settings), data, options, settings);
    }

    /// <summary>Runs a study of your own; without data, on its public data.</summary>
    /// <exception cref="InputException">The data will not do.</exception>
    public static Results WriteStudy(string folder, Study study, DataSet? data = null, RunOptions? options = null) =>
        WriteStudy(folder, study, data, options, Support.Settings.Defaults(study.Name));

    /// <summary>
    /// A table by one of the names in <see cref="Tables"/>. Its columns hold numbers, dates, flags or text.
    /// </summary>
    /// <exception cref="InputException">The run wrote no such table.</exception>
    public Frame<int, string> Table(string name) =>
        Tables.Contains(name)
            ? StoredTable.Read(Path.Combine(Folder, name + TableEnding)).ToFrame()
            : throw Spelling.Unknown("table", name, Tables);

    private static Results Write(
        string command,
        string folder,
        string title,
        RunOptions? options,
        Action<Job, Report> write
    ) => Run(Options(command, folder, options), job => write(job, job.Open(command, title)));

    private static JobOptions Options(string command, string folder, RunOptions? options) =>
        new(command, (options ?? new()).Context()) { Out = folder, Figures = options?.Figures };

    private static Results Run(JobOptions options, Action<Job> work)
    {
        using (var job = new Job(options))
        {
            work(job);
            job.Finish();
        }

        return Open(options.Out!);
    }

    private static Results WriteStudy(string folder, Study study, DataSet? data, RunOptions? options, Settings settings)
    {
        var source = data is null ? Reproduction.Public : "";
        var plan = Reproduction.Prepare(study, source, name => data ?? DataSets.Load(name), optional: false);
        return Write("reproduce", folder, study.Title, options, (job, report) =>
        {
            job.Manifest.Add(settings);
            job.Manifest.Set("studies", study.Name);
            plan.Data.ToList().ForEach(job.Manifest.Add);
            plan.Run(job.Run, report);
        });
    }
}
