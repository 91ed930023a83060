using System.Text.RegularExpressions;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>Where forecasts lie in a folder, and what their files' names say.</summary>
internal static partial class ForecastFiles
{
    /// <summary>A file; a result folder's forecasts.csv; or the tables in a hub's output or any folder.</summary>
    public static IReadOnlyList<string> At(string path, ScoreNotes notes)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        if (Path.Combine(path, ForecastsFile.FileName) is var own && File.Exists(own))
        {
            return [own];
        }

        var folder = HubConfig.OutputFolder(path) is var hub && Directory.Exists(hub) ? hub : path;
        var files = Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(file => !Path.GetFileName(file).StartsWith('.') && !Documentation().IsMatch(file))
            .Order(StringComparer.Ordinal)
            .ToLookup(IsTable);
        foreach (var other in files[false].GroupBy(Path.GetExtension))
        {
            notes.LeaveOut($"file(s) that are neither CSV nor parquet, such as {other.First()}", other.Count());
        }

        Require.that(files[true].Any(), $"{folder} holds no CSV or parquet file.");
        return [.. files[true]];
    }

    public static bool IsTable(string path) => TableEnding().IsMatch(path);

    /// <summary>The model of MODEL/ROUND-MODEL.csv, of DATE-MODEL.csv or of MODEL.csv.</summary>
    public static string ModelOf(string path)
    {
        var stem = TableEnding().Replace(Path.GetFileName(path), "");
        var folder = new FileInfo(path).Directory!;
        return folder.Parent?.Name == "model-output" && stem.EndsWith($"-{folder.Name}", StringComparison.Ordinal)
            ? folder.Name
            : RoundPrefix().Replace(stem, "");
    }

    /// <summary>The date with which a file's name starts, if it does.</summary>
    public static DateOnly? RoundOf(string path) =>
        Cell.Date(RoundPrefix().Match(Path.GetFileName(path)).Groups[1].Value);

    [GeneratedRegex(@"^(\d{4}-\d\d-\d\d)-")]
    private static partial Regex RoundPrefix();

    [GeneratedRegex(
        @"(\.[ct]sv(\.gz|\.zip)?|(\.(gz|gzip|snappy|zstd|brotli|lz4))?\.(parquet|pqt))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TableEnding();

    [GeneratedRegex(@"(\.(md|txt|ya?ml|json)|LICEN[CS]E|README)$", RegexOptions.IgnoreCase)]
    private static partial Regex Documentation();
}
