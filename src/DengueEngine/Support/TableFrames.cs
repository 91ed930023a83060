using Deedle;

namespace DengueEngine.Support;

/// <summary>Carries tables to and from the Deedle frames that the library's users hold.</summary>
internal static class TableFrames
{
    /// <summary>The same columns, each of the one type that its cells have. Rows are numbered from 0.</summary>
    public static Frame<int, string> ToFrame(this Table table)
    {
        var frame = Frame.FromRowKeys(Enumerable.Range(0, table.Count));
        foreach (var name in table.Columns)
        {
            var cells = table.Column(name).Index().Where(cell => cell.Item is not (null or double.NaN)).ToList();
            void Add<T>(Func<object, T> convert) =>
                frame.AddColumn(
                    name,
                    new Series<int, T>(cells.Select(cell => cell.Index), cells.Select(cell => convert(cell.Item!)))
                );
            bool AllAre<T>() => cells.Count > 0 && cells.TrueForAll(cell => cell.Item is T);

            if (AllAre<int>())
            {
                Add(cell => (int)cell);
            }
            else if (AllAre<DateOnly>())
            {
                Add(cell => (DateOnly)cell);
            }
            else if (AllAre<bool>())
            {
                Add(cell => (bool)cell);
            }
            else if (cells.TrueForAll(cell => cell.Item is double or int or long))
            {
                Add(Convert.ToDouble);
            }
            else
            {
                Add(Cell.Text);
            }
        }

        return frame;
    }

    /// <summary>A frame's columns. Row keys that are dates come first as "date", and other names as "key".</summary>
    public static Table ToTable<TRow>(this Frame<TRow, string> frame)
    {
        var keys = frame.RowKeys.ToList();
        var table = Table.Of(keys);
        var heading = keys.Select(key => Plain(key)).FirstOrDefault() switch
        {
            null or int or long => null,
            DateOnly => "date",
            _ => "key",
        };
        if (heading is not null && !frame.ColumnKeys.Contains(heading))
        {
            table.With(heading, key => Plain(key));
        }

        foreach (var name in frame.ColumnKeys)
        {
            var column = frame.GetColumn<object>(name);
            table.With(name, key => column.TryGet(key) is { HasValue: true } cell ? Plain(cell.Value) : null);
        }

        return table;
    }

    private static object? Plain(object? value) =>
        value switch
        {
            DateTime moment => DateOnly.FromDateTime(moment),
            DateTimeOffset moment => DateOnly.FromDateTime(moment.DateTime),
            decimal number => (double)number,
            float number => (double)number,
            _ => value,
        };
}
