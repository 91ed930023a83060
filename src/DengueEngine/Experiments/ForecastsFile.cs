namespace DengueEngine.Experiments;

/// <summary>forecasts.csv: a row for each model, location, origin, horizon and quantile level.</summary>
internal static class ForecastsFile
{
    public const string FileName = "forecasts.csv";

    /// <summary>The same layout, with horizon 0 for the latest period and −1 for the one before.</summary>
    public const string NowcastsName = "nowcasts.csv";

    public static void Write(
        TextWriter writer,
        PeriodCalendar calendar,
        IEnumerable<IssuedForecast> forecasts,
        bool observedCovariates = false
    )
    {
        writer.Write(
            $"model,location,origin,horizon,target,quantile,value{(observedCovariates ? ",future_covariates" : "")}\n"
        );
        var end = observedCovariates ? ",observed\n" : "\n";
        var levels = Forecast.Levels.Select(level => $"{Cell.Text(level)},").ToArray();
        foreach (var issued in forecasts)
        {
            for (var step = 0; step < issued.Forecast.Horizon; step++)
            {
                var horizon = issued.FirstHorizon + step;
                var target = calendar.Start(calendar.IndexOf(issued.Origin) + horizon);
                var start =
                    $"{Cell.Csv(issued.Model)},{Cell.Csv(issued.Location)},{Cell.Text(issued.Origin)},"
                    + $"{Cell.Text(horizon)},{Cell.Text(target)},";
                foreach (var (level, value) in levels.Zip(issued.Forecast.Quantiles(step + 1)))
                {
                    writer.Write(start);
                    writer.Write(level);
                    writer.Write(Count(value));
                    writer.Write(end);
                }
            }
        }
    }

    /// <summary>A forecast count, to a ten-thousandth of a case.</summary>
    public static string Count(double value) =>
        Math.Round(value, 4).ToString(System.Globalization.CultureInfo.InvariantCulture);
}
