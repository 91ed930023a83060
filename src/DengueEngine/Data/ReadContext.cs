using System.Text.RegularExpressions;
using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Data;

/// <summary>One reading of some files: the options, and what has been learnt for the user.</summary>
internal sealed partial class ReadContext(ReadOptions options)
{
    private const int MostAlike = 2;
    private readonly List<(string File, string Message)> warnings = [];
    private readonly List<(string File, string Message)> notes = [];
    private readonly OrderedDictionary<string, (List<string> Files, double Cases)> losses = [];
    private readonly HashSet<string> headers = [];
    private readonly Dictionary<string, string> renames = options
        .Renames.DistinctBy(rename => Words.Key(rename.Key))
        .ToDictionary(rename => Words.Key(rename.Key), rename => rename.Value);

    public ReadOptions Options => options;

    /// <summary>What was assumed, changed or left out. Every command shows these.</summary>
    public IEnumerable<string> Warnings =>
        Condense(warnings)
            .Concat(
                losses.Select(loss =>
                    $"{Phrase.Files(loss.Value.Files)}: left out {loss.Key}: {Phrase.Cases(loss.Value.Cases)}."
                )
            );

    /// <summary>What was taken for what. <c>data check</c> shows these.</summary>
    public IEnumerable<string> Notes => Condense(notes);

    /// <summary>The SHA-256 of each file, by name.</summary>
    public Dictionary<string, string> Inputs { get; } = [];

    public void Warn(string file, string message) => warnings.Add((file, message));

    public void Note(string file, string message) => notes.Add((file, message));

    /// <summary>Counts cases that have no place in the panel. Those with one reason are told together.</summary>
    public void LeaveOut(string file, string reason, double cases)
    {
        var (files, earlier) = losses.GetValueOrDefault(reason, ([], 0));
        losses[reason] = ([.. files, file], earlier + cases);
    }

    /// <summary>Whether the user asked for a location by name.</summary>
    public bool Wants(string location) =>
        options.Locations.Concat(options.KeptTotals).Any(name => Words.Same(name, location));

    public bool IsMissing(string cell) =>
        Vocabulary.IsMissing(cell) || options.MissingValues.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>A location's name as the user wants it.</summary>
    public string Renamed(string location) =>
        renames.Count == 0 ? location : renames.GetValueOrDefault(Words.Key(location), location);

    /// <summary>Keeps a file's hash. Files of one name from different folders are numbered.</summary>
    public void Record(InputFile file)
    {
        var hash = file.Sha256();
        Inputs[Inputs.GetValueOrDefault(file.Name, hash) == hash ? file.Name : $"{file.Name} ({Inputs.Count + 1})"] =
            hash;
    }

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

    /// <summary>
    /// Where many files have a message that differs only in its numbers and names, the first stands for all.
    /// </summary>
    private static IEnumerable<string> Condense(List<(string File, string Message)> said) =>
        said.Distinct()
            .GroupBy(one => Particulars().Replace(one.Message, ""))
            .SelectMany(alike =>
                alike.DistinctBy(one => one.File).Count() is > MostAlike and var files
                    ? [$"{alike.First().File}: {alike.First().Message} Likewise in {files - 1} more files."]
                    : alike.Select(one => $"{one.File}: {one.Message}")
            );

    [GeneratedRegex("\"[^\"]*\"|[0-9]+")]
    private static partial Regex Particulars();
}
