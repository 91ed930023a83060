using System.IO.Compression;
using System.Security;
using System.Text;

namespace DengueEngine.Tests.Reading;

/// <summary>
/// What the tests of reading share: a folder, and ways to make files. In a table's text, | stands for the end of a
/// line.
/// </summary>
public abstract class ReadingTest : IDisposable
{
    private protected Sandbox Box { get; } = new();

    public void Dispose()
    {
        Box.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static string Raw(string name) => DengueEngine.Data.Catalogue.RawFiles.Default.Fetch(name);

    /// <summary>The tidy output's rows without its header, in the tests' notation.</summary>
    private protected static string Body(Outcome outcome) =>
        string.Join('|', outcome.Succeeds().Output.TrimEnd('\n').Split('\n').Skip(1));

    private protected static double Total(Panel panel) =>
        Enumerable.Range(0, panel.Locations.Count).Sum(place => Sample.present(panel.Cases(place)).Sum());

    private protected static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private protected static byte[] Gzip(byte[] content, int times = 1)
    {
        using var bytes = new MemoryStream();
        using (var packer = new GZipStream(bytes, CompressionLevel.Fastest))
        {
            Enumerable.Range(0, times).ToList().ForEach(_ => packer.Write(content));
        }

        return bytes.ToArray();
    }

    private protected static byte[] Utf8(string table) => Encoding.UTF8.GetBytes(table.Replace('|', '\n'));

    /// <summary>
    /// A workbook from comma-separated tables. Numbers become number cells, and YYYY-MM-DD date cells. Merged ranges
    /// follow a #.
    /// </summary>
    private protected static byte[] Xlsx(params (string Name, string Table)[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Value(string text, string at) =>
            text.Length == 0 ? ""
            : DateOnly.TryParseExact(text, "O", out var date)
                ? $"<c r='{at}' s='1'><v>{date.DayNumber - new DateOnly(1899, 12, 30).DayNumber}</v></c>"
            : text.All(letter => char.IsAsciiDigit(letter) || letter == '.') ? $"<c r='{at}'><v>{text}</v></c>"
            : $"<c r='{at}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>";
        static string Rows(string table) =>
            string.Concat(
                table
                    .Split('#')[0]
                    .Split('|')
                    .Select(
                        (row, r) =>
                            $"<row r='{r + 1}'>"
                            + string.Concat(
                                row.Split(',').Select((text, c) => Value(text, $"{(char)('A' + c)}{r + 1}"))
                            )
                            + "</row>"
                    )
            );
        static string Merges(string table) =>
            table.Split('#') is [_, var range] ? $"<mergeCells><mergeCell ref='{range}'/></mergeCells>" : "";
        var names = string.Concat(
            sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='r{i}'/>")
        );
        var links = string.Concat(
            sheets.Select(
                (_, i) => $"<Relationship Id='r{i}' Type='{Relations}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>"
            )
        );
        return Zip([
            ("xl/workbook.xml", Utf8($"<workbook {Main} xmlns:r='{Relations}'><sheets>{names}</sheets></workbook>")),
            (
                "xl/_rels/workbook.xml.rels",
                Utf8(
                    "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                        + $"{links}</Relationships>"
                )
            ),
            (
                "xl/styles.xml",
                Utf8(
                    $"<styleSheet {Main}><cellXfs count='2'><xf numFmtId='0'/><xf numFmtId='14' "
                        + "applyNumberFormat='1'/></cellXfs></styleSheet>"
                )
            ),
            .. sheets.Select(
                (sheet, i) =>
                    (
                        $"xl/worksheets/sheet{i + 1}.xml",
                        Utf8(
                            $"<worksheet {Main}><sheetData>{Rows(sheet.Table)}</sheetData>"
                                + $"{Merges(sheet.Table)}</worksheet>"
                        )
                    )
            ),
        ]);
    }

    private protected string Save(string name, byte[] content)
    {
        File.WriteAllBytes(Box[name], content);
        return Box[name];
    }

    private protected string Save(string name, string table) => Save(name, Utf8(table));

    private protected Outcome Convert(string table, params string[] options) => Convert(Utf8(table), options);

    /// <summary>Converts a file named town.csv, whatever is in it.</summary>
    private protected Outcome Convert(byte[] content, params string[] options) =>
        Sandbox.Dengue(["data", "convert", Save("town.csv", content), .. options]);

    private protected static string[] Words(string options) =>
        options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
