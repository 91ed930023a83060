using System.Text.Json;
using DengueEngine.Data;

namespace DengueEngine.Experiments;

/// <summary>
/// manifest.json: what made a result folder. It holds no time or thread count, so equal runs give equal bytes.
/// </summary>
internal sealed class Manifest(string command, long seed)
{
    public const string FileName = "manifest.json";

    /// <summary>The version of the result folder's layout.</summary>
    public const int FormatVersion = 1;

    private readonly SortedDictionary<string, string> settings = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, string> inputs = new(StringComparer.Ordinal);
    private readonly SortedDictionary<string, string> sources = new(StringComparer.Ordinal);

    public void Set(string key, object? value) => settings[key] = Cell.Text(value);

    public void Add(Settings used)
    {
        foreach (var (key, value) in used.Used)
        {
            settings[$"{used.Name}.{key}"] = value;
        }

        used.Files.ToList().ForEach(AddInput);
    }

    public void Add(DataSet data)
    {
        sources[data.Name] = data.Source;
        foreach (var (file, hash) in data.Inputs)
        {
            inputs[file] = hash;
        }
    }

    public void AddInput(string path) => inputs[path] = AtomicFile.Sha256(path);

    public void Write(ResultFolder folder, int failedTasks) => folder.Write(FileName, stream =>
        {
            using var json = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true, NewLine = "\n" });
            json.WriteStartObject();
            json.WriteNumber("format_version", FormatVersion);
            json.WriteString("program_version", Product.Version);
            json.WriteString("command", command);
            json.WriteNumber("seed", seed);
            WriteObject(json, "settings", settings);
            WriteObject(json, "data", sources);
            WriteObject(json, "input_sha256", inputs);
            json.WriteNumber("failed_tasks", failedTasks);
            json.WriteStartArray("files");
            foreach (var file in folder.Written)
            {
                json.WriteStringValue(file);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        });

    private static void WriteObject(Utf8JsonWriter json, string name, SortedDictionary<string, string> entries)
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in entries)
        {
            json.WriteString(key, value);
        }

        json.WriteEndObject();
    }
}
