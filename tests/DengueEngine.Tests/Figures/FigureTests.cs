using System.Xml.Linq;
using DengueEngine.Experiments;
using DengueEngine.Figures;
using DengueEngine.Reports;
using NetTopologySuite.Geometries;

namespace DengueEngine.Tests;

public class FigureTests
{
    private const string Hostile = "<script>alert(1)</script>";

    [Fact]
    public void A_name_stays_text_in_the_page_the_picture_and_the_table()
    {
        using var box = new Sandbox();
        using (var folder = new ResultFolder(box.Root))
        {
            var report = new Report(folder, Hostile).About("made up");
            report.Figure("figure", Hostile, Example());
            report.Table("table", Hostile, new Table("name", "value").Add(Hostile, -1.5).Add("=1+1", double.NaN));
            report.WritePage();
        }

        Assert.DoesNotContain("<script", box.Read("index.html"));
        var svg = XDocument.Parse(box.Read("figure.svg"));
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName == "script");
        Assert.Contains(Hostile, svg.Root!.Value);
        Assert.Contains("made up", svg.Root.Value);
        Assert.Equal($"name,value\n{Hostile},-1.5\n'=1+1,\n", box.Read("table.csv"));
    }

    [Fact]
    public void The_same_figure_gives_the_same_bytes()
    {
        using MemoryStream first = new(),
            second = new();
        new FigureRenderer(Example(), "").WriteSvg(first);
        new FigureRenderer(Example(), "").WriteSvg(second);
        Assert.Equal(first.ToArray(), second.ToArray());
    }

    private static Figure Example()
    {
        var figure = new Figure(columns: 2);
        var x = Chart.X(new PeriodCalendar(PeriodKind.Month, new DateOnly(2020, 1, 1)), 0, 5);
        double[] y = [1, 4, double.NaN, 3, 5];
        figure
            .Add(Hostile, "Month", "Cases")
            .Band(x, [0, 2, 2, 1, 2], [2, 6, 6, 5, 8], Palette.Blue, "Band")
            .Line(x, y, Palette.Blue, Hostile)
            .DateAxis();
        figure
            .Add("Bars", "Kind", "Cases")
            .Bars([0, 1], [2, 3], Palette.Orange, "Bars")
            .Categories(["one", "two"])
            .LimitY(0);
        var scale = new ColourScale("Risk", 0, 1);
        figure.Add("Map", "", "").Map([(new Point(80, 7).Buffer(1), 0.2), (new Point(82, 7).Buffer(1), 0.9)], scale);
        figure
            .Add("Surface", "Lag", "Rain")
            .Surface(
                [0, 1],
                [0, 1],
                [
                    [0, 0.3],
                    [0.6, 1],
                ],
                scale
            );
        return figure;
    }
}
