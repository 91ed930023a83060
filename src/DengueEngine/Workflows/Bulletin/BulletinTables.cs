using DengueEngine.Reports;

namespace DengueEngine.Workflows;

internal static class BulletinTables
{
    private static readonly double[] SeasonLevels = [0.05, 0.25, 0.5, 0.75, 0.95];

    /// <summary>alerts.csv, in the order of the data's locations.</summary>
    public static Table Alerts(ForecastRequest request, IEnumerable<LocationRisk> risks) =>
        new Table(
            "model",
            "location",
            "origin",
            "horizon",
            "target",
            "median",
            "channel_mean",
            "channel_years",
            "threshold",
            "probability",
            "alert_level"
        ).AddRange(
            risks
                .OrderBy(risk => risk.Location)
                .SelectMany(risk =>
                    risk.Channel.Select(
                        (level, step) =>
                            new object?[]
                            {
                                risk.Issued.Model,
                                risk.Name,
                                risk.Issued.Origin,
                                step + 1,
                                Target(request, step),
                                Math.Round(risk.Medians[step], 4),
                                Math.Round(level.Mean, 4),
                                level.YearsUsed,
                                Math.Round(level.Threshold, 4),
                                risk.Chances[step],
                                LocationRisk.LevelOf(risk.Chances[step]),
                            }
                    )
                )
        );

    /// <summary>Each location in the period of its highest chance.</summary>
    public static Table Ranking(ForecastRequest request, IEnumerable<LocationRisk> risks) =>
        new Table(
            "location",
            "alert",
            "chance_%",
            request.Calendar.Unit,
            "median",
            "low",
            "high",
            "threshold"
        ).AddRange(
            risks.Select(risk =>
                new object?[]
                {
                    risk.Name,
                    risk.Level,
                    Percent(risk.Chance),
                    Target(request, risk.Worst),
                    Math.Round(risk.Medians[risk.Worst]),
                    Math.Round(risk.Forecast.Quantile(0.05)[risk.Worst]),
                    Math.Round(risk.Forecast.Quantile(0.95)[risk.Worst]),
                    Math.Floor(risk.Channel[risk.Worst].Threshold),
                }
            )
        );

    /// <summary>Rounded down, so that no figure seems to reach an alert level that it does not.</summary>
    public static double Percent(double chance) => Math.Floor(100 * chance + 1e-9);

    /// <summary>season.csv: quantiles of the peak's period, the peak and the total, for the forecasts that have paths.</summary>
    public static Table Season(ForecastRequest request, int start, IEnumerable<LocationRisk> risks)
    {
        var table = new Table("location", "target", "q5", "q25", "q50", "q75", "q95");
        foreach (var risk in risks.Where(risk => risk.Forecast.PathCount > 0))
        {
            var targets = SeasonTargets.Of(
                request.History.Cases(risk.Location),
                start,
                request.SeasonLength,
                risk.Forecast
            );
            object?[] Counts(double[] values) =>
                [.. Sample.quantiles(SeasonLevels, values).Select(value => (object)Math.Round(value))];
            table.Add([
                risk.Name,
                $"peak {request.Calendar.Unit}",
                .. targets
                    .PeakPeriodQuantiles(SeasonLevels)
                    .Select(period => (object)request.Calendar.Start(start + period)),
            ]);
            table.Add([risk.Name, "peak", .. Counts(targets.Peaks)]);
            table.Add([risk.Name, "total", .. Counts(targets.Totals)]);
        }

        return table;
    }

    /// <summary>The model's scores by how far ahead it looked, a month to a row.</summary>
    public static Table Skill(RecentSkill recent, string model, PeriodCalendar calendar)
    {
        var width = calendar.FromWeeks(4);
        string Span(int first) =>
            Math.Min(first + width - 1, recent.Horizon) is var last && last > first ? $"{first} to {last}" : $"{first}";
        return new Table(
            $"{calendar.Unit}s_ahead",
            "forecasts",
            "mean_error",
            "relative_wis",
            "cover50",
            "cover90"
        ).AddRange(
            recent
                .Board.By(model, scored => (scored.Horizon - 1) / width * width + 1)
                .OrderBy(group => group.Key)
                .Select(group =>
                    new object?[]
                    {
                        Span(group.Key),
                        group.Standing.Summary.Tasks,
                        Math.Round(group.Standing.Summary.Mae, 1),
                        Math.Round(group.Standing.RelativeWis, 2),
                        Math.Round(group.Standing.Summary.Coverage(0.5), 2),
                        Math.Round(group.Standing.Summary.Coverage(0.9), 2),
                    }
                )
        );
    }

    private static DateOnly Target(ForecastRequest request, int step) =>
        request.Calendar.Start(request.Origin + step + 1);
}
