using System.Collections;

namespace DengueEngine.Support;

/// <summary>
/// A table of results, as named columns. A cell is text, a number, a date, a flag or null; NaN is missing.
/// </summary>
internal class Table
{
    private readonly OrderedDictionary<string, IList> cells = [];

    protected Table() { }

    public IReadOnlyList<string> Columns => [.. cells.Keys];

    public int Count => cells.Count == 0 ? 0 : cells.GetAt(0).Value.Count;

    public IReadOnlyList<object?[]> Rows => [.. Enumerable.Range(0, Count).Select(Row)];

    public IEnumerable<object?> Column(string name) => cells[name].Cast<object?>();

    /// <summary>Starts a table with a row for each item. <see cref="Table{TRow}.With"/> gives it its columns.</summary>
    public static Table<TRow> Of<TRow>(IEnumerable<TRow> items) => new([.. items]);

    /// <summary>A copy with one more column, which holds the same value in every row.</summary>
    public Table WithColumn(string name, object? value)
    {
        var wider = new Table();
        foreach (var (known, column) in cells)
        {
            wider.AddColumn(known, column);
        }

        wider.AddColumn(name, Enumerable.Repeat(value, Count).ToList());
        return wider;
    }

    public void WriteCsv(TextWriter writer)
    {
        WriteRow(writer, cells.Keys);
        for (var row = 0; row < Count; row++)
        {
            WriteRow(writer, Row(row));
        }
    }

    /// <summary>Writes aligned columns, for a terminal.</summary>
    public void WriteText(TextWriter writer)
    {
        string[][] lines =
        [
            [.. cells.Keys],
            .. Rows.Select(row => row.Select(Cell.Short).ToArray()),
        ];
        var widths = cells.Keys.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
        foreach (var line in lines)
        {
            writer.WriteLine(string.Join("  ", line.Select((text, column) => text.PadRight(widths[column]))).TrimEnd());
        }
    }

    /// <summary>Writes one CSV line, for tables too long to hold in memory.</summary>
    public static void WriteRow(TextWriter writer, params IEnumerable<object?> cells)
    {
        writer.Write(string.Join(',', cells.Select(Cell.Csv)));
        writer.Write('\n');
    }

    protected void AddColumn(string name, IList column) => cells.Add(name, column);

    private object?[] Row(int row) => [.. cells.Values.Select(column => column[row])];
}

/// <summary>A table that is being built from items, a named column at a time.</summary>
internal sealed class Table<TRow>(IReadOnlyList<TRow> items) : Table
{
    public Table<TRow> With<TValue>(string name, Func<TRow, TValue> cell)
    {
        AddColumn(name, items.Select(cell).ToList());
        return this;
    }
}
