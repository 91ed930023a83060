using DengueEngine.Data;
using DengueEngine.Figures;
using NetTopologySuite.Geometries;

namespace DengueEngine.Studies.Colombo;

/// <summary>The figures of the data themselves.</summary>
internal static class ColomboDataFigures
{
    private const double KilometresPerDegree = 111.2;

    /// <summary>Figure 1: population density, where it is known, and the cases of one year.</summary>
    public static Figure Maps(DataSet data, int year)
    {
        var panel = data.Panel;
        var weeks = Enumerable.Range(0, panel.Periods).Where(week => panel.Calendar.Start(week).Year == year).ToArray();
        var figure = new Figure(columns: panel.HasPopulation ? 2 : 1, chartHeight: 520);
        if (panel.HasPopulation)
        {
            Add($"Population density, {year}", "People per km²", (place, shape) =>
                Sample.mean(InYear(panel.Population(place))) / Area(shape)
            );
        }

        Add($"Dengue cases, {year}", "Reported cases", (place, _) =>
            InYear(panel.Cases(place)) is { Length: > 0 } counts ? counts.Sum() : double.NaN
        );
        return figure;

        double[] InYear(double[] series) => Sample.present([.. weeks.Select(week => series[week])]);

        void Add(string title, string unit, Func<int, Geometry, double> value)
        {
            var places = panel
                .Locations.Index()
                .Where(place => data.Shapes.ContainsKey(place.Item))
                .Select(place =>
                    (
                        Name: place.Item,
                        Shape: data.Shapes[place.Item],
                        Value: value(place.Index, data.Shapes[place.Item])
                    )
                )
                .ToList();
            var most = Sample.present([.. places.Select(place => place.Value)]).DefaultIfEmpty().Max();
            figure.Add(title, "", "").Map(places, new ColourScale(unit, 0, most));
        }
    }

    /// <summary>Figure 2.</summary>
    public static Figure CasesAndRain(ColomboSeries series)
    {
        var dates = Chart.X(series.Calendar, 0, series.Panel.Periods);
        var figure = new Figure(chartHeight: 270);
        figure
            .Add($"(a) Dengue in {Ticks.Shorten(series.Location)}", "", "Cases a week")
            .Line(dates, series.Weeks.Cases, Palette.Observed, width: 1.2f)
            .LimitY(0)
            .LimitX(dates[0], dates[^1])
            .DateAxis();
        figure
            .Add("(b) Rain", "Date", "Rain (mm a week)")
            .Line(dates, series.Rain, Palette.Blue, width: 1.2f)
            .LimitY(0)
            .LimitX(dates[0], dates[^1])
            .DateAxis();
        return figure;
    }

    public static Figure Lags(Correlation.Test[] byLag, int lag)
    {
        var figure = new Figure(chartHeight: 300);
        figure
            .Add("Cases against earlier rain", "Lag of rain (weeks)", "Pearson's r")
            .Bars(
                [.. byLag.Select((_, weeks) => (double)weeks)],
                [.. byLag.Select(test => test.R)],
                Palette.Sky,
                "Correlation"
            )
            .Bars([lag], [byLag[lag].R], Palette.Vermilion, "The lag in use")
            .WholeX();
        return figure;
    }

    /// <summary>In km², from an outline in degrees.</summary>
    private static double Area(Geometry shape) =>
        shape.Area * KilometresPerDegree * KilometresPerDegree * Math.Cos(double.DegreesToRadians(shape.Centroid.Y));
}
