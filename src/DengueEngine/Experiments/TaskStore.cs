using System.Security.Cryptography;
using System.Text;

namespace DengueEngine.Experiments;

/// <summary>
/// Finished tasks, a file each, named by a hash of everything that decides the result. Files are written atomically
/// and carry a checksum, so any number of processes may share a store and a damaged file is only computed again.
/// </summary>
/// <param name="resultFolder">The folder whose private part holds the files.</param>
/// <param name="seed">The run's seed.</param>
/// <param name="identities">For each model that may be stored: its settings, and the hash of any outside code.</param>
internal sealed class TaskStore(string resultFolder, long seed, IReadOnlyDictionary<Forecaster, string> identities)
{
    private const int FormatVersion = 1;
    private const string FailedEnding = ".failed";

    /// <summary>Differs between any two builds, even of one version.</summary>
    private static readonly string Build =
        $"{Product.Version} {typeof(Panel).Module.ModuleVersionId} {typeof(TaskStore).Module.ModuleVersionId}";

    private int reused;

    /// <summary>How many tasks were taken from the store.</summary>
    public int Reused => reused;

    /// <summary>The stored result, or else the computed one, which is stored. A failed task is tried again.</summary>
    public TaskOutcome Run(ForecastTask task)
    {
        if (!identities.ContainsKey(task.Model))
        {
            return task.Run(seed);
        }

        var path = PathOf(task);
        if (Load(task, path) is { } stored)
        {
            Interlocked.Increment(ref reused);
            return stored;
        }

        var outcome = task.Run(seed);
        if (outcome.Failure is { } failure)
        {
            AtomicFile.Write(path + FailedEnding, stream => stream.Write(Encoding.UTF8.GetBytes(failure.Error)));
        }
        else
        {
            SealedFile.Write(path, writer => writer.WriteList(outcome.Forecasts, issued => Write(writer, issued)));
        }

        return outcome;
    }

    public TaskOutcome? Load(ForecastTask task) => Load(task, PathOf(task));

    /// <summary>The error of the task's last failed try, if it had one.</summary>
    public string? LastError(ForecastTask task) =>
        PathOf(task) + FailedEnding is var path && File.Exists(path) ? File.ReadAllText(path) : null;

    /// <summary>The file that a task's result has or will have. The counts that score it are in the key.</summary>
    public string PathOf(ForecastTask task)
    {
        var (plan, whole) = (task.Plan, task.Whole);
        var seen = whole.Through(Math.Min(task.Origin + plan.Horizon, whole.Periods - 1));
        var key = Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    string.Join(
                        '\n',
                        FormatVersion,
                        Build,
                        seed,
                        task.Model.Name,
                        identities[task.Model],
                        task.Origin,
                        plan.Horizon,
                        plan.ObservedCovariates,
                        plan.KeptPaths,
                        plan.Outlook?.Fingerprint(),
                        task.NowcastKey,
                        seen.Fingerprint()
                    )
                )
            )
        );
        return Path.Combine(resultFolder, ResultFolder.Private, "tasks", key[..2], key[2..]);
    }

    private static TaskOutcome? Load(ForecastTask task, string path)
    {
        using var reader = SealedFile.Open(path);
        return reader is null ? null : new TaskOutcome(reader.ReadList(() => Read(reader, task)));
    }

    private static IssuedForecast Read(BinaryReader reader, ForecastTask task)
    {
        double[] Numbers() => reader.ReadList(reader.ReadDouble);
        var (location, quantiles, paths, crps) = (
            reader.ReadString(),
            reader.ReadList(Numbers),
            reader.ReadList(Numbers),
            Numbers()
        );
        var forecast = Forecast.FromQuantiles(quantiles).WithNotes(reader.ReadList(reader.ReadString));
        return new IssuedForecast(
            task.Model.Name,
            location,
            task.OriginDate,
            paths.Length > 0 ? forecast.WithPaths(paths) : forecast,
            crps
        );
    }

    private static void Write(BinaryWriter writer, IssuedForecast issued)
    {
        void Numbers(double[] values) => writer.WriteList(values, writer.Write);
        var forecast = issued.Forecast;
        writer.Write(issued.Location);
        writer.WriteList([.. Enumerable.Range(1, forecast.Horizon).Select(forecast.Quantiles)], Numbers);
        writer.WriteList([.. Enumerable.Range(0, forecast.PathCount).Select(forecast.Path)], Numbers);
        Numbers(issued.Crps);
        writer.WriteList(forecast.Notes, writer.Write);
    }
}
