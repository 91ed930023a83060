using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace DengueEngine.Models.Outside;

/// <summary>A CHAP model's folder, and what its MLproject file says.</summary>
internal sealed class MlProject
{
    /// <summary>What stands before the folder where a model is named.</summary>
    public const string Prefix = "chap:";

    /// <summary>Folders of installed packages: they are linked to, not copied or hashed.</summary>
    private static readonly string[] Environments = [".venv", "venv", "renv", "node_modules"];

    private static readonly string[] Ignored = [".git", "__pycache__"];

    private readonly string path;
    private readonly YamlNode root;

    public MlProject(string folder)
    {
        path = Path.Combine(folder, "MLproject");
        Require.that(File.Exists(path), $"{folder} has no MLproject file, so it is not a CHAP model.");
        Folder = Path.GetFullPath(folder);
        root = Parse(path);
        Name = Text("name") ?? new DirectoryInfo(Folder).Name;
        Train = Command("train");
        Predict = Command("predict");
    }

    public string Folder { get; }

    public string Name { get; }

    public string Train { get; }

    public string Predict { get; }

    /// <summary>week, month or any.</summary>
    public string PeriodType => Text("supported_period_type") ?? "any";

    public IEnumerable<string> RequiredCovariates =>
        (Find("required_covariates") as YamlSequenceNode)?.Select(name => name.ToString()) ?? [];

    /// <summary>The options that the model offers, each with its default.</summary>
    public IEnumerable<(string Name, string Default)> Options =>
        (Find("user_options") as YamlMappingNode)?.Children.Keys.Select(key =>
            (key.ToString(), Flow(Find("user_options", key.ToString(), "default")))
        )
        ?? [];

    /// <summary>The model's own files. Result folders inside it are not among them.</summary>
    public IReadOnlyList<string> Files() => [.. Files(new DirectoryInfo(Folder))];

    /// <summary>Copies the model into a folder where it may write what it likes.</summary>
    public void CopyTo(string target)
    {
        foreach (var file in Files())
        {
            var copy = Path.Combine(target, Path.GetRelativePath(Folder, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        foreach (var name in Environments.Where(name => Directory.Exists(Path.Combine(Folder, name))))
        {
            Directory.CreateSymbolicLink(Path.Combine(target, name), Path.Combine(Folder, name));
        }
    }

    private static IEnumerable<string> Files(DirectoryInfo folder) =>
        folder
            .EnumerateFiles()
            .Select(file => file.FullName)
            .Concat(
                folder
                    .EnumerateDirectories()
                    .Where(inner =>
                        inner.LinkTarget is null && !Environments.Contains(inner.Name) && !Ignored.Contains(inner.Name)
                    )
                    .Where(inner => !Directory.Exists(Path.Combine(inner.FullName, Experiments.ResultFolder.Private)))
                    .SelectMany(Files)
            );

    private static YamlNode Parse(string path)
    {
        try
        {
            var yaml = new YamlStream();
            yaml.Load(new StringReader(File.ReadAllText(path)));
            return yaml.Documents is [var document, ..]
                ? document.RootNode
                : throw new InputException($"{path} is empty.");
        }
        catch (YamlException error)
        {
            throw new InputException($"{path}, line {error.Start.Line}: {error.Message}", error);
        }
    }

    private static string Flow(YamlNode? value) =>
        value is YamlSequenceNode list ? $"[{string.Join(", ", list.Select(Flow))}]" : value?.ToString() ?? "null";

    private YamlNode? Find(params string[] keys) =>
        keys.Aggregate((YamlNode?)root, (node, key) =>
            node is YamlMappingNode map && map.Children.TryGetValue(key, out var child) ? child : null
        );

    private string? Text(params string[] keys) =>
        (Find(keys) as YamlScalarNode)?.Value is { Length: > 0 } text ? text : null;

    private string Command(string entryPoint) =>
        Text("entry_points", entryPoint, "command")
        ?? throw new InputException($"{path} has no command under entry_points, {entryPoint}.");
}
