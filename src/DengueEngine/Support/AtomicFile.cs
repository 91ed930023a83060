namespace DengueEngine.Support;

/// <summary>Writes a file whole or not at all: a kill or a full disk leaves the old file as it was.</summary>
internal static class AtomicFile
{
    /// <summary>
    /// Writes a draft beside the path, then renames it. <paramref name="beforeRename"/> gets the finished draft's
    /// path, and may throw to give it up.
    /// </summary>
    public static void Write(string path, Action<Stream> write, Action<string>? beforeRename = null)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = Path.Combine(folder.FullName, $".{Guid.NewGuid():N}.partial");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16))
            {
                write(stream);
            }

            beforeRename?.Invoke(draft);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>A file's SHA-256 in lower-case hexadecimal.</summary>
    public static string Sha256(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(stream));
    }
}
