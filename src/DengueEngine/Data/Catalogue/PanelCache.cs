using System.Runtime.InteropServices;
using System.Text;
using DengueEngine.Data.Maps;

namespace DengueEngine.Data.Catalogue;

/// <summary>A built panel as one file: a stamp, the panel, its shapes or parents, and a SHA-256 of all that.</summary>
internal static class PanelCache
{
    /// <summary>
    /// Raise it when the layout or a recipe changes. Each version has its own folder, so older programs keep theirs.
    /// </summary>
    public const int FormatVersion = 1;

    public static string PathOf(CatalogueEntry entry, RawFiles files) =>
        Path.Combine(files.Home, $"panels-v{FormatVersion}", $"{entry.Name}.panel");

    public static void Write(string path, CatalogueEntry entry, DataSet data) => SealedFile.Write(path, writer =>
        {
            var panel = data.Panel;
            var locations = Enumerable.Range(0, panel.Locations.Count).ToList();
            void Series(Func<int, double[]> series) =>
                locations.ForEach(location => writer.Write(MemoryMarshal.AsBytes(series(location).AsSpan())));

            writer.Write(Stamp(entry));
            writer.Write((int)panel.Calendar.Kind);
            writer.Write(panel.Calendar.First.DayNumber);
            writer.Write(panel.Periods);
            writer.WriteList(panel.Locations, writer.Write);
            Series(panel.Cases);
            if (entry.HasPopulation)
            {
                Series(panel.Population);
            }

            writer.WriteList(panel.Covariates, writer.Write);
            panel.Covariates.ToList().ForEach(name => Series(location => panel.Covariate(name, location)));
            writer.Write(panel.HasNeighbours);
            if (panel.HasNeighbours)
            {
                locations.ForEach(location => writer.WriteList(panel.Neighbours(location), writer.Write));
                GeoJson.Write(data, writer.BaseStream);
            }
            else if (data.Parents.Count > 0)
            {
                writer.WriteList(panel.Locations, name => writer.Write(data.Parents.GetValueOrDefault(name, "")));
            }
        });

    /// <summary>Null when the file is absent, damaged, or made by another version or from other raw files.</summary>
    public static DataSet? Read(string path, CatalogueEntry entry)
    {
        using var reader = SealedFile.Open(path);
        if (reader is null || reader.ReadString() != Stamp(entry))
        {
            return null;
        }

        var calendar = new PeriodCalendar((PeriodKind)reader.ReadInt32(), DateOnly.FromDayNumber(reader.ReadInt32()));
        var periods = reader.ReadInt32();
        var locations = reader.ReadList(reader.ReadString);
        double[][] Series() =>
            Array.ConvertAll(locations, _ =>
                MemoryMarshal.Cast<byte, double>(reader.ReadBytes(periods * sizeof(double))).ToArray()
            );
        var panel = new Panel(calendar, locations, Series());
        panel = entry.HasPopulation ? panel.WithPopulation(Series()) : panel;
        panel = reader
            .ReadList(reader.ReadString)
            .Aggregate(panel, (built, name) => built.WithCovariate(name, Series()));
        if (!reader.ReadBoolean())
        {
            var hasParents = reader.BaseStream.Position < reader.BaseStream.Length;
            var parents = locations.Zip(hasParents ? reader.ReadList(reader.ReadString) : []);
            return entry.Label(panel, DataSet.NoShapes, parents.Where(pair => pair.Second.Length > 0).ToDictionary());
        }

        panel = panel.WithNeighbours(Array.ConvertAll(locations, _ => reader.ReadList(reader.ReadInt32)));
        var map = reader.ReadBytes((int)(reader.BaseStream.Length - reader.BaseStream.Position));
        var features = new Lazy<List<MapFeature>>(() => GeoJson.Read(path, Encoding.UTF8.GetString(map)));
        return entry.Label(
            panel,
            new(() => features.Value.ToDictionary(feature => feature.Labels["id"], feature => feature.Outline)),
            labels: new(() =>
                features
                    .Value.Where(feature => feature.Labels.ContainsKey("label"))
                    .ToDictionary(feature => feature.Labels["id"], feature => feature.Labels["label"])
            )
        );
    }

    private static string Stamp(CatalogueEntry entry) =>
        $"DengueEngine panel v{FormatVersion} {Product.Version} "
        + $"{string.Join(' ', entry.Files.Select(file => file.Sha256))}";
}
