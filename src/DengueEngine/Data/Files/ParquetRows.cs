using Parquet;
using Parquet.Serialization;

namespace DengueEngine.Data.Files;

/// <summary>A parquet file as rows of text under a header, with one row group in memory at a time.</summary>
internal sealed class ParquetRows(InputFile file) : RowReader(file.Name)
{
    private readonly IEnumerator<string[]> rows = Rows(file).GetEnumerator();
    private int line;

    public override int Line => line;

    public override int Count => rows.Current.Length;

    public override void Dispose() => rows.Dispose();

    protected override bool Advance()
    {
        line++;
        try
        {
            return rows.MoveNext();
        }
        catch (Exception error) when (error is not InputException)
        {
            // The library raises many kinds of exception for a faulty file.
            throw new InputException($"{Name} cannot be read as a parquet file: {error.Message}", error);
        }
    }

    protected override ReadOnlySpan<char> Cell(int column) => rows.Current[column];

    private static IEnumerable<string[]> Rows(InputFile file)
    {
        using var stream = new BufferedStream(file.OpenSeekable());
        var reader = ParquetReader.CreateAsync(stream).GetAwaiter().GetResult();
        string[] header = [.. reader.Schema.Fields.Select(column => column.Name)];
        long[] sizes = [.. reader.RowGroups.Select(group => group.RowCount)];
        reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        yield return header;

        foreach (var (group, size) in sizes.Index().Where(group => group.Item > 0))
        {
            DataLimits.Check(size * header.Length, DataLimits.Counts, file.Name, "cells in a row group");
            var read = ParquetSerializer.DeserializeUntypedAsync(stream, null, group).GetAwaiter().GetResult();
            foreach (var row in read.Data)
            {
                yield return Array.ConvertAll(header, name =>
                    row.TryGetValue(name, out var value) ? TextOf(value) : ""
                );
            }
        }
    }
}
