using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using DengueEngine.Data.Maps;

namespace DengueEngine.Data.Catalogue;

/// <summary>A built panel as one file: a stamp, the panel, its shapes as GeoJSON, and a SHA-256 of all that.</summary>
internal static class PanelCache
{
    /// <summary>Raise it when the layout or a recipe changes. Each version has its own folder, so older programs keep theirs.</summary>
    public const int FormatVersion = 1;

    public static string PathOf(CatalogueEntry entry, RawFiles files) =>
        Path.Combine(files.Home, $"panels-v{FormatVersion}", $"{entry.Name}.panel");

    public static void Write(string path, CatalogueEntry entry, DataSet data)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        var panel = data.Panel;
        var locations = Enumerable.Range(0, panel.Locations.Count).ToList();
        void Names(IReadOnlyList<string> names) => List(names.Count, index => writer.Write(names[index]));
        void Series(Func<int, double[]> series) =>
            locations.ForEach(location => writer.Write(MemoryMarshal.AsBytes(series(location).AsSpan())));
        void List(int count, Action<int> item)
        {
            writer.Write(count);
            Enumerable.Range(0, count).ToList().ForEach(item);
        }

        writer.Write(Stamp(entry));
        writer.Write((int)panel.Calendar.Kind);
        writer.Write(panel.Calendar.First.DayNumber);
        writer.Write(panel.Periods);
        Names(panel.Locations);
        Series(panel.Cases);
        Series(panel.Population);
        Names(panel.Covariates);
        panel.Covariates.ToList().ForEach(name => Series(location => panel.Covariate(name, location)));
        writer.Write(panel.HasNeighbours);
        if (panel.HasNeighbours)
        {
            locations.ConvertAll(panel.Neighbours).ForEach(others => List(others.Length, index => writer.Write(others[index])));
            GeoJson.Write(data, content);
        }

        writer.Write(SHA256.HashData(content.ToArray()));
        AtomicFile.Write(path, content.WriteTo);
    }

    /// <summary>Null when the file is absent, damaged, or made by another version or from other raw files.</summary>
    public static DataSet? Read(string path, CatalogueEntry entry)
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        var length = bytes.Length - SHA256.HashSizeInBytes;
        if (length <= 0 || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            return null;
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, 0, length));
        if (reader.ReadString() != Stamp(entry))
        {
            return null;
        }

        var calendar = new PeriodCalendar((PeriodKind)reader.ReadInt32(), DateOnly.FromDayNumber(reader.ReadInt32()));
        var periods = reader.ReadInt32();
        var locations = Repeat(reader.ReadInt32(), reader.ReadString);
        double[][] Series() =>
            Repeat(locations.Length, () => MemoryMarshal.Cast<byte, double>(reader.ReadBytes(periods * sizeof(double))).ToArray());
        var panel = new Panel(calendar, locations, Series()).WithPopulation(Series());
        panel = Repeat(reader.ReadInt32(), reader.ReadString).Aggregate(panel, (built, name) => built.WithCovariate(name, Series()));
        if (!reader.ReadBoolean())
        {
            return entry.Label(panel, DataSet.NoShapes);
        }

        panel = panel.WithNeighbours(Repeat(locations.Length, () => Repeat(reader.ReadInt32(), reader.ReadInt32)));
        var map = (int)reader.BaseStream.Position;
        return entry.Label(panel, new(() =>
            GeoJson.Read(path, Encoding.UTF8.GetString(bytes, map, length - map))
                .ToDictionary(feature => feature.Labels["id"], feature => feature.Outline)));
    }

    private static string Stamp(CatalogueEntry entry) =>
        $"DengueEngine panel v{FormatVersion} {Product.Version} {string.Join(' ', entry.Files.Select(file => file.Sha256))}";

    private static T[] Repeat<T>(int count, Func<T> read)
    {
        var items = new T[count];
        for (var index = 0; index < count; index++)
        {
            items[index] = read();
        }

        return items;
    }
}
