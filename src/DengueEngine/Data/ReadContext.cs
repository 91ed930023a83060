using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Data;

/// <summary>One reading of some files: the options, and what has been learnt for the user.</summary>
internal sealed class ReadContext(ReadOptions options)
{
    private readonly HashSet<string> headers = [];
    private readonly Dictionary<string, string> renames = options
        .Renames.DistinctBy(rename => Words.Key(rename.Key))
        .ToDictionary(rename => Words.Key(rename.Key), rename => rename.Value);

    public ReadOptions Options => options;

    /// <summary>What was assumed, changed or left out. Every command shows these.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What was taken for what. <c>data check</c> shows these.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The SHA-256 of each file, by name.</summary>
    public Dictionary<string, string> Inputs { get; } = [];

    public void Warn(string file, string message) => Warnings.Add($"{file}: {message}");

    public void Note(string file, string message) => Notes.Add($"{file}: {message}");

    public bool IsMissing(string cell) =>
        Vocabulary.IsMissing(cell) || options.MissingValues.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>A location's name as the user wants it.</summary>
    public string Renamed(string location) =>
        renames.Count == 0 ? location : renames.GetValueOrDefault(Words.Key(location), location);

    /// <summary>Keeps a file's hash. Files of one name from different folders are numbered.</summary>
    public void Record(InputFile file) =>
        Inputs[Inputs.ContainsKey(file.Name) ? $"{file.Name} ({Inputs.Count + 1})" : file.Name] = file.Sha256();

    public void Saw(IEnumerable<string> columns) => headers.UnionWith(columns);

    /// <summary>Refuses an option that names a column which no file had.</summary>
    public void CheckNamedColumns()
    {
        foreach (
            var name in options
                .ColumnRoles.Keys.Concat(options.Where.Keys)
                .Where(name => !headers.Any(header => Words.Same(header, name)))
        )
        {
            throw Spelling.Unknown("column", name, headers);
        }
    }
}
