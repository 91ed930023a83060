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

    /// <summary>The stored result, or else the computed one, which is then stored. A failed task is always tried again.</summary>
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
        var bytes = outcome.Failure is { } failure ? Encoding.UTF8.GetBytes(failure.Error) : Encode(outcome.Forecasts);
        AtomicFile.Write(outcome.Failure is null ? path : path + FailedEnding, stream => stream.Write(bytes));
        return outcome;
    }

    public TaskOutcome? Load(ForecastTask task) => Load(task, PathOf(task));

    /// <summary>The error of the task's last failed try, if it had one.</summary>
    public string? LastError(ForecastTask task) => PathOf(task) + FailedEnding is var path && File.Exists(path) ? File.ReadAllText(path) : null;

    /// <summary>The file that a task's result has or will have. The counts that score it are part of the key.</summary>
    public string PathOf(ForecastTask task)
    {
        var (plan, whole) = (task.Plan, task.Whole);
        var seen = whole.Through(Math.Min(task.Origin + plan.Horizon, whole.Periods - 1));
        var key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join(
            '\n', FormatVersion, Build, seed, task.Model.Name, identities[task.Model], task.Origin, plan.Horizon,
            plan.ObservedCovariates, plan.KeptPaths, plan.Outlook?.Fingerprint(), seen.Fingerprint()))));
        return Path.Combine(resultFolder, ResultFolder.Private, "tasks", key[..2], key[2..]);
    }

    private static TaskOutcome? Load(ForecastTask task, string path)
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length <= 0 || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        T[] Many<T>(Func<T> read) => [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
        double[] Numbers() => Many(reader.ReadDouble);
        return new TaskOutcome(Many(() =>
        {
            var (location, quantiles, paths, crps, notes) = (reader.ReadString(), Many(Numbers), Many(Numbers), Numbers(), Many(reader.ReadString));
            var forecast = Forecast.FromQuantiles(quantiles).WithNotes(notes);
            return new IssuedForecast(task.Model.Name, location, task.OriginDate, paths.Length > 0 ? forecast.WithPaths(paths) : forecast, crps);
        }));
    }

    private static byte[] Encode(IReadOnlyList<IssuedForecast> forecasts)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        void Many<T>(int count, Func<int, T> item, Action<T> write)
        {
            writer.Write(count);
            for (var index = 0; index < count; index++)
            {
                write(item(index));
            }
        }

        void Numbers(double[] values) => Many(values.Length, index => values[index], writer.Write);
        Many(forecasts.Count, index => forecasts[index], issued =>
        {
            var forecast = issued.Forecast;
            writer.Write(issued.Location);
            Many(forecast.Horizon, index => forecast.Quantiles(index + 1), Numbers);
            Many(forecast.PathCount, forecast.Path, Numbers);
            Numbers(issued.Crps);
            Many(forecast.Notes.Count, index => forecast.Notes[index], writer.Write);
        });
        writer.Write(SHA256.HashData(stream.ToArray()));
        return stream.ToArray();
    }
}
