using System.Globalization;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Files;

/// <summary>
/// A table whose first row is its header, read a row at a time: for forecasts and other programs' output.
/// </summary>
internal sealed class DelimitedFile : IDisposable
{
    private const int MostPooled = 100_000;
    private readonly HashSet<string> pool = new(StringComparer.Ordinal);
    private readonly InputFile file;
    private readonly RowReader rows;

    private DelimitedFile(InputFile file, RowReader rows)
    {
        (this.file, this.rows) = (file, rows);
        Require.that(Read(), $"{Name} is empty.");
        Header = Array.ConvertAll(rows.Cells(), Cell.Unguard);
    }

    public string Name => file.Name;

    public IReadOnlyList<string> Header { get; }

    /// <summary>The line on which the current row starts.</summary>
    public long Line => rows.Line;

    /// <summary>A cell of the current row, trimmed and unguarded; empty past the row's end.</summary>
    public string this[int column]
    {
        get
        {
            var cell = rows[column];
            if (!pool.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var text))
            {
                text = cell.ToString();
                if (pool.Count < MostPooled)
                {
                    pool.Add(text);
                }
            }

            return Cell.Unguard(text);
        }
    }

    /// <summary>Opens text in any encoding and with any separator, parquet, or a workbook's first sheet.</summary>
    public static DelimitedFile Open(string path, ReadContext? context = null)
    {
        var file = InputFile.At(path);
        RowReader? rows = null;
        try
        {
            rows =
                file.IsParquet ? new ParquetRows(file)
                : file.IsWorkbook ? new ListedRows(file.Name, Workbook.Read(file).FirstOrDefault()?.Rows ?? [])
                : new TextRows(file, TextProfile.Of(file, context ?? new ReadContext(new ReadOptions())));
            context?.Record(file);
            return new DelimitedFile(file, rows);
        }
        catch
        {
            rows?.Dispose();
            file.Dispose();
            throw;
        }
    }

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read() => rows.Read();

    /// <summary>The position of a column, in any letter case, or -1.</summary>
    public int Find(string name) =>
        Header.ToList().FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The position of a column that must be there.</summary>
    public int Column(string name) =>
        Find(name) is >= 0 and var column
            ? column
            : throw new InputException($"{Name} has no \"{name}\" column.{Spelling.Suggest(name, Header)}");

    /// <summary>
    /// A cell as a finite number; NaN when it is missing. Between semicolons, a comma is a decimal mark.
    /// </summary>
    public double Number(int column) =>
        double.TryParse(rows[column], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
        : Vocabulary.IsMissing(this[column]) ? double.NaN
        : rows.Separator == ';' && NumberText.Parse(rows[column], ',') is not double.NaN and var continental
            ? continental
        : throw Fault($"{Phrase.Quote(this[column])} in column \"{Header[column]}\" is not a number.");

    /// <summary>A cell as a date: YYYY-MM-DD, or the first day of YYYY-MM or start/end.</summary>
    public DateOnly Date(int column) =>
        Cell.Date(this[column].Split('/')[0])
        ?? throw Fault($"{Phrase.Quote(this[column])} in column \"{Header[column]}\" is not a date as YYYY-MM-DD.");

    /// <summary>An error that names the file and the current line.</summary>
    public InputException Fault(string cause) => new($"{Name}, line {Line}: {cause}");

    public void Dispose()
    {
        rows.Dispose();
        file.Dispose();
    }
}
