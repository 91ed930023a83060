using System.Security.Cryptography;

namespace DengueEngine.Support;

/// <summary>
/// A binary file that ends with the SHA-256 of all before it, for results that can be made again if damaged.
/// </summary>
internal static class SealedFile
{
    public static void Write(string path, Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        write(writer);
        writer.Write(SHA256.HashData(content.ToArray()));
        AtomicFile.Write(path, content.WriteTo);
    }

    /// <summary>A reader of the content; null when the file is absent or damaged.</summary>
    public static BinaryReader? Open(string path)
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        var length = bytes.Length - SHA256.HashSizeInBytes;
        return length > 0 && SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length))
            ? new BinaryReader(new MemoryStream(bytes, 0, length))
            : null;
    }

    /// <summary>Writes the number of items, then each.</summary>
    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => read())];
}
