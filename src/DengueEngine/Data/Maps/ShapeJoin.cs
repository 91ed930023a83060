using DengueEngine.Data.Files;
using DengueEngine.Data.Text;
using NetTopologySuite.Geometries;

namespace DengueEngine.Data.Maps;

/// <summary>Finds each location's outline in a map. Spare outlines are no error.</summary>
internal static class ShapeJoin
{
    /// <summary>
    /// The outlines by location. With <paramref name="required"/>, a location without one is refused rather than warned
    /// of.
    /// </summary>
    public static Dictionary<string, Geometry> Read(
        string path,
        NameIndex locations,
        bool required,
        ReadContext context
    )
    {
        using var file = InputFile.At(path);
        using var stream = file.OpenSeekable();
        DataLimits.Check(stream.Length, DataLimits.BytesInMemory, file.Name, "bytes for a map");
        context.Record(file);
        using var text = new StreamReader(stream, bufferSize: 1 << 16);
        var features = GeoJson
            .Read(file.Name, text.ReadToEnd())
            .FindAll(feature =>
                feature.Outline is IPolygonal or GeometryCollection and { Dimension: Dimension.Surface }
                && !feature.Outline.IsEmpty
            );
        Require.that(features.Count > 0, $"{file.Name} has no polygons.");
        Require.that(
            features.TrueForAll(feature => new Envelope(-360, 360, -90, 90).Contains(feature.Outline.EnvelopeInternal)),
            $"{file.Name} is not in degrees of longitude and latitude. Export it again as WGS 84 (EPSG:4326)."
        );

        // The label that names most locations, and the feature's id among equals.
        int Position(MapFeature feature, string label) =>
            feature.Labels.TryGetValue(label, out var name) ? locations.Find(context.Renamed(name.Trim())) : -1;
        var label = features
            .SelectMany(feature => feature.Labels.Keys)
            .Prepend("id")
            .Distinct()
            .Take(500)
            .MaxBy(label =>
                features.Select(feature => Position(feature, label)).Where(position => position >= 0).Distinct().Count()
            )!;
        var matched = features.ToLookup(feature => Position(feature, label));
        var lacking = locations.Names.Where((_, position) => !matched.Contains(position)).ToList();
        if (lacking.Count > 0)
        {
            var spare = matched[-1]
                .SelectMany(feature =>
                    feature.Labels.Where(known => known.Key == label || matched.Count == 1).Select(known => known.Value)
                )
                .Distinct()
                .ToList();
            var message = $"there is no shape for {Phrase.Unmatched(lacking, spare)}. --rename OLD=NEW joins two names";
            Require.that(!required, $"{file.Name}: {message}, and --locations leaves a location out.");
            context.Warn(file.Name, $"{message}; a location without a shape has no neighbours.");
        }

        context.Note(
            file.Name,
            $"{locations.Names.Count - lacking.Count} of {locations.Names.Count} locations have a shape, "
                + $"matched on {Phrase.Quote(label)}."
        );
        return matched
            .Where(parts => parts.Key >= 0)
            .ToDictionary(parts => locations.Names[parts.Key], parts => Union([.. parts.Select(part => part.Outline)]));
    }

    public static Panel WithBorders(Panel panel, IReadOnlyDictionary<string, Geometry> shapes) =>
        shapes.Count == 0
            ? panel
            : panel.WithNeighbours(Borders.Find([.. panel.Locations.Select(shapes.GetValueOrDefault)]));

    /// <summary>
    /// A buffer of no width dissolves the borders between parts, and unlike a union it bears faulty outlines.
    /// </summary>
    private static Geometry Union(List<Geometry> parts) =>
        parts.Count == 1 ? parts[0] : new GeometryCollection([.. parts]).Buffer(0);
}
