using DengueEngine.Data.Files;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>The Mosqlimate platform's layout: a row for each week, with nine quantiles across.</summary>
internal static class Mosqlimate
{
    public const string FileName = "mosqlimate.csv";

    private static readonly (string Name, double Level)[] Columns =
    [
        ("lower_95", 0.025),
        ("lower_90", 0.05),
        ("lower_80", 0.1),
        ("lower_50", 0.25),
        ("pred", 0.5),
        ("upper_50", 0.75),
        ("upper_80", 0.9),
        ("upper_90", 0.95),
        ("upper_95", 0.975),
    ];

    public static double[] Levels { get; } = [.. Columns.Select(column => column.Level)];

    /// <summary>One of our forecasts at <see cref="Levels"/>.</summary>
    public static double[] Quantiles(Forecast forecast, int horizon)
    {
        var all = forecast.Quantiles(horizon);
        return Array.ConvertAll(Levels, level => all[QuantileLevels.indexOf(level)]);
    }

    public static bool Fits(DelimitedFile file) => file.Find("pred") >= 0 && file.Find("date") >= 0;

    /// <summary>Without an origin column, horizons count from the first date of a model, place and round.</summary>
    public static void Read(ForecastRows rows, int firstHorizon)
    {
        var file = rows.File;
        var (date, origin) = (rows.Required("date"), rows.Optional("origin"));
        var model = rows.Optional("model_id", "model");
        int[] Present(params string[] names) => [.. names.Select(name => rows.Optional(name)).Where(at => at >= 0)];
        var places = Present("location", "adm_2", "geocode", "adm_1", "state", "uf");
        var bounds = Columns.Select(bound => (At: rows.Optional(bound.Name), bound.Level)).ToList();
        while (rows.Read())
        {
            var place = places.Select(column => file[column]).FirstOrDefault(name => name is not ("" or "NA"));
            var forecast = rows.Find(
                model,
                place,
                new Timing(origin >= 0 ? file.Date(origin) : null, null, file.Date(date))
            );
            foreach (var (column, level) in bounds.Where(bound => bound.At >= 0))
            {
                if (level == 0.5 || !double.IsNaN(file.Number(column)))
                {
                    forecast.AddQuantile(file, level, column);
                }
            }
        }

        if (origin < 0)
        {
            NumberWeeks(rows.Forecasts, firstHorizon);
        }
    }

    public static void Write(ResultFolder folder, PeriodCalendar calendar, IEnumerable<IssuedForecast> forecasts) =>
        folder.WriteText(FileName, writer =>
        {
            Table.WriteRow(
                writer,
                ["date", .. Columns.Select(column => column.Name), "location", "model_id", "origin"]
            );
            foreach (var issued in forecasts)
            {
                for (var horizon = 1; horizon <= issued.Forecast.Horizon; horizon++)
                {
                    var week = calendar.Start(calendar.IndexOf(issued.Origin) + horizon);
                    var counts = Quantiles(issued.Forecast, horizon).Select(ForecastsFile.Count);
                    Table.WriteRow(writer, [week, .. counts, issued.Location, issued.Model, issued.Origin]);
                }
            }
        });

    private static void NumberWeeks(IEnumerable<GivenForecast> weeks, int firstHorizon)
    {
        string[] roundColumns = ["valid_test", "predict_date", "prediction_id"];
        string Round(GivenForecast week) => string.Join('\n', roundColumns.Select(week.Task.GetValueOrDefault));
        foreach (var forecast in weeks.GroupBy(week => (week.Model, week.Location, Round(week))))
        {
            var origin = forecast.Min(week => week.Timing.Target!.Value).AddDays(-7 * firstHorizon);
            foreach (var week in forecast)
            {
                week.Timing = week.Timing with { Origin = origin };
            }
        }
    }
}
