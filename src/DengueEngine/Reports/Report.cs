using System.Text.RegularExpressions;
using Deedle;
using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Figures;

namespace DengueEngine.Reports;

/// <summary>
/// Where a command or a study puts its results: each table and figure becomes a file and a part of index.html,
/// and carries the source of its data.
/// </summary>
public sealed partial class Report
{
    internal const string FileName = "index.html";
    private const int MostRows = 80;

    private readonly Scope scope;

    internal Report(ResultFolder folder, string title, FigureOptions? figures = null)
        : this(folder, new HtmlPage(title), new Scope("", "", [], figures ?? new())) { }

    private Report(ResultFolder folder, HtmlPage page, Scope scope) =>
        (Folder, Page, this.scope) = (folder, page, scope);

    internal ResultFolder Folder { get; }

    internal HtmlPage Page { get; }

    /// <summary>The credit that figures and tables carry.</summary>
    internal string Source => scope.Source;

    private string Prefix => scope.Prefix;

    /// <summary>The same page, with files going into a subfolder.</summary>
    internal Report In(string subfolder) => With(scope with { Prefix = $"{Prefix}{subfolder}/" });

    /// <summary>The same page, with a topic before the title of every section.</summary>
    internal Report Headed(string topic) => With(scope with { Topic = $"{topic}: " });

    /// <summary>The same page, with figures and tables credited to these data.</summary>
    public Report About(DataSet data)
    {
        if (FontWarning(data, Page.Words) is { } warning)
        {
            Page.Banner(warning);
        }

        if (!data.IsSimulated)
        {
            return About(Page.Words["page.data", data.Source]);
        }

        Page.Banner(Words.English["page.simulated"]);
        return About(Page.Words.Translate(data.Source)).Labelling("data", data.Source);
    }

    /// <summary>The same page, with figures and tables credited to something that is not a data set.</summary>
    internal Report About(string credit) => With(scope with { Source = credit, Labels = [] });

    /// <summary>The same page, with a remark after the source on every figure and table.</summary>
    internal Report Remarking(string remark) =>
        With(scope with { Source = Source.Length > 0 ? $"{Source}; {remark}" : remark });

    /// <summary>The same page, with one more column in every table's file.</summary>
    internal Report Labelling(string column, string value) =>
        With(scope with { Labels = [.. scope.Labels, (column, value)] });

    /// <summary>Starts a section of the page.</summary>
    public void Section(string text) => Page.Heading(scope.Topic + text, 2);

    /// <summary>Adds a heading within a section.</summary>
    public void Heading(string text) => Page.Heading(text, 3);

    /// <summary>Adds a paragraph. It is plain text, never markup.</summary>
    public void Text(string text) => Page.Paragraph(text);

    /// <summary>Adds a paragraph that stands out.</summary>
    public void Warning(string text) => Page.Paragraph(text, warning: true);

    /// <summary>Writes NAME.csv and shows it. A name has letters, digits, hyphens and underscores.</summary>
    public void Table<TRow>(string name, string caption, Frame<TRow, string> frame) =>
        Table(name, caption, frame.ToTable());

    /// <summary>Writes NAME.csv and shows it.</summary>
    internal void Table(string name, string caption, Table table) =>
        Page.Table(Credited(caption), table, Save(name, table), MostRows);

    /// <summary>Shows a table that has no file of its own.</summary>
    internal void Show(string caption, Table table) => Page.Table(Credited(caption), table, null, MostRows);

    /// <summary>Writes NAME.csv and links to it.</summary>
    internal void Data(string name, string caption, Table table) => Page.Link(caption, Save(name, table));

    /// <summary>Writes a file of a fixed format, as it is, and links to it.</summary>
    internal void File(string fileName, string caption, Action<TextWriter> write)
    {
        Folder.Soon(() => Folder.WriteText(Prefix + fileName, write));
        Page.Link(caption, Prefix + fileName);
    }

    /// <summary>
    /// Writes NAME.png, NAME.svg and the plotted numbers as NAME-plotted.csv, and shows the first.
    /// The figure must not be changed afterwards.
    /// </summary>
    public void Figure(string name, string caption, Figure figure)
    {
        var stem = Draw(name, figure);
        Page.Image(
            caption,
            $"{stem}.png",
            [.. scope.Figures.Formats.Skip(1).Select(format => $"{stem}.{format}"), $"{stem}-plotted.csv"],
            FigureLayout.Of(figure, scope.Figures.Millimetres).Width
        );
    }

    /// <summary>Writes a figure's files without showing it, and gives their path without an ending.</summary>
    internal string Draw(string name, Figure figure)
    {
        var stem = Stem(name);
        Folder.Soon(() =>
        {
            using var renderer = new FigureRenderer(figure, Source, scope.Figures.Millimetres);
            foreach (var format in scope.Figures.Formats)
            {
                Folder.Write($"{stem}.{format}", stream => renderer.Write(format, stream));
            }

            Save($"{name}-plotted", PlottedNumbers.Tabulate(figure));
        });
        return stem;
    }

    /// <summary>Writes small figures as NAME-1.svg, NAME-2.svg and so on, and shows them in a grid.</summary>
    internal void Gallery(string name, IEnumerable<(string Text, Figure Figure)> figures) =>
        Page.Gallery(
            figures.Select(
                (item, index) =>
                {
                    var file = $"{Prefix}{name}-{index + 1}.svg";
                    Folder.Soon(() =>
                    {
                        using var renderer = new FigureRenderer(item.Figure, Source);
                        Folder.Write(file, stream => renderer.Write("svg", stream));
                    });
                    return (item.Text, file);
                }
            )
        );

    /// <summary>Writes index.html, once every file that it shows is there.</summary>
    internal void WritePage()
    {
        Folder.Settle();
        Folder.WriteText(FileName, Page.Write);
    }

    /// <summary>Names the locations whose letters no installed font has; null if there are none.</summary>
    internal static string? FontWarning(DataSet data, Words words) =>
        data.Panel.Locations.Where(name => !Lettering.CanSet(name)).ToList() is [_, ..] names
            ? words["page.no-font", words.List(names, 3)]
            : null;

    /// <summary>Refuses a name that is not safe as a file's or a folder's.</summary>
    internal static void CheckName(string name) =>
        Require.that(
            PlainName().IsMatch(name),
            $"\"{name}\" cannot name a table, a figure or a study: use letters, digits, hyphens and underscores."
        );

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9_.-]{0,99}\z")]
    private static partial Regex PlainName();

    private Report With(Scope changed) => new(Folder, Page, changed);

    private string Stem(string name)
    {
        CheckName(name);
        return Prefix + name;
    }

    private string Credited(string caption) => Source.Length > 0 ? $"{caption} ({Source})" : caption;

    private string Save(string name, Table table)
    {
        var file = $"{Stem(name)}.csv";
        Folder.WriteText(
            file,
            scope.Labels.Aggregate(table, (sofar, label) => sofar.WithColumn(label.Column, label.Value)).WriteCsv
        );
        return file;
    }

    /// <summary>A part of a report: its subfolder, credit, its tables' added columns and its figures' form.</summary>
    private sealed record Scope(
        string Prefix,
        string Source,
        IReadOnlyList<(string Column, string Value)> Labels,
        FigureOptions Figures,
        string Topic = ""
    );
}
