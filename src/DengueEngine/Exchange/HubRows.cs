using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Exchange;

/// <summary>Reads a model's output in the hubverse's layout, whose task columns are each hub's own choice.</summary>
internal static class HubRows
{
    public const string Target = "target";

    public static bool Fits(DelimitedFile file) => file.Find("output_type") >= 0;

    public static void Read(ForecastRows rows)
    {
        var file = rows.File;
        var (model, place, named) = (rows.Optional("model_id"), rows.Optional("location"), file.Find(Target));
        var (type, id) = (rows.Required("output_type"), rows.Required("output_type_id"));
        var value = rows.Required("value");
        var timing = TimingOf(rows);
        var units = new Lazy<ILookup<string, string>>(() => HubConfig.TimeUnits(rows.Path));
        HashSet<(GivenForecast, string)> drawn = [];
        while (rows.Read())
        {
            if (file[type] is not ("quantile" or "sample"))
            {
                rows.Notes.LeaveOut($"row(s) of output type \"{file[type]}\"");
                continue;
            }

            if (timing() is not { } when)
            {
                rows.Notes.LeaveOut("row(s) that are for no single period, such as a season's peak");
                continue;
            }

            var unit = when.Target is null ? units.Value[named >= 0 ? file[named] : ""].FirstOrDefault() : null;
            var forecast = rows.Find(model, place >= 0 ? file[place] : null, when, unit);
            if (file[type] == "quantile")
            {
                forecast.AddQuantile(file, file.Number(id), value);
            }
            else if (drawn.Add((forecast, file[id])))
            {
                forecast.AddSample(file, value);
            }
            else
            {
                throw file.Fault($"this model has given sample \"{file[id]}\" of this task already.");
            }
        }
    }

    /// <summary>Reads the current row's timing; null when it has too little to name a period.</summary>
    private static Func<Timing?> TimingOf(ForecastRows rows)
    {
        var (file, round) = (rows.File, ForecastFiles.RoundOf(rows.Path));
        var origin = rows.Optional("reference_date", "origin_date", "forecast_date", "nowcast_date");
        var (horizon, target) = (rows.Optional("horizon"), rows.Optional("target_end_date", "target_date"));
        Require.that(
            new[] { origin >= 0 || round is not null, horizon >= 0, target >= 0 }.Count(known => known) >= 2,
            $"{file.Name} needs two of reference_date (or origin_date), horizon and target_end_date."
        );
        bool Has(int column) => column >= 0 && !Vocabulary.IsMissing(file[column]);
        DateOnly? Origin() => Has(origin) ? file.Date(origin) : round;
        return () =>
            (Has(horizon), Has(target)) switch
            {
                (true, true) => new Timing(null, rows.Horizon(horizon), file.Date(target)),
                (true, false) when Origin() is { } day => new Timing(day, rows.Horizon(horizon), null),
                (false, true) when Origin() is { } day => new Timing(day, null, file.Date(target)),
                _ => null,
            };
    }
}
