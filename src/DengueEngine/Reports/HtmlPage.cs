using System.Net;
using System.Text;

namespace DengueEngine.Reports;

/// <summary>A page with no script and no request to the outside. Everything that it is given is text, never markup.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Policy = "default-src 'none'; img-src 'self' file: data:; style-src 'unsafe-inline'";
    private readonly StringBuilder body = new();
    private readonly List<string> sections = [];
    private readonly List<string> banners = [];

    public string Title { get; set; } = title;

    /// <summary>A warning at the top of the page, shown once however often it is given.</summary>
    public void Banner(string text)
    {
        if (!banners.Contains(text))
        {
            banners.Add(text);
        }
    }

    /// <summary>A heading of level 2 or 3. A long page lists those of level 2 at its top.</summary>
    public void Heading(string text, int level)
    {
        if (level == 2)
        {
            sections.Add(text);
            Append($"<h2 id=\"section-{sections.Count}\">{Escape(text)}</h2>");
        }
        else
        {
            Append($"<h3>{Escape(text)}</h3>");
        }
    }

    public void Paragraph(string text, bool warning = false) =>
        Append($"<p{(warning ? " class=\"warning\"" : "")}>{Escape(text)}</p>");

    public void Link(string text, string file) => Append($"<p class=\"file\">{Escape(text)} {Anchor(file)}</p>");

    public void Image(string caption, string file, IEnumerable<string> alternatives, int width) =>
        Append(
            $"<figure><a href=\"{Escape(file)}\"><img src=\"{Escape(file)}\" width=\"{width}\" alt=\"{Escape(caption)}\"></a>"
                + $"<figcaption>{Escape(caption)} {string.Join(' ', alternatives.Select(Anchor))}</figcaption></figure>"
        );

    /// <summary>Pictures that sit side by side on a wide screen and one under another on a phone.</summary>
    public void Gallery(IEnumerable<(string Text, string File)> pictures) =>
        Append(
            $"<div class=\"gallery\">{string.Concat(pictures.Select(picture => $"<img src=\"{Escape(picture.File)}\" alt=\"{Escape(picture.Text)}\">"))}</div>"
        );

    public void Table(string caption, Table table, string? file, int mostRows)
    {
        var cut = table.Count > mostRows ? $" The first {mostRows} of {table.Count} rows are shown." : "";
        var rows = table.Rows;
        var numeric = table
            .Columns.Select((_, column) => rows.Any(row => row[column] is double or int) ? " class=\"number\"" : "")
            .ToArray();
        Append(
            $"<p class=\"caption\">{Escape(caption + cut)} {(file is null ? "" : Anchor(file))}</p><div class=\"scroll\" tabindex=\"0\"><table>"
        );
        Append(
            $"<thead><tr>{string.Concat(table.Columns.Select((name, column) => $"<th{numeric[column]}>{Escape(name.Replace('_', ' '))}</th>"))}</tr></thead>"
        );
        foreach (var row in rows.Take(mostRows))
        {
            Append(
                $"<tr>{string.Concat(row.Select((cell, column) => $"<td{(cell is DateOnly ? " class=\"date\"" : numeric[column])}>{Escape(Cell.Short(cell))}</td>"))}</tr>"
            );
        }

        Append("</table></div>");
    }

    public void Write(TextWriter writer)
    {
        var contents = string.Concat(
            sections.Select((text, index) => $"<li><a href=\"#section-{index + 1}\">{Escape(text)}</a></li>")
        );
        writer.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Escape(Title)}</title>
            <style>{Product.Resource("page.css")}</style></head><body>
            <h1>{Escape(Title)}</h1>
            {string.Concat(banners.Select(text => $"<p class=\"warning\">{Escape(text)}</p>"))}
            {(sections.Count > 3 ? $"<nav><ul>{contents}</ul></nav>" : "")}
            {body}<footer>Made by DengueEngine {Product.Version}.</footer></body></html>

            """
        );
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);

    private static string Anchor(string file) =>
        $"<a class=\"file\" href=\"{Escape(file)}\">{Escape(Path.GetFileName(file))}</a>";

    private void Append(string markup) => body.Append(markup).Append('\n');
}
