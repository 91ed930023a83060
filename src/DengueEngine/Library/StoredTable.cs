using System.Globalization;
using DengueEngine.Data.Files;

namespace DengueEngine;

/// <summary>
/// Reads back a table that the engine wrote, giving each column the narrowest type that holds all its cells.
/// </summary>
internal static class StoredTable
{
    /// <summary>Columns of names, which stay text even where every name is a code such as 007.</summary>
    private static readonly string[] Names =
    [
        "location",
        "parent",
        "region",
        "model",
        "against",
        "baseline",
        "data_set",
    ];

    private static readonly Func<string, object?>[] Types =
    [
        text => int.TryParse(text, CultureInfo.InvariantCulture, out var whole) ? whole : null,
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? real : null,
        text => Cell.Date(text),
        text => bool.TryParse(text, out var flag) ? flag : null,
    ];

    public static Table Read(string path)
    {
        using var file = DelimitedFile.Open(path);
        List<string[]> rows = [];
        while (file.Read())
        {
            rows.Add([.. file.Header.Select((_, column) => file[column])]);
        }

        var table = Table.Of(rows);
        foreach (var (column, name) in file.Header.Index())
        {
            bool Fits(Func<string, object?> parse) =>
                !Names.Contains(name)
                && rows.TrueForAll(row => row[column].Length == 0 || parse(row[column]) is not null);
            var parse = Array.Find(Types, Fits) ?? (text => text);
            table.With(name, row => row[column].Length == 0 ? null : parse(row[column]));
        }

        return table;
    }
}
