using System.Security.Cryptography;
using System.Text;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models.Outside;

namespace DengueEngine.Models;

/// <summary>The models that one run can name: the engine's, those of its plug-ins, and <c>chap:FOLDER</c>.</summary>
internal sealed class ModelChooser
{
    private readonly TimeSpan limit;
    private readonly Func<DataSet?> data;
    private readonly Dictionary<Forecaster, string> identities = [];

    public ModelChooser(IEnumerable<string> plugins, TimeSpan limit, Func<DataSet?> data)
    {
        this.limit = limit;
        this.data = data;
        Entries = [.. ModelRegistry.Entries, .. plugins.SelectMany(path => Plugin.Load(path, limit))];
        if (Entries.CountBy(entry => entry.Name).FirstOrDefault(name => name.Value > 1).Key is { } taken)
        {
            throw new InputException($"Two models are named \"{taken}\". Give the plug-in's model another name.");
        }
    }

    public IReadOnlyList<ModelEntry> Entries { get; }

    /// <summary>For each model made so far, a text that changes whenever its settings or its code do.</summary>
    public IReadOnlyDictionary<Forecaster, string> Identities => identities;

    public ModelEntry Find(string name) =>
        name.StartsWith(MlProject.Prefix, StringComparison.Ordinal)
            ? ChapModel.Entry(name[MlProject.Prefix.Length..], limit, data)
            : ModelRegistry.Find(name, Entries);

    public Forecaster Create(ModelEntry entry, Settings settings)
    {
        var model = settings.Build(entry.Create);
        var files = entry
            .Files.Concat(settings.Files)
            .Order(StringComparer.Ordinal)
            .Select(file => $"{Path.GetFileName(file)} {AtomicFile.Sha256(file)}");

        // A panel holds no outlines, so those that an outside model may read count as part of the model.
        var shapes =
            model is ChapModel
                ? data()?.Shapes.Values.Select(shape => Convert.ToHexString(SHA256.HashData(shape.AsBinary())))
                : null;
        string[] parts =
        [
            Cell.Text(settings.Quick),
            .. settings.Used.Select(setting => $"{setting.Key}={setting.Value}"),
            .. files,
            .. shapes ?? [],
        ];
        identities[model] = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts))));
        return model;
    }
}
