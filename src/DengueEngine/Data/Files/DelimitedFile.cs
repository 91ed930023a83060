using System.Globalization;
using CsvHelper;

namespace DengueEngine.Data.Files;

/// <summary>A table whose first row is its header, read a row at a time: for forecasts and other programs' output.</summary>
internal sealed class DelimitedFile : IDisposable
{
    private readonly CsvReader rows;

    private DelimitedFile(string path)
    {
        Require.that(File.Exists(path), $"{path}: there is no such file.");
        Name = Path.GetFileName(path);
        rows = CsvReader.FromFile(path, new CsvReaderOptions { HasHeader = false, TrackLineNumbers = true, TrimWhitespace = true, PoolStrings = true });
        Require.that(Read(), $"{Name} is empty.");
        Header = [.. Enumerable.Range(0, rows.FieldCount).Select(column => this[column])];
    }

    public string Name { get; }

    public IReadOnlyList<string> Header { get; }

    /// <summary>The line on which the current row starts.</summary>
    public long Line => rows.LineNumber;

    /// <summary>A cell of the current row, trimmed and unguarded; empty past the row's end.</summary>
    public string this[int column] => Cell.Unguard(rows.GetString(column));

    public static DelimitedFile Open(string path) => new(path);

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read() => rows.Read();

    /// <summary>The position of a column, in any letter case, or -1.</summary>
    public int Find(string name) => Header.ToList().FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The position of a column that must be there.</summary>
    public int Column(string name) =>
        Find(name) is >= 0 and var column ? column : throw new InputException($"{Name} has no \"{name}\" column.{Spelling.Suggest(name, Header)}");

    /// <summary>A cell as a finite number; NaN when it is missing.</summary>
    public double Number(int column) =>
        double.TryParse(rows.GetSpan(column), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number
        : this[column] is "" or "NA" or "NaN" ? double.NaN
        : throw Fault($"\"{this[column]}\" in column \"{Header[column]}\" is not a number.");

    /// <summary>A cell as a date: YYYY-MM-DD, or the first day of YYYY-MM or start/end.</summary>
    public DateOnly Date(int column) =>
        DateOnly.TryParseExact(this[column].Split('/')[0], ["yyyy-MM-dd", "yyyy-MM"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw Fault($"\"{this[column]}\" in column \"{Header[column]}\" is not a date as YYYY-MM-DD.");

    /// <summary>An error that names the file and the current line.</summary>
    public InputException Fault(string cause) => new($"{Name}, line {Line}: {cause}");

    public void Dispose() => rows.Dispose();
}
