using System.Buffers.Binary;
using System.IO.Compression;
using System.Security.Cryptography;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Files;

/// <summary>
/// A user's file, taken out of any gzip or zip around it. Its kind is told from its bytes, not its name. Nothing is
/// written to disk.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private static readonly string[] Endings =
    [
        ".gz",
        ".zip",
        ".csv",
        ".tsv",
        ".txt",
        ".xlsx",
        ".xls",
        ".xlsm",
        ".xlsb",
        ".geojson",
        ".json",
    ];
    private readonly List<ZipArchive> archives = [];
    private readonly Func<Stream> original;
    private Func<Stream> open;

    private InputFile(string path)
    {
        Require.that(!Directory.Exists(path), $"{path} is a folder, not a file.");
        Require.that(File.Exists(path), $"{path}: there is no such file.");
        Name = Path.GetFileName(path);
        Stem = StemOf(Name);

        // A spreadsheet program may have the file open.
        open = () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        using var stream = open();
        DataLimits.Check(stream.CanSeek ? stream.Length : 0, DataLimits.Bytes, Name, "bytes");
        original = open = stream.CanSeek ? open : Buffer(stream);
    }

    /// <summary>The name for messages.</summary>
    public string Name { get; }

    /// <summary>The innermost file's name without its endings.</summary>
    public string Stem { get; private set; }

    /// <summary>The name by which the user chose among the files of a zip, if that was used.</summary>
    public string? Member { get; private set; }

    public bool IsWorkbook { get; private set; }

    public bool IsParquet { get; private set; }

    /// <summary>
    /// The size that a gzip's last bytes state. The runtime's reader passes a file that was cut short without a word.
    /// </summary>
    public long LeastSize { get; private set; }

    /// <summary><paramref name="member"/> chooses among the files of a zip.</summary>
    public static InputFile At(string path, string? member = null)
    {
        InputFile? file = null;
        try
        {
            file = new InputFile(path);
            for (var depth = 1; file.Unpack(member); depth++)
            {
                DataLimits.Check(depth, DataLimits.ArchiveDepth, file.Name, "archives within one another");
            }

            return file;
        }
        catch (Exception error)
        {
            file?.Dispose();
            if (error is InvalidDataException or IOException or UnauthorizedAccessException or NotSupportedException)
            {
                throw new InputException($"{path} cannot be read: {error.Message}", error);
            }

            throw;
        }
    }

    /// <summary>Whether a file's name is that of a table, packed or not, and not of a hidden or a lock file.</summary>
    public static bool IsTable(string name) =>
        name is not ['.' or '~', ..]
        && Path.GetExtension(name).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xls" or ".gz" or ".zip";

    /// <summary>The full names of the tables in a .zip file; none for any other file.</summary>
    public static List<string> TablesIn(string path)
    {
        if (!path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            return [];
        }

        try
        {
            using var archive = ZipFile.OpenRead(path);
            DataLimits.Check(archive.Entries.Count, DataLimits.ArchiveMembers, path, "files in an archive");
            var tables = archive.Entries.Where(entry => IsTable(entry.Name)).ToList();
            var unpacked = tables.Sum(entry => Math.Clamp(entry.Length, 0, DataLimits.Bytes + 1));
            DataLimits.Check(unpacked, DataLimits.Bytes, path, "unpacked bytes");
            return [.. tables.Select(entry => entry.FullName).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return []; // Reading it as one file says what is wrong.
        }
    }

    /// <summary>"cases" for cases.csv.gz.</summary>
    public static string StemOf(string name)
    {
        var stem = Path.GetFileNameWithoutExtension(name);
        return stem.Length == 0 ? name
            : Endings.Contains(Path.GetExtension(stem), StringComparer.OrdinalIgnoreCase) ? StemOf(stem)
            : stem;
    }

    public Stream Open() => open();

    /// <summary>The content as a stream that can seek, which an unpacked one cannot.</summary>
    public Stream OpenSeekable()
    {
        var stream = open();
        if (stream.CanSeek)
        {
            return stream;
        }

        try
        {
            open = Buffer(stream);
            return open();
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{Name} is damaged: {error.Message}", error);
        }
        finally
        {
            stream.Dispose();
        }
    }

    /// <summary>The SHA-256 of the file as it was given.</summary>
    public string Sha256()
    {
        using var stream = new BufferedStream(original(), 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public void Dispose() => archives.ForEach(archive => archive.Dispose());

    private Func<Stream> Buffer(Stream stream)
    {
        using var copy = new MemoryStream();
        var block = new byte[1 << 16];
        for (int read; (read = stream.Read(block)) > 0; )
        {
            DataLimits.Check(
                copy.Length + read,
                DataLimits.BytesInMemory,
                Name,
                "bytes for a pipe, or for a workbook or archive within an archive"
            );
            copy.Write(block, 0, read);
        }

        var (bytes, length) = (copy.GetBuffer(), (int)copy.Length);
        return () => new MemoryStream(bytes, 0, length, writable: false);
    }

    /// <summary>Takes off one layer, if there is one.</summary>
    private bool Unpack(string? member)
    {
        var start = new byte[4];
        using (var stream = open())
        {
            stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        }

        IsParquet = start.AsSpan().SequenceEqual("PAR1"u8);

        // An xls file is a compound document or, from old exporters, a bare stream that opens with a BIFF record.
        IsWorkbook =
            start
                is [0xD0, 0xCF, 0x11, 0xE0]
                    or [0x09, 0x00 or 0x02 or 0x04 or 0x08, 0x04 or 0x06 or 0x08 or 0x10, 0x00];
        return start switch
        {
            [0x1F, 0x8B, ..] => Gunzip(),
            [(byte)'P', (byte)'K', 3 or 5, _] => Unzip(member),
            _ => false,
        };
    }

    private bool Gunzip()
    {
        using var stream = OpenSeekable();
        var size = new byte[4];
        stream.Position = Math.Max(0, stream.Length - size.Length);
        stream.ReadExactly(size);
        LeastSize = BinaryPrimitives.ReadUInt32LittleEndian(size);
        var packed = open;
        open = () => new GZipStream(packed(), CompressionMode.Decompress);
        return true;
    }

    private bool Unzip(string? member)
    {
        var archive = new ZipArchive(OpenSeekable());
        archives.Add(archive);
        DataLimits.Check(archive.Entries.Count, DataLimits.ArchiveMembers, Name, "files in an archive");
        Require.that(
            archive.GetEntry("content.xml") is null,
            $"{Name} is an OpenDocument file. Save it as xlsx or CSV."
        );
        if (archive.GetEntry("[Content_Types].xml") is not null || archive.GetEntry("xl/workbook.xml") is not null)
        {
            var unpacked = archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, DataLimits.Bytes));
            DataLimits.Check(unpacked, DataLimits.BytesInMemory, Name, "unpacked bytes for a workbook");
            IsWorkbook = true;
            return false;
        }

        var chosen = Choose([.. archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..]))], member);
        Require.that(!chosen.IsEncrypted, $"{Name} is protected by a password. Unpack it first.");
        DataLimits.Check(chosen.Length, DataLimits.Bytes, Name, "unpacked bytes");
        (open, Stem, LeastSize) = (chosen.Open, StemOf(chosen.Name), chosen.Length);
        return true;
    }

    private ZipArchiveEntry Choose(List<ZipArchiveEntry> files, string? member)
    {
        Require.that(files.Count > 0, $"{Name} is empty.");
        var named = files.FindAll(file => file.FullName == member || file.Name == member);
        Member = named.Count == 1 ? member : Member;
        var tables = files.FindAll(file => IsTable(file.Name));
        return new[] { named, files, tables }.FirstOrDefault(choice => choice.Count == 1)?[0]
            ?? throw new InputException(
                $"{Name} holds several files: {Phrase.Names(files.Select(file => file.FullName))}. "
                    + "Choose one with --sheet NAME."
            );
    }
}
