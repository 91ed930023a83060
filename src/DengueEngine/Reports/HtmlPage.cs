using System.Security.Cryptography;
using System.Text;

namespace DengueEngine.Reports;

/// <summary>A page that makes no request to the outside, and can be read without its one script, if any.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Policy =
        "default-src 'none'; img-src 'self' file: data:; style-src 'unsafe-inline'; "
        + "base-uri 'none'; form-action 'none'";

    private readonly List<Markup> body = [];
    private readonly List<string> sections = [];
    private readonly List<string> banners = [];

    public string Title { get; set; } = title;

    public Words Words { get; set; } = Words.English;

    /// <summary>The embedded style sheets, by file name.</summary>
    public List<string> Styles { get; private init; } = ["page.css"];

    /// <summary>The embedded script, by file name. The page's policy lets no other run.</summary>
    public string? Script { get; set; }

    /// <summary>An empty page in the same language and style, with the same banners.</summary>
    public HtmlPage Sibling(string ownTitle)
    {
        var sibling = new HtmlPage(ownTitle) { Words = Words, Styles = Styles };
        sibling.banners.AddRange(banners);
        return sibling;
    }

    /// <summary>A warning at the top of the page, shown once however often it is given.</summary>
    public void Banner(string text)
    {
        if (!banners.Contains(text))
        {
            banners.Add(text);
        }
    }

    public void Add(Markup markup) => body.Add(markup);

    /// <summary>A heading of level 2 or 3. A long page lists those of level 2 at its top.</summary>
    public void Heading(string text, int level)
    {
        if (level == 2)
        {
            sections.Add(text);
            Add($"<h2 id=\"section-{sections.Count}\">{text}</h2>");
        }
        else
        {
            Add($"<h3>{text}</h3>");
        }
    }

    public void Paragraph(string text, bool warning = false) => Add(warning ? Warning(text) : $"<p>{text}</p>");

    public void Link(string text, string file) => Add($"<p class=\"file\">{text} {Anchor(file)}</p>");

    public void Image(string caption, string file, IEnumerable<string> alternatives, int width) =>
        Add(
            $"<figure><a href=\"{file}\"><img src=\"{file}\" width=\"{width}\" alt=\"{caption}\"></a><figcaption>"
                + $"{caption}{alternatives.Select(Markup (other) => $" {Anchor(other)}")}</figcaption></figure>"
        );

    /// <summary>Pictures that sit side by side on a wide screen and one under another on a phone.</summary>
    public void Gallery(IEnumerable<(string Text, string File)> pictures)
    {
        var images = pictures.Select(Markup (picture) => $"<img src=\"{picture.File}\" alt=\"{picture.Text}\">");
        Add($"<div class=\"gallery\">{images}</div>");
    }

    public void Table(string caption, Table table, string? file, int mostRows)
    {
        var cut = table.Count > mostRows ? $" {Words["page.cut", mostRows, table.Count]}" : "";
        var rows = table.Rows;
        Markup?[] kinds =
        [
            .. table.Columns.Select(
                (_, column) => rows.Any(row => row[column] is double or int) ? Markup.Of($" class=\"number\"") : null
            ),
        ];
        Markup Header(string name, int column) => $"<th{kinds[column]}>{name.Replace('_', ' ')}</th>";
        Markup Datum(object? cell, int column) =>
            $"<td{(cell is DateOnly ? Markup.Of($" class=\"date\"") : kinds[column])}>{Words.Short(cell)}</td>";
        Add($"<p class=\"caption\">{caption}{cut} {(file is null ? null : Anchor(file))}</p>");
        Add($"<div class=\"scroll\" tabindex=\"0\"><table><thead><tr>{table.Columns.Select(Header)}</tr></thead>");
        body.AddRange(rows.Take(mostRows).Select(Markup (row) => $"<tr>{row.Select(Datum)}</tr>"));
        Add($"</table></div>");
    }

    public void Write(TextWriter writer)
    {
        // A browser hashes a script with its line ends as line feeds.
        var script = Script is null ? null : Product.Resource(Script).ReplaceLineEndings("\n");
        var allowed = script is null
            ? ""
            : $"; script-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
        var contents = sections.Select(Markup (text, index) => $"<li><a href=\"#section-{index + 1}\">{text}</a></li>");
        Markup top = $"<h1>{Title}</h1>\n{banners.Select(Words.Translate).Select(Warning)}";
        writer.Write(
            $"""
            <!DOCTYPE html>
            <html lang="{Words.Language}"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}{allowed}">
            <link rel="icon" href="data:,">
            {Markup.Of($"<title>{Title}</title>")}
            <style>{string.Concat(Styles.Select(Product.Resource))}</style></head><body>
            {top}
            {(sections.Count > 3 ? Markup.Of($"<nav><ul>{contents}</ul></nav>") : null)}

            """
        );
        body.ForEach(part => writer.Write($"{part}\n"));
        writer.Write(Markup.Of($"<footer>{Words["page.made", Product.Version]}</footer>"));
        writer.Write($"{(script is null ? "" : $"<script>{script}</script>")}</body></html>\n");
    }

    private static Markup Warning(string text) => $"<p class=\"warning\">{text}</p>";

    private static Markup Anchor(string file) => $"<a class=\"file\" href=\"{file}\">{Path.GetFileName(file)}</a>";
}
