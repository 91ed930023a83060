using System.Text;
using DengueEngine.Data.Text;
using ExcelDataReader;

namespace DengueEngine.Data.Files;

/// <summary>A row that is held in memory, with the line or sheet row on which it stood.</summary>
internal sealed record TextRow(int Line, string[] Cells);

/// <summary>
/// A sheet's rows, and the numbers in it that were merged down several rows, each with its first row.
/// </summary>
internal sealed record Sheet(string Name, List<TextRow> Rows, List<(int Line, string Text)> MergedNumbers);

/// <summary>Rows that are already in memory.</summary>
internal sealed class ListedRows(string name, IReadOnlyList<TextRow> rows) : RowReader(name)
{
    private int position = -1;

    public override int Line => rows[position].Line;

    public override int Count => rows[position].Cells.Length;

    public override void Dispose() { }

    protected override bool Advance() => ++position < rows.Count;

    protected override ReadOnlySpan<char> Cell(int column) => rows[position].Cells[column];
}

/// <summary>Reads xlsx and xls files.</summary>
internal static class Workbook
{
    /// <summary>
    /// The sheets that have something in them, with dates as YYYY-MM-DD. Formulas give their saved values, and errors
    /// nothing.
    /// </summary>
    public static List<Sheet> Read(InputFile file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var stream = new BufferedStream(file.OpenSeekable());
            using var excel = ExcelReaderFactory.CreateReader(stream);
            List<Sheet> sheets = [];
            var cells = 0L;
            do
            {
                cells += (long)excel.RowCount * excel.FieldCount;
                DataLimits.Check(cells, DataLimits.Counts, file.Name, "cells in a workbook");
                sheets.Add(ReadSheet(excel));
            } while (excel.NextResult());
            return sheets.FindAll(sheet => sheet.Rows.Count > 0);
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library raises many kinds of exception for a faulty workbook.
            throw new InputException($"{file.Name} cannot be read as an Excel workbook: {error.Message}", error);
        }
    }

    private static Sheet ReadSheet(IExcelDataReader excel)
    {
        List<(int, string)> merged = [];
        List<TextRow> rows = [];
        while (excel.Read())
        {
            rows.Add(
                new TextRow(
                    rows.Count + 1,
                    [
                        .. Enumerable
                            .Range(0, excel.FieldCount)
                            .Select(column => RowReader.TextOf(excel.GetValue(column))),
                    ]
                )
            );
        }

        // A cell that is merged down several rows, such as a year beside its weeks, belongs to each of them.
        foreach (
            var range in (excel.MergeCells ?? []).Where(range =>
                range.FromColumn == range.ToColumn
                && range.FromColumn < excel.FieldCount
                && range.FromRow < rows.Count - 1
            )
        )
        {
            if (rows[range.FromRow].Cells[range.FromColumn] is var text && NumberText.IsNumber(text))
            {
                merged.Add((range.FromRow + 1, text));
            }

            for (var row = range.FromRow + 1; row <= Math.Min(range.ToRow, rows.Count - 1); row++)
            {
                rows[row].Cells[range.FromColumn] = rows[range.FromRow].Cells[range.FromColumn];
            }
        }

        return new Sheet(excel.Name ?? "", rows.FindAll(row => !row.Cells.All(string.IsNullOrWhiteSpace)), merged);
    }
}
