using DengueEngine.Figures;
using ScottPlot;
using Palette = DengueEngine.Figures.Palette;

namespace DengueEngine.Workflows;

/// <summary>
/// A system's boxes and arrows. Compartments that flows connect form a band, such as hosts or vectors, in which they
/// stand from left to right in the order of the flows. Positions are in pixels, and y falls down the page from 0.
/// </summary>
internal sealed class FlowDiagram
{
    private const double BoxHeight = 34;
    private const double LetterWidth = 8;
    private const double Stub = 26;
    private const double Head = 8;

    /// <summary>With more flows their names would hide the arrows, and the table beside the figure has them.</summary>
    private const int MostLabelled = 24;

    private readonly CompartmentalSystem system;
    private readonly (int From, int To, string Name)[] flows;
    private readonly Coordinates[] centres;
    private readonly double boxWidth;
    private readonly double pitch;
    private readonly bool labelled;

    private FlowDiagram(CompartmentalSystem system)
    {
        this.system = system;
        flows =
        [
            .. system
                .Equations.Sources.Zip(system.Equations.Targets, system.Flows)
                .GroupBy(flow => (flow.First, flow.Second), flow => flow.Third)
                .Select(same => (same.Key.First, same.Key.Second, Ticks.Shorten(string.Join(", ", same)))),
        ];
        labelled = flows.Length <= MostLabelled;
        boxWidth = Math.Max(54, 18 + LetterWidth * system.Compartments.Max(name => Ticks.Shorten(name).Length));
        pitch = boxWidth + (labelled ? Math.Max(100, 30 + 6.5 * flows.Max(flow => flow.Name.Length)) : 90);
        centres = Place();
    }

    private double RowHeight => labelled ? 140 : 92;

    private IEnumerable<(int From, int To, string Name)> Links => flows.Where(flow => flow is (>= 0, >= 0, _));

    public static Figure Draw(CompartmentalSystem system, IReadOnlyList<string> infected) =>
        new FlowDiagram(system).Draw(infected);

    private Figure Draw(IReadOnlyList<string> infected)
    {
        var width = centres.Max(centre => centre.X) + pitch / 2;
        var height = RowHeight / 2 - centres.Min(centre => centre.Y);

        // A huge system is drawn closer together, so that its picture still fits in memory.
        var figure = new Figure(
            chartHeight: (int)Math.Min(height + 12, 4000),
            width: (int)Math.Clamp(width + 12, 400, 4000)
        );
        var margin = Math.Max(0, figure.Width - 12 - width) / 2;
        var chart = figure.Add("", "", "").LimitX(-margin, width + margin).LimitY(-height, 0);
        chart.Plot.HideGrid();
        chart.Plot.Layout.Frameless();
        Array.ForEach(flows, flow => Arrow(chart, flow));
        foreach (var (name, centre) in system.Compartments.Zip(centres))
        {
            var fill = (infected.Contains(name) ? Palette.Vermilion : Palette.Sky).Lighten(0.6);
            var (x, y) = (boxWidth / 2, BoxHeight / 2);
            chart.Plot.Add.Plottable(Patch.Rectangle(centre.X - x, centre.X + x, centre.Y - y, centre.Y + y, fill));
            Label(chart, Ticks.Shorten(name), centre, Alignment.MiddleCenter, 14);
            chart.Key(infected.Contains(name) ? "Infected" : null, fill, Mark.Area);
        }

        return figure;
    }

    /// <summary>Each compartment's column: one past all that feed it, but for flows that close a loop.</summary>
    private int[] Columns()
    {
        var (seen, finished) = (new HashSet<int>(), new List<int>());
        void Visit(int compartment)
        {
            if (seen.Add(compartment))
            {
                Links.Where(link => link.From == compartment).ToList().ForEach(link => Visit(link.To));
                finished.Insert(0, compartment);
            }
        }

        var columns = new int[system.Compartments.Count];
        Enumerable.Range(0, columns.Length).ToList().ForEach(Visit);
        foreach (var (from, to, _) in Links.OrderBy(link => finished.IndexOf(link.From)))
        {
            if (finished.IndexOf(to) > finished.IndexOf(from))
            {
                columns[to] = Math.Max(columns[to], columns[from] + 1);
            }
        }

        return columns;
    }

