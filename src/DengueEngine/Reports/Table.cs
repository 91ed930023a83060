namespace DengueEngine.Reports;

/// <summary>A table of results. A cell is text, a number, a date, a flag or null; NaN is missing.</summary>
internal sealed class Table(params IReadOnlyList<string> columns)
{
    private readonly List<object?[]> rows = [];

    public IReadOnlyList<string> Columns => columns;

    public IReadOnlyList<object?[]> Rows => rows;

    public Table Add(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, columns.Count);
        rows.Add(cells);
        return this;
    }

    public Table AddRange(IEnumerable<object?[]> more) => more.Aggregate(this, (table, cells) => table.Add(cells));

    /// <summary>The table with one more column, which holds the same value in every row.</summary>
    public Table WithColumn(string name, object? value) =>
        new Table([.. columns, name]).AddRange(rows.Select(row => (object?[])[.. row, value]));

    public void WriteCsv(TextWriter writer)
    {
        WriteRow(writer, columns);
        rows.ForEach(row => WriteRow(writer, row));
    }

    /// <summary>Writes aligned columns, for a terminal.</summary>
    public void WriteText(TextWriter writer)
    {
        string[][] lines = [[.. columns], .. rows.Select(row => row.Select(Cell.Short).ToArray())];
        var widths = columns.Select((_, column) => lines.Max(line => line[column].Length)).ToArray();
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
}
