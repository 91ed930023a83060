using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Figures;

namespace DengueEngine.Reports;

/// <summary>
/// Where a command or a study puts its results: each table and figure becomes a file and a part of index.html,
/// and carries the source of its data.
/// </summary>
internal sealed class Report
{
    public const string FileName = "index.html";
    private const int MostRows = 80;

    private readonly string prefix;
    private readonly string source;
    private readonly bool simulated;

    public Report(ResultFolder folder, string title)
        : this(folder, new HtmlPage(title), "", "", false)
    {
    }

    private Report(ResultFolder folder, HtmlPage page, string prefix, string source, bool simulated)
    {
        Folder = folder;
        Page = page;
        this.prefix = prefix;
        this.source = source;
        this.simulated = simulated;
    }

    public ResultFolder Folder { get; }

    public HtmlPage Page { get; }

    /// <summary>The same page, with files going into a subfolder.</summary>
    public Report In(string subfolder) => new(Folder, Page, $"{prefix}{subfolder}/", source, simulated);

    /// <summary>The same page, with figures and tables credited to these data.</summary>
    public Report About(DataSet data)
    {
        if (data.IsSimulated)
        {
            Page.Banner("These results come from simulated data. They show what the methods do, and say nothing about any real place.");
        }

        return new(Folder, Page, prefix, data.IsSimulated ? data.Source : $"Data: {data.Source}", data.IsSimulated);
    }

    /// <summary>The same page, with figures and tables credited to something that is not a data set.</summary>
    public Report About(string credit) => new(Folder, Page, prefix, credit, false);

    /// <summary>The same page, with a remark after the source on every figure and table.</summary>
    public Report Remarking(string remark) => new(Folder, Page, prefix, source.Length > 0 ? $"{source}; {remark}" : remark, simulated);

    public void Section(string text) => Page.Heading(text, 2);

    public void Heading(string text) => Page.Heading(text, 3);

    public void Text(string text) => Page.Paragraph(text);

    public void Warning(string text) => Page.Paragraph(text, warning: true);

    /// <summary>Writes NAME.csv and shows it.</summary>
    public void Table(string name, string caption, Table table) => Page.Table(Credited(caption), table, Save(name, table), MostRows);

    /// <summary>Shows a table that has no file of its own.</summary>
    public void Show(string caption, Table table) => Page.Table(Credited(caption), table, null, MostRows);

    /// <summary>Writes NAME.csv and links to it.</summary>
    public void Data(string name, string caption, Table table) => Page.Link(caption, Save(name, table));

    /// <summary>Writes a file of a fixed format, as it is, and links to it.</summary>
    public void File(string fileName, string caption, Action<TextWriter> write)
    {
        Folder.WriteText(prefix + fileName, write);
        Page.Link(caption, prefix + fileName);
    }

    /// <summary>Writes NAME.png and NAME.svg, and shows the first.</summary>
    public void Figure(string name, string caption, Figure figure)
    {
        var renderer = new FigureRenderer(figure, source);
        Folder.Write($"{prefix}{name}.png", renderer.WritePng);
        Folder.Write($"{prefix}{name}.svg", renderer.WriteSvg);
        Page.Image(caption, $"{prefix}{name}.png", $"{prefix}{name}.svg", figure.Width);
    }

    /// <summary>Writes small figures as NAME-1.svg, NAME-2.svg and so on, and shows them in a grid.</summary>
    public void Gallery(string name, IEnumerable<(string Text, Figure Figure)> figures) =>
        Page.Gallery(figures.Select((item, index) =>
        {
            var file = $"{prefix}{name}-{index + 1}.svg";
            Folder.Write(file, new FigureRenderer(item.Figure, source).WriteSvg);
            return (item.Text, file);
        }));

    public void WritePage() => Folder.WriteText(FileName, Page.Write);

    private string Credited(string caption) => source.Length > 0 ? $"{caption} ({source})" : caption;

    private string Save(string name, Table table)
    {
        var file = $"{prefix}{name}.csv";
        Folder.WriteText(file, (simulated ? table.WithColumn("data", source) : table).WriteCsv);
        return file;
    }
}
