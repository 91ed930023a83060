using System.Text;

namespace DengueEngine.Experiments;

/// <summary>
/// A folder of results that one run at a time writes into. A ledger holds the hash of everything that the engine
/// wrote there, so a file that is someone else's, or that someone has edited, is never replaced.
/// </summary>
internal sealed class ResultFolder : IDisposable
{
    /// <summary>The subfolder for the ledger, the lock and finished tasks.</summary>
    public const string Private = ".dengue";

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly FileStream runLock;
    private readonly string ledgerPath;
    private readonly HashSet<string> ledger;
    private readonly SortedSet<string> written = new(StringComparer.Ordinal);
    private readonly bool overlap;
    private Task pending = Task.CompletedTask;

    /// <summary>With <paramref name="overlap"/>, work given to <see cref="Soon"/> runs on a second thread.</summary>
    public ResultFolder(string path, bool overlap = false)
    {
        Root = path;
        this.overlap = overlap;
        var home = Path.Combine(path, Private);
        try
        {
            Directory.CreateDirectory(home);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot write results into {path}: {error.Message} Choose another folder with --out.",
                error
            );
        }

        runLock = Lock(Path.Combine(home, "lock"));
        ledgerPath = Path.Combine(home, "ledger");
        ledger = File.Exists(ledgerPath) ? [.. File.ReadLines(ledgerPath)] : [];
    }

    public string Root { get; }

    /// <summary>The files of this run, relative to the folder.</summary>
    public IReadOnlyCollection<string> Written => written;

    /// <summary>Raises InputException if one of the files is there and is not the engine's.</summary>
    public void Claim(params IEnumerable<string> names)
    {
        if (names.FirstOrDefault(name => Path.Exists(Path.Combine(Root, name)) && !IsOurs(name)) is { } foreign)
        {
            throw new InputException(
                $"{Path.Combine(Root, foreign)} was not written by dengue, or has been changed since, "
                    + "so it stays as it is. Move it, or choose another folder with --out."
            );
        }
    }

    /// <summary>Writes a file atomically. The name is the engine's, with forward slashes, never a user's.</summary>
    public void Write(string name, Action<Stream> write)
    {
        Claim(name);
        AtomicFile.Write(Path.Combine(Root, name), write, draft => Record(name, AtomicFile.Sha256(draft)));
    }

    public void WriteText(string name, Action<TextWriter> write) => Write(name, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });

    /// <summary>Removes a file of an earlier run that would now mislead.</summary>
    public void Retract(string name)
    {
        if (IsOurs(name))
        {
            File.Delete(Path.Combine(Root, name));
        }
    }

    /// <summary>Does slow writing, such as drawing a figure, in order and before <see cref="Settle"/> ends.</summary>
    public void Soon(Action write)
    {
        if (!overlap)
        {
            write();
            return;
        }

        pending = pending.ContinueWith(
            before =>
            {
                before.GetAwaiter().GetResult();
                write();
            },
            TaskScheduler.Default
        );
    }

    /// <summary>Waits for all writing, and throws the first error that it met.</summary>
    public void Settle() => pending.GetAwaiter().GetResult();

    public void Dispose()
    {
        Task.WaitAny(pending);
        runLock.Dispose();
    }

    private FileStream Lock(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException(
                $"Another run is writing into {Root}. Wait for it, or choose another folder with --out.",
                error
            );
        }
    }

    private bool IsOurs(string name)
    {
        var path = Path.Combine(Root, name);
        lock (ledger)
        {
            return File.Exists(path) && ledger.Contains($"{AtomicFile.Sha256(path)} {name}");
        }
    }

    private void Record(string name, string hash)
    {
        lock (ledger)
        {
            written.Add(name);
            if (ledger.Add($"{hash} {name}"))
            {
                // The line break comes first, so that a line cut short by a full disk cannot swallow the next.
                File.AppendAllText(ledgerPath, $"\n{hash} {name}");
            }
        }
    }
}
