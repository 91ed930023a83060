using System.Runtime.InteropServices;
using System.Text;

namespace DengueEngine.Data.Tables;

/// <summary>
/// A column's cells. Each row holds the number of an entry, so that a date or a name is kept and interpreted once,
/// however often it occurs. Past <see cref="MostShared"/> entries, which only measurements reach, new ones are packed
/// as UTF-8 and may repeat.
/// </summary>
internal sealed class TextCells
{
    private const int MostShared = 1 << 16;
    private const int PageSize = 1 << 20;
    private readonly Dictionary<string, int> numbers = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> lookup;
    private readonly List<string> shared = [];
    private readonly List<int> codes = [];
    private readonly List<byte[]> pages = [];
    private readonly List<(int Page, int End)> packed = [];

    public TextCells(int rows)
        : this() => codes.Capacity = rows;

    public TextCells() => lookup = numbers.GetAlternateLookup<ReadOnlySpan<char>>();

    public int Rows => codes.Count;

    public int EntryCount => shared.Count + packed.Count;

    /// <summary>The entries, in the order of their first rows.</summary>
    public IEnumerable<string> Entries => Enumerable.Range(0, EntryCount).Select(Entry);

    public string this[int row] => Entry(codes[row]);

    public static TextCells Of(IEnumerable<string> cells)
    {
        var column = new TextCells(cells.TryGetNonEnumeratedCount(out var rows) ? rows : 0);
        foreach (var cell in cells)
        {
            column.Add(cell);
        }

        return column;
    }

    /// <summary>A column whose rows each have one of some numbered texts, which are looked up once.</summary>
    public static TextCells Of(int rows, int texts, Func<int, int> numberOfRow, Func<int, string> text)
    {
        var (column, entries) = (new TextCells(rows), new int?[texts]);
        for (var row = 0; row < rows; row++)
        {
            var number = numberOfRow(row);
            column.codes.Add(entries[number] ??= column.Enter(text(number)));
        }

        return column;
    }

    public static TextCells Repeat(string text, int rows) => Of(rows, 1, _ => 0, _ => text);

    /// <summary>The number of a row's entry.</summary>
    public int Code(int row) => codes[row];

    public bool Has(ReadOnlySpan<char> cell) => lookup.ContainsKey(cell);

    public int FirstRowOf(int entry) => codes.IndexOf(entry);

    public string Entry(int entry)
    {
        if (entry < shared.Count)
        {
            return shared[entry];
        }

        var position = entry - shared.Count;
        var (page, end) = packed[position];
        var start = position > 0 && packed[position - 1].Page == page ? packed[position - 1].End : 0;
        return Encoding.UTF8.GetString(pages[page], start, end - start);
    }

    public void Add(ReadOnlySpan<char> cell) => codes.Add(Enter(cell));

    /// <summary>Adds all the rows of another column.</summary>
    public void Append(TextCells other) => codes.AddRange(other.Spread([.. other.Entries.Select(text => Enter(text))]));

    /// <summary>The number of rows that have each entry.</summary>
    public int[] Frequencies()
    {
        var rows = new int[EntryCount];
        codes.ForEach(entry => rows[entry]++);
        return rows;
    }

    /// <summary>The rows that have each entry, ascending.</summary>
    public int[][] RowsOfEntries()
    {
        var (rows, filled) = (Array.ConvertAll(Frequencies(), count => new int[count]), new int[EntryCount]);
        for (var row = 0; row < Rows; row++)
        {
            rows[codes[row]][filled[codes[row]]++] = row;
        }

        return rows;
    }

    /// <summary>The share of the rows whose entry passes a test.</summary>
    public double Share(Func<string, bool> test) =>
        (double)Entries.Zip(Frequencies()).Where(entry => test(entry.First)).Sum(entry => entry.Second) / Rows;

    /// <summary>A value for each row, from a value for each entry.</summary>
    public T[] Spread<T>(T[] byEntry)
    {
        var rows = CollectionsMarshal.AsSpan(codes);
        var values = new T[rows.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            values[row] = byEntry[rows[row]];
        }

        return values;
    }

    /// <summary>A value for each row, computed once for each entry.</summary>
    public T[] Map<T>(Func<string, T> read) => Spread([.. Entries.Select(read)]);

    public TextCells Take(int[] rows) => Of(rows.Length, EntryCount, row => codes[rows[row]], Entry);

    /// <summary>The column with each entry rewritten.</summary>
    public TextCells Rewrite(Func<string, string> change) => Of(Rows, EntryCount, Code, entry => change(Entry(entry)));

    /// <summary>A column made of this and another, computed once for each pair of entries.</summary>
    public TextCells Pair(TextCells other, Func<string, string, string> join)
    {
        var (pairs, paired) = (new Dictionary<long, int>(), new TextCells(Rows));
        for (var row = 0; row < Rows; row++)
        {
            var key = ((long)codes[row] * other.EntryCount) + other.codes[row];
            if (!pairs.TryGetValue(key, out var entry))
            {
                pairs[key] = entry = paired.Enter(join(this[row], other[row]));
            }

            paired.codes.Add(entry);
        }

        return paired;
    }

    /// <summary>Finer classes of rows: two rows share one if they did before, and agree in this column.</summary>
    public int[] Refine(int[] classes)
    {
        Dictionary<(int, int), int> finer = [];
        return
        [
            .. classes.Select(
                (coarse, row) =>
                    finer.TryAdd((coarse, codes[row]), finer.Count) ? finer.Count - 1 : finer[(coarse, codes[row])]
            ),
        ];
    }

    /// <summary>Whether rows that agree in this column always agree in the other.</summary>
    public bool Determines(TextCells other)
    {
        var (partners, row) = (new int?[EntryCount], 0);
        while (row < Rows && (partners[codes[row]] ??= other.codes[row]) == other.codes[row])
        {
            row++;
        }

        return row == Rows;
    }

    private int Enter(ReadOnlySpan<char> cell)
    {
        if (lookup.TryGetValue(cell, out var entry))
        {
            return entry;
        }

        entry = EntryCount;
        if (entry < MostShared)
        {
            shared.Add(cell.ToString());
            numbers[shared[^1]] = entry;
        }
        else
        {
            Pack(cell);
        }

        return entry;
    }

    private void Pack(ReadOnlySpan<char> cell)
    {
        var (start, most) = (packed.Count > 0 ? packed[^1].End : 0, Encoding.UTF8.GetMaxByteCount(cell.Length));
        if (pages.Count == 0 || start + most > pages[^1].Length)
        {
            pages.Add(new byte[Math.Max(PageSize, most)]);
            start = 0;
        }

        packed.Add((pages.Count - 1, start + Encoding.UTF8.GetBytes(cell, pages[^1].AsSpan(start))));
    }
}
