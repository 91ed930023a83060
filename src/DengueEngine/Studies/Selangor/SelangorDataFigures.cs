using DengueEngine.Figures;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace DengueEngine.Studies.Selangor;

/// <summary>Figures 2 to 6: the data, and what is fitted to the training weeks.</summary>
internal static class SelangorDataFigures
{
    public const string CasesLabel = "Cases a week";

    private const string Temperature = "Mean temperature (°C)";
    private const string Humidity = "Relative humidity (%)";

    public static Figure Cases(Panel panel, double[] smoothed, TestWindow window)
    {
        var x = Chart.X(panel.Calendar, 0, panel.Periods);
        var figure = new Figure();
        figure
            .Add($"Dengue in {Ticks.Shorten(panel.Locations[0])}", "Date", CasesLabel)
            .Shade(x[window.First - 1], x[^1], Palette.Grey, $"Forecast {window.Whole}")
            .Points(x, panel.Cases(0), Palette.Observed, "Reported cases", 3.5f)
            .Line(x, smoothed, Palette.Blue, "Centred moving average")
            .LimitY(0)
            .DateAxis();
        return figure;
    }

    public static Figure Weather(Panel panel)
    {
        var x = Chart.X(panel.Calendar, 0, panel.Periods);
        var figure = new Figure(columns: 2, chartHeight: 265, width: 1000);
        var letter = 'a';
        foreach (
            var (covariate, label, colour) in ClimateForecaster.Covariates.Zip(
                [Temperature, Humidity, "Rainfall (mm a week)"],
                [Palette.Vermilion, Palette.Green, Palette.Blue]
            )
        )
        {
            var values = panel.Covariate(covariate, 0);
            var name = label[..label.IndexOf(" (", StringComparison.Ordinal)];
            figure.Add($"({letter++}) {name}", "Date", label).Line(x, values, colour, width: 1.1f).DateAxis();
            var histogram = new Histogram(Sample.present(values), 20);
            var bins = Enumerable.Range(0, histogram.BucketCount).Select(bin => histogram[bin]).ToList();
            figure
                .Add($"({letter++}) Its distribution", label, "Weeks")
                .Bars(
                    [.. bins.Select(bin => bin.LowerBound + bin.Width / 2)],
                    [.. bins.Select(bin => bin.Count)],
                    colour,
                    width: 0.92 * bins[0].Width
                )
                .LimitY(0);
        }

        return figure;
    }

    /// <summary>
    /// Each regime's fitted surface over the weather that it was fitted to, with its weeks in the colours of their own
    /// rates.
    /// </summary>
    public static Figure Surfaces(ClimateRegression.Model model, ClimateRegression.Weather weather, double[] rates)
    {
        var figure = new Figure(
            columns: model.Regimes.Length,
            chartHeight: 400,
            width: model.Regimes.Length > 1 ? 1000 : 640
        );
        var (centre, reach) = (Sample.mean(rates), 2 * Sample.standardDeviation(rates));
        var scale = new ColourScale(LuCharts.RateLabel, centre - reach, centre + reach, diverging: true);
        foreach (var (index, regime) in model.Regimes.Index())
        {
            var weeks = Enumerable
                .Range(0, rates.Length)
                .Where(t => ClimateRegression.holds(model.DryThreshold, regime, weather.Rainfall[t]))
                .ToList();
            var (x, y) = (
                Grid(weeks.Select(t => weather.Temperature[t])),
                Grid(weeks.Select(t => weather.Humidity[t]))
            );
            var title = regime.IsPooled
                ? $"All {weeks.Count} training weeks"
                : $"({(char)('a' + index)}) The {weeks.Count} {SelangorTables.RegimeName(regime)} weeks";
            var chart = figure
                .Add(title, Temperature, Humidity)
                .Surface(
                    x,
                    y,
                    [
                        .. y.Select(humidity =>
                            x.Select(temperature => ClimateRegression.surface(model, index, temperature, humidity))
                                .ToArray()
                        ),
                    ],
                    scale
                )
                .Points(
                    [.. weeks.Select(t => weather.Temperature[t])],
                    [.. weeks.Select(t => weather.Humidity[t])],
                    Palette.Observed,
                    size: 8.5f
                );
            weeks.ForEach(t =>
                chart.Points([weather.Temperature[t]], [weather.Humidity[t]], scale.Of(rates[t]), size: 7)
            );
        }

        return figure;
    }

    public static Figure Decomposition(PeriodCalendar calendar, ClimateApproach.Stages stages)
    {
        var residuals = stages.Model.Fit.Residuals;
        var x = Chart.X(calendar, 0, residuals.Length);
        var components = Wavelet.components(stages.Parts);
        var figure = new Figure(columns: 2, chartHeight: 220, width: 1000);
        var letter = 'a';
        var reach = 1.05 * residuals.Max(Math.Abs);
        Chart Add(string title) =>
            figure.Add($"({letter++}) {title}", "", "Bites a week").LimitY(-reach, reach).DateAxis();

        Add("Residuals of the regression").Line(x, residuals, Palette.Grey, "Residuals", 1.2f);
        foreach (var (level, series) in components.Index())
        {
            Add(
                    level < components.Length - 1
                        ? $"Detail {level + 1}: cycles of {2 << level} to {4 << level} weeks"
                        : "Approximation: what is slower"
                )
                .Line(x, series, Palette.Blue, "Wavelet component", 1.2f);
        }

        Add("Denoised residuals")
            .Line(x, residuals, Palette.Grey, width: 0.8f)
            .Line(x, stages.Denoised, Palette.Vermilion, "Denoised residuals", 1.4f);
        return figure;
    }

    private static double[] Grid(IEnumerable<double> values)
    {
        var (least, most) = (values.Min(), values.Max());
        var margin = Math.Max(0.03 * (most - least), 0.01);
        return Generate.LinearSpaced(28, least - margin, most + margin);
    }
}
