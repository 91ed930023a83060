using DengueEngine.Figures;

namespace DengueEngine.Workflows;

/// <summary>A fit's covariate effects, beside the chains of the parameter that mixed most slowly.</summary>
internal static class FitFigure
{
    private const int TracePoints = 125;

    public static Figure Draw(ArealFit fit)
    {
        var columns = fit.Design.Columns;
        var figure = new Figure(
            columns: columns.Length > 0 ? 2 : 1,
            chartHeight: Math.Clamp(110 + 26 * columns.Length, 300, 1200),
            width: 1000
        );
        if (columns.Length > 0)
        {
            Effects(figure.Add("Effects, with 95% intervals", "Relative risk per SD", ""), fit);
        }

        var slowest = fit.Parameters.Index().MinBy(parameter => parameter.Item.EssBulk).Index;
        var trace = figure.Add("The slowest parameter's chains", "Draw", Ticks.Shorten(fit.Names[slowest]));
        var every = Math.Max(1, fit.Draws[0].Length / TracePoints);
        double[] shown = [.. Enumerable.Range(0, fit.Draws[0].Length / every).Select(index => 1.0 + index * every)];
        foreach (var (chain, draws) in fit.Draws.Take(8).Index())
        {
            trace.Line(
                shown,
                Array.ConvertAll(shown, draw => draws[(int)draw - 1][slowest]),
                Palette.Series(chain),
                $"Chain {chain + 1}",
                0.8f
            );
        }

        return figure;
    }

    private static void Effects(Chart chart, ArealFit fit)
    {
        var (columns, colour) = (fit.Design.Columns, Palette.Model(fit.Model.Name));
        chart.VerticalLine(1, Palette.Grey);
        foreach (var (index, column) in columns.Index())
        {
            var risk = fit.RelativeRisk(index, column.Spread);
            double height = columns.Length - 1 - index;
            chart
                .Line([risk.Lower, risk.Upper], [height, height], colour)
                .Points([risk.Median], [height], colour, size: 7);
        }

        chart.Categories([.. columns.Select(column => column.Term.Name).Reverse()], vertical: true);
    }
}
