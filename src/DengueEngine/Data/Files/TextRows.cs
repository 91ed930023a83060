using System.Text;
using CsvHelper;

namespace DengueEngine.Data.Files;

/// <summary>The rows of delimited text.</summary>
internal sealed class TextRows : RowReader
{
    private readonly CsvReader csv;
    private char[] buffer = new char[256];
    private bool badQuotes;

    public TextRows(InputFile file, TextProfile profile)
        : base(file.Name)
    {
        var start = profile.Opening.AsSpan().TrimStart();
        Require.that(
            !(
                start is ['{', ..] or ['[', '{' or '\r' or '\n', ..] or ['<', '?' or '!' or 'h' or 'H' or 't', ..]
                || start.StartsWith("%PDF")
            ),
            $"{Name} is not a table but a web page, XML, JSON or PDF. Save the table as CSV or xlsx."
        );
        Separator = profile.Separator;
        var options = new CsvReaderOptions
        {
            HasHeader = false,
            Separator = profile.Separator,
            TrackLineNumbers = true,
            TrimWhitespace = true,
            MaxRecordSize = 2 * DataLimits.LineBytes,
            OnMalformedRecord = _ => badQuotes = true,
        };
        csv =
            profile.Encoding is UTF8Encoding
                ? CsvReader.Create(file.Open(), options)
                : CsvReader.Create(
                    new StreamReader(file.Open(), profile.Encoding, detectEncodingFromByteOrderMarks: false),
                    options
                );
    }

    public override char? Separator { get; }

    public override int Line => (int)csv.LineNumber;

    public override int Count => csv.FieldCount;

    public override void Dispose() => csv.Dispose();

    protected override bool Advance()
    {
        badQuotes = false;
        try
        {
            if (!csv.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException error)
        {
            throw new InputException($"{Name}, after line {Line}: a quotation mark is never closed.", error);
        }

        // A stray quotation mark does no harm within its line, but beyond it would swallow rows.
        if (badQuotes && csv.RawRecord.ContainsAny((byte)'\n', (byte)'\r'))
        {
            throw new InputException($"{Name}, line {Line}: a quotation mark is not closed where its cell ends.");
        }

        buffer = buffer.Length < csv.RawRecord.Length ? new char[2 * csv.RawRecord.Length] : buffer;
        return true;
    }

    protected override ReadOnlySpan<char> Cell(int column) => buffer.AsSpan(0, csv.GetChars(column, buffer));
}
