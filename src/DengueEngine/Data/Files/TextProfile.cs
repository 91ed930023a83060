using System.Buffers;
using System.Text;
using System.Text.Unicode;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Files;

/// <summary>A text file's encoding and separator, from one quick pass that also holds it to the limits.</summary>
internal sealed record TextProfile(Encoding Encoding, char Separator, string Opening)
{
    private const int BlockSize = 1 << 16;

    /// <summary>The most accented letters that Western European text has in a row.</summary>
    private const int LongestAccents = 3;

    public static TextProfile Of(InputFile file, ReadContext context)
    {
        try
        {
            var opening = new byte[BlockSize];
            using (var stream = file.Open())
            {
                opening = opening[..stream.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false)];
            }

            var named = context.Options.Encoding is { } name ? Named(name) : null;
            var wide = WideEncoding(opening);
            Require.that(
                wide is not null || !opening.Contains((byte)0),
                $"{file.Name} is not a table: it is neither text nor an Excel workbook."
            );
            var encoding = (Scan(file, wide is null), wide) switch
            {
                (_, not null) => wide,
                (null, _) => Encoding.UTF8,
                ({ } sample, _) => named ?? Assume(file, opening, sample, context),
            };
            var text = encoding.GetString(opening).TrimStart('\ufeff');
            return new TextProfile(encoding, FindSeparator(text), text);
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{file.Name} is damaged: {error.Message}", error);
        }
    }

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(
                name.Replace("cp125", "windows-125", StringComparison.OrdinalIgnoreCase)
            ) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"--encoding takes a name such as windows-1252, not {Phrase.Quote(name)}.", error);
        }
    }

    /// <summary>
    /// Text that is not UTF-8 is taken as Western European, where accented letters come one or two at a time.
    /// </summary>
    private static Encoding Assume(InputFile file, byte[] opening, byte[] sample, ReadContext context)
    {
        var accented = Encoding.UTF8.GetString(opening).Where(letter => letter > 127).ToList();
        Require.that(
            2 * accented.Count(letter => letter == '\ufffd') >= accented.Count || IsOtherScript(sample),
            $"{file.Name} is UTF-8 but for a damaged byte in {Phrase.Quote(Encoding.UTF8.GetString(sample))}. "
                + "Mend it, or read past it with --encoding utf-8."
        );
        Require.that(
            !IsOtherScript(sample) && !HasRun(opening, 2 * LongestAccents),
            $"{file.Name} is neither UTF-8 nor Western European text. "
                + "Save it as UTF-8, or give --encoding, such as windows-874 (Thai), windows-1251 or gbk."
        );
        var western = Named("windows-1252");
        context.Warn(
            file.Name,
            $"the text is not UTF-8, and was read as windows-1252: {Phrase.Quote(western.GetString(sample))}. "
                + "If that looks wrong, give --encoding."
        );
        return western;
    }

    private static bool IsOtherScript(byte[] sample) => HasRun(sample, LongestAccents + 1);

    /// <summary>Whether so many bytes in a row are beyond ASCII.</summary>
    private static bool HasRun(byte[] bytes, int length) =>
        bytes.Aggregate(0, (run, one) => run >= length || one > 127 ? run + 1 : 0) >= length;

    /// <summary>UTF-16 or UTF-32, from the mark or from the zero byte beside each Latin letter.</summary>
    private static Encoding? WideEncoding(byte[] opening) =>
        opening switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>Reads every byte. Gives those around the first that is not UTF-8, or null.</summary>
    private static byte[]? Scan(InputFile file, bool checkUtf8)
    {
        using var stream = file.Open();
        var (block, decoded) = (new byte[BlockSize], new char[BlockSize]);
        var (size, feeds, returns, lineLength, carried) = (0L, 0L, 0L, 0L, 0);
        byte[]? sample = null;
        for (var more = true; more; )
        {
            var fresh = block.AsSpan(carried, stream.Read(block.AsSpan(carried)));
            more = fresh.Length > 0;
            (size, feeds, returns) = (
                size + fresh.Length,
                feeds + fresh.Count((byte)'\n'),
                returns + fresh.Count((byte)'\r')
            );
            lineLength = fresh.LastIndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var last
                ? fresh.Length - last
                : lineLength + fresh.Length;
            DataLimits.Check(size, DataLimits.Bytes, file.Name, "unpacked bytes");
            DataLimits.Check(Math.Max(feeds, returns), DataLimits.Rows, file.Name, "rows");
            DataLimits.Check(lineLength, DataLimits.LineBytes, file.Name, "bytes in a line");

            var text = block.AsSpan(0, checkUtf8 && sample is null ? carried + fresh.Length : 0);
            var status = Utf8.ToUtf16(
                text,
                decoded,
                out var valid,
                out _,
                replaceInvalidSequences: false,
                isFinalBlock: !more
            );
            sample ??=
                status == OperationStatus.InvalidData
                    ? text[Math.Max(0, valid - 15)..Math.Min(text.Length, valid + 15)].ToArray()
                    : null;
            carried = status == OperationStatus.NeedMoreData ? text.Length - valid : 0;
            text[^carried..].CopyTo(block);
        }

        Require.that(size >= file.LeastSize, $"{file.Name} is damaged: it was cut short.");
        return sample;
    }

    /// <summary>
    /// The separator that most lines have. A comma must win clearly, as it may be a decimal mark or part of a name.
    /// </summary>
    private static char FindSeparator(string opening)
    {
        const string Separators = "\t;|,";
        var lines = new double[Separators.Length];
        foreach (var line in opening.Split(['\r', '\n'], 300, StringSplitOptions.RemoveEmptyEntries).Take(299))
        {
            var unquoted = string.Concat(line.Split('"').Where((_, part) => part % 2 == 0)).Trim(' ');
            for (var i = 0; i < lines.Length; i++)
            {
                lines[i] +=
                    !unquoted.Trim('\t').Contains(Separators[i]) ? 0
                    : Separators[i] == ',' ? 0.7
                    : 1;
            }
        }

        return lines.Max() > 0 ? Separators[Array.IndexOf(lines, lines.Max())] : ',';
    }
}
