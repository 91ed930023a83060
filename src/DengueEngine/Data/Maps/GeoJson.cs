using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace DengueEngine.Data.Maps;

/// <summary>
/// An outline, with the labels that might name it: "id" for the feature's own, and each property by its key.
/// </summary>
internal sealed record MapFeature(Geometry Outline, IReadOnlyDictionary<string, string> Labels);

/// <summary>Reads and writes feature collections (RFC 7946).</summary>
internal static class GeoJson
{
    private static readonly JsonSerializerOptions Geometries = new() { Converters = { new GeoJsonConverterFactory() } };

    public static List<MapFeature> Read(string name, string text)
    {
        try
        {
            using var document = JsonDocument.Parse(text, new JsonDocumentOptions { AllowTrailingCommas = true });
            var kind = document.RootElement.TryGetProperty("type", out var type) ? type.ToString() : null;
            Require.that(
                document.RootElement.TryGetProperty("features", out _),
                kind == "Topology"
                    ? $"{name} is TopoJSON, not GeoJSON. Convert it first, as mapshaper, topo2geo and QGIS can."
                    : $"{name} is not a GeoJSON feature collection: it has no \"features\"."
            );
            return
            [
                .. document
                    .RootElement.GetProperty("features")
                    .EnumerateArray()
                    .Where(feature =>
                        feature.TryGetProperty("geometry", out var geometry)
                        && geometry.ValueKind == JsonValueKind.Object
                    )
                    .Select(feature => new MapFeature(
                        feature.GetProperty("geometry").Deserialize<Geometry>(Geometries)!,
                        Labels(feature)
                    )),
            ];
        }
        catch (Exception error) when (error is not (OutOfMemoryException or InputException))
        {
            // The geometry library raises many kinds of exception for a faulty outline.
            throw new InputException($"{name} is not a GeoJSON feature collection: {error.Message}", error);
        }
    }

    /// <summary>Writes the shapes of the data's locations, each with its location as its id.</summary>
    public static void Write(DataSet data, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        json.WriteStartArray("features");
        foreach (var location in data.Panel.Locations.Where(data.Shapes.ContainsKey))
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteString("id", location);
            json.WriteStartObject("properties");
            json.WriteString("name", location);
            if (data.Labels.Value.TryGetValue(location, out var label))
            {
                json.WriteString("label", label);
            }

            if (data.Parents.TryGetValue(location, out var parent))
            {
                json.WriteString("parent", parent);
            }

            json.WriteEndObject();
            json.WritePropertyName("geometry");
            JsonSerializer.Serialize(json, data.Shapes[location], Geometries);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Dictionary<string, string> Labels(JsonElement feature)
    {
        var own = feature.EnumerateObject().Where(member => member.Name == "id");
        var properties =
            feature.TryGetProperty("properties", out var given) && given.ValueKind == JsonValueKind.Object
                ? given.EnumerateObject().ToList()
                : [];
        return own.Concat(properties)
            .Where(member => member.Value.ValueKind is JsonValueKind.String or JsonValueKind.Number)
            .DistinctBy(member => member.Name)
            .ToDictionary(member => member.Name, member => member.Value.ToString());
    }
}
