using System.Globalization;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Files;

/// <summary>The rows of a text file or a sheet, one at a time, as trimmed text.</summary>
internal abstract class RowReader(string name) : IDisposable
{
    /// <summary>The file's name, for messages.</summary>
    public string Name => name;

    /// <summary>A text file's separator; null for a sheet.</summary>
    public virtual char? Separator => null;

    /// <summary>The line or sheet row on which the current row starts.</summary>
    public abstract int Line { get; }

    /// <summary>The number of cells in the current row, empty ones included.</summary>
    public abstract int Count { get; }

    /// <summary>A cell, valid until the next is asked for; empty past the row's end.</summary>
    public ReadOnlySpan<char> this[int column] => column < Count ? Trim(Cell(column)) : [];

    /// <summary>A typed cell of a workbook or parquet file, with dates as YYYY-MM-DD.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            double.NaN or float.NaN => "",
            double number => NumberText.Unambiguous(number),
            float number => NumberText.Unambiguous(number),
            DateTime time => time.ToString(
                time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm",
                CultureInfo.InvariantCulture
            ),
            _ => Support.Cell.Text(value).Trim(),
        };

    /// <summary>Moves to the next row that has something in it.</summary>
    public bool Read()
    {
        while (Advance())
        {
            DataLimits.Check(Count, DataLimits.Columns, name, "columns");
            for (var column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                {
                    return true;
                }
            }
        }

        return false;
    }

    public string[] Cells()
    {
        var cells = new string[Count];
        for (var column = 0; column < cells.Length; column++)
        {
            cells[column] = this[column].ToString();
        }

        return cells;
    }

    public abstract void Dispose();

    protected abstract bool Advance();

    protected abstract ReadOnlySpan<char> Cell(int column);

    /// <summary>Takes off spaces, invisible marks, and the ="007" with which exports keep leading zeros.</summary>
    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell switch
        {
            ['=', '"', .. var kept, '"'] when !kept.Contains('"') => kept,
            [] or [> ' ' and < '\u007f'] or [> ' ' and < '\u007f', .., > ' ' and < '\u007f'] => cell,
            _ => cell.Trim().Trim("\ufeff\u200b\u200e\u200f\u001a").Trim(),
        };
}