    private Coordinates[] Place()
    {
        var columns = Columns();
        var bands = Enumerable.Range(0, columns.Length).ToArray();
        foreach (var (from, to, _) in Links)
        {
            bands.AsSpan().Replace(bands[to], bands[from]);
        }

        var places = new Coordinates[columns.Length];
        var top = 0.0;
        foreach (var band in Enumerable.Range(0, columns.Length).GroupBy(compartment => bands[compartment]))
        {
            var stacks = band.GroupBy(compartment => columns[compartment]).ToList();
            var rows = stacks.Max(stack => stack.Count());
            foreach (var stack in stacks)
            {
                foreach (var (row, compartment) in stack.Index())
                {
                    var down = top + (row + 0.5) * rows / stack.Count();
                    places[compartment] = new Coordinates((stack.Key + 0.5) * pitch, -down * RowHeight);
                }
            }

            top += rows;
        }

        return places;
    }

    private void Arrow(Chart chart, (int From, int To, string Name) flow)
    {
        var (points, alignment) = Route(flow.From, flow.To);
        var (tip, before) = (points[^1], points[^2]);
        var angle = Math.Atan2(tip.Y - before.Y, tip.X - before.X);
        Coordinates Barb(double turn) => Shift(tip, -Head * Math.Cos(angle + turn), -Head * Math.Sin(angle + turn));
        var colour = flow is (>= 0, >= 0, _) ? Palette.Observed : Palette.Grey;
        chart.Plot.Add.Plottable(new Stroke(points, colour, labelled ? 1.4f : 1, dashed: false));
        chart.Plot.Add.Plottable(new Patch([tip, Barb(0.4), Barb(-0.4)], colour));
        if (labelled)
        {
            var at =
                flow.From < 0 ? points[0]
                : flow.To < 0 ? Shift(tip, 0, -3)
                : points[points.Length / 2];
            Label(chart, flow.Name, at, alignment, 11);
        }
    }

    /// <summary>
    /// Births come in from the upper left and deaths go out below. A link that is not to the next column arches.
    /// </summary>
    private (Coordinates[] Points, Alignment Label) Route(int from, int to)
    {
        var (side, edge) = (boxWidth / 2, BoxHeight / 2);
        if (from < 0)
        {
            var corner = Shift(centres[to], -side, edge);
            return ([Shift(corner, -0.7 * Stub, 0.7 * Stub), corner], Alignment.LowerCenter);
        }

        if (to < 0)
        {
            return ([Shift(centres[from], 0, -edge), Shift(centres[from], 0, -edge - Stub)], Alignment.UpperCenter);
        }

        var apart = Math.Round((centres[to].X - centres[from].X) / pitch);
        var (start, end, arch) =
            apart == 1
                ? (Shift(centres[from], side, 0), Shift(centres[to], -side, 0), 0.0)
                : (
                    Shift(centres[from], 0, edge),
                    Shift(centres[to], 0, edge),
                    RowHeight / 4 - 24 / (1 + Math.Abs(apart))
                );
        var points = Enumerable
            .Range(0, 25)
            .Select(step => step / 24.0)
            .Select(share =>
                Shift(start, share * (end.X - start.X), share * (end.Y - start.Y + 4 * arch * (1 - share)))
            );
        return ([.. points], Alignment.LowerCenter);
    }

    private static Coordinates Shift(Coordinates point, double x, double y) => new(point.X + x, point.Y + y);

    private static void Label(Chart chart, string text, Coordinates at, Alignment alignment, float size)
    {
        var label = chart.Plot.Add.Text(text, at).LabelStyle;
        Chart.Style(label, text, size, bold: false);
        (label.Alignment, label.ForeColor) = (alignment, Palette.Observed);
    }
}
