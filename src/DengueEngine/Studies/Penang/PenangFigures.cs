using DengueEngine.Figures;

namespace DengueEngine.Studies.Penang;

internal static class PenangFigures
{
    private const string Cases = "Cases a week";

    public static Figure Data(Panel panel, double[] smoothed)
    {
        var x = Chart.X(panel.Calendar, 0, panel.Periods);
        var figure = new Figure(chartHeight: 240);
        figure
            .Add($"(a) Dengue in {panel.Locations[0]}", "", Cases)
            .Points(x, panel.Cases(0), Palette.Grey, "Reported cases", 3.5f)
            .Line(x, smoothed, Palette.Blue, "Centred moving average")
            .LimitY(0)
            .DateAxis();
        figure
            .Add("(b) Rainfall", "", "mm a week")
            .Bars(x, panel.Covariate(CovariateNames.Rainfall, 0), Palette.Sky, width: 7)
            .LimitY(0)
            .DateAxis();
        figure
            .Add("(c) Mean temperature", "Date", "°C")
            .Line(x, panel.Covariate(CovariateNames.Temperature, 0), Palette.Vermilion, width: 1.3f)
            .DateAxis();
        return figure;
    }

    public static Figure BitingRates(
        PeriodCalendar calendar,
        CaseCoupling.Coupling smoothed,
        CaseCoupling.Coupling raw
    ) =>
        new Figure(chartHeight: 270)
            .AddBitingRate("(a) From smoothed counts", calendar, smoothed)
            .AddBitingRate("(b) From raw counts", calendar, raw);

    /// <summary>
    /// The rounds with the leak, without it, and by the forecaster; first the training series, if one is given.
    /// </summary>
    public static Figure Rounds(Panel panel, Window window, IReadOnlyList<Method> methods, double[]? training = null)
    {
        var calendar = panel.Calendar;
        var figure = new Figure(chartHeight: 230);
        var letter = 'a';
        if (training is not null)
        {
            var x = Chart.X(calendar, 0, window.LastTarget);
            figure
                .Add($"({letter++}) Training weeks 1 to {window.FirstOrigin}", "", Cases)
                .Line(x[..window.FirstOrigin], training[..window.FirstOrigin], Palette.Blue, "Smoothed cases")
                .Shade(x[window.FirstOrigin], x[^1], Palette.Grey, "Forecast weeks")
                .LimitY(0)
                .DateAxis();
        }

        var first = Math.Max(0, window.FirstOrigin - 6);
        var shown = Chart.X(calendar, first, window.LastTarget - first);
        var actual = panel.Cases(0)[first..window.LastTarget];
        Method Find(string protocol, string model) =>
            methods.First(method => method.Protocol == protocol && method.Model == model);
        (string Remark, Method Method)[] charts =
        [
            ("As published, which sees past the origin", Find(Protocol.AsPublished, PenangRounds.Coupled)),
            ("The same method in real time", Find(Protocol.RealTime, PenangRounds.Plain)),
            ("In real time, with harmonics and shrinking", Find(Protocol.RealTime, PenangRounds.Coupled)),
        ];
        var top =
            1.08
            * Sample
                .present([
                    1,
                    .. actual,
                    .. charts.SelectMany(one => one.Method.Rounds).SelectMany(round => round.Predicted),
                ])
                .Max();
        foreach (var (remark, method) in charts)
        {
            var chart = figure.Add(
                $"({letter++}) {remark}: MMRE {method.Mmre:0.0}%",
                method == charts[^1].Method ? "Date" : "",
                Cases
            );
            var colour = Palette.Model(PenangRounds.Coupled);
            if (method.Protocol == Protocol.RealTime)
            {
                double[] Next(double level) =>
                    [.. method.Rounds.Select(round => round.Distribution!.Quantile(level)[0])];
                double[] weeks = [.. method.Rounds.Select(round => Chart.X(calendar.Start(round.Origin)))];
                chart.Band(weeks, Next(0.25), Next(0.75), colour, "50% interval, one week ahead");
            }

            chart
                .Line(shown, actual, Palette.Observed, width: 1)
                .Points(shown, actual, Palette.Observed, "Reported cases");
            foreach (var round in method.Rounds)
            {
                var x = Chart.X(calendar, round.Origin, window.Horizon);
                chart
                    .Line(x, round.Predicted, colour, "A round's forecast", 1.4f)
                    .Points(x[..1], round.Predicted[..1], colour, "Its first week", 4.5f);
            }

            chart.LimitY(0, top).DateAxis();
        }

        return figure;
    }
}
