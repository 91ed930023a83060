using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Exchange;

/// <summary>Reads anyone's forecasts: forecasts.csv, a hub's files, or Mosqlimate's.</summary>
internal static class ForecastReader
{
    /// <summary>How hubs name the whole population in a column such as age_group.</summary>
    private static readonly string[] Everyone = ["all", "total", "overall", "all ages", "0-130", "00+"];

    /// <summary>The files' forecasts, no more than one kind for each location and period.</summary>
    public static IReadOnlyList<GivenForecast> Read(IEnumerable<string> paths, ScoreOptions options, ScoreNotes notes)
    {
        List<GivenForecast> forecasts = [];
        HashSet<string> columns = new(StringComparer.OrdinalIgnoreCase);
        foreach (var path in paths)
        {
            using var file = DelimitedFile.Open(path);
            columns.UnionWith(file.Header);
            var rows = new ForecastRows(file, path, options, notes);
            if (HubRows.Fits(file))
            {
                HubRows.Read(rows);
            }
            else if (Mosqlimate.Fits(file))
            {
                Mosqlimate.Read(rows, options.FirstHorizon);
            }
            else
            {
                ReadOwn(rows);
            }

            forecasts.AddRange(rows.Forecasts);
        }

        // Files without a column of targets have one target, whatever it is called.
        if (options.Task.Keys.FirstOrDefault(name => name != HubRows.Target && !columns.Contains(name)) is { } unknown)
        {
            throw Spelling.Unknown("task column", unknown, columns);
        }

        return forecasts
            .SelectMany(forecast => forecast.Task.Keys)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .Aggregate(forecasts, (kept, column) => Narrow(kept, column, notes));
    }

    private static void ReadOwn(ForecastRows rows)
    {
        var file = rows.File;
        var (model, place, horizon) = (rows.Required("model"), rows.Required("location"), rows.Required("horizon"));
        var (target, level, value) = (rows.Required("target"), rows.Required("quantile"), rows.Required("value"));
        rows.Optional([.. file.Header]);
        while (rows.Read())
        {
            rows.Find(model, file[place], new Timing(null, rows.Horizon(horizon), file.Date(target)))
                .AddQuantile(file, file.Number(level), value);
        }
    }

    /// <summary>
    /// Keeps one value of a column that splits a location's period, as there is one count to score against. A column
    /// that only describes, such as a location's name, splits nothing.
    /// </summary>
    private static List<GivenForecast> Narrow(List<GivenForecast> forecasts, string column, ScoreNotes notes)
    {
        var having = forecasts.FindAll(forecast => forecast.Task.ContainsKey(column));
        List<string> values = [.. having.Select(forecast => forecast.Task[column]).Distinct()];
        var isTarget = column.Equals(HubRows.Target, StringComparison.OrdinalIgnoreCase);
        bool Splits() =>
            having
                .GroupBy(forecast => (forecast.Location, forecast.Timing), forecast => forecast.Task[column])
                .Any(same => same.Distinct().Skip(1).Any());
        if (values.Count < 2 || !(isTarget || Splits()))
        {
            return forecasts;
        }

        var whole = values.Find(value => Everyone.Contains(value, StringComparer.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"The forecasts differ in {column}: {Phrase.Names(values)}. "
                    + $"Choose one with {(isTarget ? "--target NAME" : $"--task {column}=VALUE")}."
            );
        var kept = forecasts.FindAll(forecast => forecast.Task.GetValueOrDefault(column, whole) == whole);
        notes.LeaveOut(
            $"forecast(s) whose {column} is not \"{whole}\"; --task {column}=VALUE chooses another",
            forecasts.Count - kept.Count
        );
        return kept;
    }
}
