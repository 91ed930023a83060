using System.Globalization;
using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Tables;

/// <summary>From a path to a table of text: the one way in for cases, weather and population.</summary>
internal static class TableFile
{
    public static RawTable Read(string path, ReadContext context) => Filter([Whole(path, context)], context)[0];

    /// <summary>A table that is held in memory, with its cells as a file would have them.</summary>
    public static RawTable Read(Table held, string name, ReadContext context)
    {
        static string Text(object? cell) =>
            cell is double number && double.IsFinite(number)
                ? number.ToString("R", CultureInfo.InvariantCulture)
                : Cell.Text(cell);
        var lines = held.Rows.Select(row => Array.ConvertAll(row, Text)).Prepend([.. held.Columns]);
        using var rows = new ListedRows(name, [.. lines.Select((cells, index) => new TextRow(index + 1, cells))]);
        return Filter([TableBuilder.Read(rows, name, context)], context)[0];
    }

    /// <summary>The tables of several files. A zip gives all of its own, unless the user chose one.</summary>
    public static List<RawTable> ReadAll(IReadOnlyList<string> paths, ReadContext context)
    {
        // Files of one name are told apart by their folders.
        var namesakes = paths.ToLookup(Path.GetFileName);
        RawTable Named(RawTable table, string path) =>
            namesakes[table.Name].Count() > 1
                ? table with
                {
                    Name = $"{new FileInfo(path).Directory!.Name}/{table.Name}",
                }
                : table;
        IEnumerable<RawTable> Tables(string path) =>
            context.Options.Sheet is null && InputFile.TablesIn(path) is { Count: > 1 } members
                ? members.Select(member =>
                    Whole(path, context, member) with
                    {
                        Name = $"{member} in {Path.GetFileName(path)}",
                    }
                )
                : [Named(Whole(path, context, context.Options.Sheet), path)];
        return Filter([.. paths.SelectMany(Tables)], context);
    }

    private static RawTable Whole(string path, ReadContext context, string? sheet = null)
    {
        using var file = InputFile.At(path, sheet);
        using var rows =
            file.IsParquet ? new ParquetRows(file)
            : file.IsWorkbook ? Choose(file, sheet, context)
            : Text(file, context);
        var table = TableBuilder.Read(rows, file.Stem, context);
        context.Record(file);
        return table;
    }

    /// <summary>The rows that --where keeps. Of several tables, some may have none, but all need the column.</summary>
    private static List<RawTable> Filter(List<RawTable> tables, ReadContext context)
    {
        foreach (var (column, value) in context.Options.Where)
        {
            if (tables.Find(table => table.Find(column) is not null) is not { } first)
            {
                continue;
            }

            var lacking = tables.Find(table => table.Find(column) is null);
            Require.that(
                lacking is null,
                $"{lacking?.Name} has no {Phrase.Quote(column)} for --where, as {first.Name} has."
            );
            var kept = tables.ConvertAll(table => table.Where(column, value)).FindAll(table => table.Rows > 0);
            var values = tables.SelectMany(table => table.Find(column)!.Cells.Entries).Distinct();
            var name = Phrase.Files(tables.ConvertAll(table => table.Name));
            if (kept.Count == 0)
            {
                throw new InputException(
                    $"{name}: no row has {Phrase.Quote(value)} in {first.Find(column)!.Quoted}. "
                        + $"The values are {Phrase.Names(values)}."
                );
            }

            context.Note(
                name,
                $"{kept.Sum(table => table.Rows)} of {tables.Sum(table => table.Rows)} rows have "
                    + $"{Phrase.Quote(value)} in {Phrase.Quote(column)}."
            );
            tables = kept;
        }

        return tables;
    }

    private static RowReader Text(InputFile file, ReadContext context)
    {
        var profile = TextProfile.Of(file, context);
        if (SeaTemperatureFile.Is(profile))
        {
            context.Note(file.Name, "NOAA's weekly sea temperatures, of which the anomalies are taken.");
            return SeaTemperatureFile.Read(file, profile);
        }

        context.Note(
            file.Name,
            $"{profile.Encoding.WebName} text, "
                + $"separated by {(profile.Separator == '\t' ? "tabs" : $"\"{profile.Separator}\"")}."
        );
        return new TextRows(file, profile);
    }

    /// <summary>
    /// The named sheet, the only one with a table, or all of them in turn when each is named after a year.
    /// </summary>
    private static ListedRows Choose(InputFile file, string? name, ReadContext context)
    {
        var sheets = Workbook.Read(file);
        Require.that(sheets.Count > 0, $"{file.Name} is empty.");
        name = name == file.Member ? null : name;
        var chosen =
            name is not null
                ?
                [
                    sheets.Find(sheet => Words.Same(sheet.Name, name))
                        ?? throw Spelling.Unknown("sheet", name, sheets.ConvertAll(sheet => sheet.Name)),
                ]
            : sheets.Count == 1 ? sheets
            : sheets.FindAll(sheet => HasTable(sheet, context.Options));
        var byYear = chosen.Count > 1 && chosen.TrueForAll(sheet => HeaderRow.IsYear(sheet.Name));
        Require.that(
            chosen.Count == 1 || byYear,
            $"{file.Name} has several sheets: {Phrase.Names(sheets.Select(sheet => sheet.Name))}. "
                + "Choose that of the cases with --sheet NAME; other tables need a file each."
        );

        context.Note(file.Name, $"a workbook, of which {Phrase.Names(chosen.Select(sheet => sheet.Name))} was read.");
        if (name is null && chosen.Count < sheets.Count)
        {
            context.Warn(
                file.Name,
                $"no table was found in {Phrase.Names(sheets.Except(chosen).Select(sheet => sheet.Name))}. "
                    + "--sheet NAME chooses a sheet."
            );
        }

        if (
            chosen.SelectMany(sheet => sheet.MergedNumbers).Where(cell => !HeaderRow.IsYear(cell.Text)).ToList()
            is [var first, ..] merged
        )
        {
            context.Warn(
                file.Name,
                $"{Phrase.Count(merged.Count, "number")} in cells merged down several rows, "
                    + $"such as {first.Text} in row {first.Line}, "
                    + "went to each of those rows. If one is a count for all of them, "
                    + "it is now counted more than once: unmerge it."
            );
        }

        return new ListedRows(
            file.Name,
            [
                .. chosen.SelectMany(sheet =>
                    HeaderRow.IsYear(sheet.Name) ? sheet.Rows.Prepend(new TextRow(0, [sheet.Name])) : sheet.Rows
                ),
            ]
        );
    }

    private static bool HasTable(Sheet sheet, ReadOptions options) =>
        HeaderRow.Find(sheet.Rows, options) is >= 0 and var top
        && HeaderRow.Filled(sheet.Rows[top].Cells) > 1
        && HeaderRow.HasTime(sheet.Rows[top].Cells)
        && sheet
            .Rows.Skip(top + 1)
            .Any(row => row.Cells.Any(cell => NumberText.IsNumber(cell) || PeriodLabel.Parse(cell).IsWhole));
}
