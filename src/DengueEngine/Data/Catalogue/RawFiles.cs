using System.Globalization;
using System.Security.Cryptography;

namespace DengueEngine.Data.Catalogue;

/// <summary>A published file, pinned by its address, size and SHA-256.</summary>
internal sealed record RawFile(string Name, long Bytes, string Sha256, string Address);

/// <summary>The catalogue's raw files: fetched once, checked by hash, and kept in a cache.</summary>
internal sealed class RawFiles(string home, string? mirror, Downloader? downloader = null)
{
    public static IReadOnlyList<RawFile> All { get; } =
    [
        .. Product
            .Resource("raw-files.tsv")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Skip(1)
            .Select(line => line.Split('\t'))
            .Select(cells => new RawFile(
                cells[0],
                long.Parse(cells[2], CultureInfo.InvariantCulture),
                cells[3],
                cells[1]
            )),
    ];

    /// <summary>The cache in DENGUE_DATA_HOME, filled from DENGUE_DATA_MIRROR where that is set.</summary>
    public static RawFiles Default =>
        new(
            Setting("DENGUE_DATA_HOME")
                ?? Path.Combine(
                    Environment.GetFolderPath(
                        Environment.SpecialFolder.LocalApplicationData,
                        Environment.SpecialFolderOption.DoNotVerify
                    ),
                    "DengueEngine",
                    "data"
                ),
            Setting("DENGUE_DATA_MIRROR")
        );

    public string Home => home;

    /// <summary>The same cache, saying how its downloads are getting on.</summary>
    public RawFiles Telling(Action<string>? progress) => new(home, mirror, new Downloader { Say = progress });

    public static RawFile Named(string name) => All.Single(file => file.Name == name);

    public string PathOf(RawFile file) => Path.Combine(home, "raw", file.Name);

    /// <summary>The path of a checked copy of a file such as noaa/dengue_forecast_scores.csv.</summary>
    public string Fetch(string name) => Fetch(Named(name));

    public string Fetch(RawFile file)
    {
        var path = PathOf(file);
        if (IsIntact(path, file))
        {
            return path;
        }

        var isFolder =
            mirror is not null
            && !mirror.StartsWith("http://", StringComparison.OrdinalIgnoreCase)
            && !mirror.StartsWith("https://", StringComparison.OrdinalIgnoreCase);
        var source =
            mirror is null ? file.Address
            : isFolder ? Path.Combine(mirror, file.Name)
            : $"{mirror.TrimEnd('/')}/{file.Name}";
        Require.that(
            !isFolder || File.Exists(source),
            $"DENGUE_DATA_MIRROR has no {file.Name}: there is no such file as {source}."
        );
        var content = isFolder ? File.ReadAllBytes(source) : (downloader ?? new Downloader()).Get(source, file);
        Require.that(
            Convert.ToHexStringLower(SHA256.HashData(content)) == file.Sha256,
            $"{source} is not the catalogue's {file.Name}: its SHA-256 hash should be {file.Sha256}. Nothing was kept."
        );
        try
        {
            Leftovers.Undisturbed(() => AtomicFile.Write(path, draft => draft.Write(content)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException && IsIntact(path, file))
        {
            // On Windows the rename fails while another process reads the copy that it has just fetched.
        }

        return path;
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static bool IsIntact(string path, RawFile file) =>
        new FileInfo(path) is { Exists: true } found
        && found.Length == file.Bytes
        && AtomicFile.Sha256(path) == file.Sha256;
}
