using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Figures;

namespace DengueEngine.Reports;

/// <summary>
/// Where a command or a study puts its results: each table and figure becomes a file and a part of index.html,
/// and carries the source of its data.
/// </summary>
internal sealed record Report
{
    public const string FileName = "index.html";
    private const int MostRows = 80;

    public Report(ResultFolder folder, string title)
    {
        Folder = folder;
        Page = new HtmlPage(title);
    }

    public ResultFolder Folder { get; }

    public HtmlPage Page { get; }

    private string Prefix { get; init; } = "";

    private string Source { get; init; } = "";

    /// <summary>Columns added to every table's file, each with one value.</summary>
    private IReadOnlyList<(string Column, string Value)> Labels { get; init; } = [];

    /// <summary>The same page, with files going into a subfolder.</summary>
    public Report In(string subfolder) => this with { Prefix = $"{Prefix}{subfolder}/" };

    /// <summary>The same page, with figures and tables credited to these data.</summary>
    public Report About(DataSet data)
    {
        if (!data.IsSimulated)
        {
            return About($"Data: {data.Source}");
        }

        Page.Banner(
            "These results come from simulated data. They show what the methods do, and say nothing about any real place."
        );
        return About(data.Source).Labelling("data", data.Source);
    }

    /// <summary>The same page, with figures and tables credited to something that is not a data set.</summary>
    public Report About(string credit) => this with { Source = credit, Labels = [] };

    /// <summary>The same page, with a remark after the source on every figure and table.</summary>
    public Report Remarking(string remark) => this with { Source = Source.Length > 0 ? $"{Source}; {remark}" : remark };

    /// <summary>The same page, with one more column in every table's file.</summary>
    public Report Labelling(string column, string value) => this with { Labels = [.. Labels, (column, value)] };

    public void Section(string text) => Page.Heading(text, 2);

    public void Heading(string text) => Page.Heading(text, 3);

    public void Text(string text) => Page.Paragraph(text);

    public void Warning(string text) => Page.Paragraph(text, warning: true);

    /// <summary>Writes NAME.csv and shows it.</summary>
    public void Table(string name, string caption, Table table) =>
        Page.Table(Credited(caption), table, Save(name, table), MostRows);

    /// <summary>Shows a table that has no file of its own.</summary>
    public void Show(string caption, Table table) => Page.Table(Credited(caption), table, null, MostRows);

    /// <summary>Writes NAME.csv and links to it.</summary>
    public void Data(string name, string caption, Table table) => Page.Link(caption, Save(name, table));

    /// <summary>Writes a file of a fixed format, as it is, and links to it.</summary>
    public void File(string fileName, string caption, Action<TextWriter> write)
    {
        Folder.Soon(() => Folder.WriteText(Prefix + fileName, write));
        Page.Link(caption, Prefix + fileName);
    }

    /// <summary>Writes NAME.png and NAME.svg, and shows the first.</summary>
    public void Figure(string name, string caption, Figure figure)
    {
        Folder.Soon(() =>
        {
            var renderer = new FigureRenderer(figure, Source);
            Folder.Write($"{Prefix}{name}.png", renderer.WritePng);
            Folder.Write($"{Prefix}{name}.svg", renderer.WriteSvg);
        });
        Page.Image(caption, $"{Prefix}{name}.png", $"{Prefix}{name}.svg", figure.Width);
    }

    /// <summary>Writes small figures as NAME-1.svg, NAME-2.svg and so on, and shows them in a grid.</summary>
    public void Gallery(string name, IEnumerable<(string Text, Figure Figure)> figures) =>
        Page.Gallery(
            figures.Select(
                (item, index) =>
                {
                    var file = $"{Prefix}{name}-{index + 1}.svg";
                    Folder.Soon(() => Folder.Write(file, new FigureRenderer(item.Figure, Source).WriteSvg));
                    return (item.Text, file);
                }
            )
        );

    /// <summary>Writes index.html, once every file that it shows is there.</summary>
    public void WritePage()
    {
        Folder.Settle();
        Folder.WriteText(FileName, Page.Write);
    }

    private string Credited(string caption) => Source.Length > 0 ? $"{caption} ({Source})" : caption;

    private string Save(string name, Table table)
    {
        var file = $"{Prefix}{name}.csv";
        Folder.WriteText(
            file,
            Labels.Aggregate(table, (sofar, label) => sofar.WithColumn(label.Column, label.Value)).WriteCsv
        );
        return file;
    }
}
