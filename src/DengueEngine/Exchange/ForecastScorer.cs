using DengueEngine.Data.Text;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>Scores other people's forecasts against a panel, all on the same quantile levels.</summary>
internal sealed class ForecastScorer(Panel panel, ScoreOptions options, ScoreNotes notes)
{
    private readonly NameIndex locations = new(panel.Locations);

    private PeriodCalendar Calendar => panel.Calendar;

    public IReadOnlyList<ScoredForecast> Score(IEnumerable<GivenForecast> forecasts)
    {
        var placed = Place(forecasts);
        var counted = placed.FindAll(task => !double.IsNaN(Observed(task)));
        notes.LeaveOut("forecast(s) whose target has no count", placed.Count - counted.Count);
        var levels = ScoredLevels.Choose([.. counted.Select(task => task.Forecast)], options.Levels, notes);
        List<ScoredForecast> scores = [];
        foreach (var task in counted)
        {
            var (forecast, observed) = (task.Forecast, Observed(task));
            if (forecast.Quantiles(levels) is not { } quantiles)
            {
                notes.LeaveOut($"forecast(s) of {forecast.Model} that lack one of the levels");
                continue;
            }

            var score = new TaskScore(levels, quantiles, observed, Scores.Crps([.. forecast.Samples], observed));
            var origin = Calendar.Start(task.Period - task.Horizon);
            scores.Add(new ScoredForecast(forecast.Model, panel.Locations[task.Location], origin, task.Horizon, score));
        }

        Require.that(
            scores.Count > 0,
            $"There is no forecast with a count to score it against. {string.Join(' ', notes.All)}".TrimEnd()
        );
        return scores;
    }

    private double Observed(Placed task) => panel.CasesAt(task.Location, task.Period);

    private List<Placed> Place(IEnumerable<GivenForecast> forecasts)
    {
        OrderedDictionary<(string Model, int Location, int Period, int Horizon), Placed> tasks = [];
        foreach (var forecast in forecasts)
        {
            if (LocationOf(forecast) is not (>= 0 and var location))
            {
                notes.LeaveOut("forecast(s) of other locations");
                continue;
            }

            var (period, horizon) = PeriodOf(forecast);
            var key = (forecast.Model, location, period, horizon);
            if (!tasks.TryAdd(key, new Placed(forecast, location, period, horizon)))
            {
                tasks[key].Forecast.Absorb(forecast);
            }
        }

        return [.. tasks.Values];
    }

    private int LocationOf(GivenForecast forecast) =>
        forecast.Location is not { } name
            ? panel.Locations.Count == 1
                ? 0
                : throw forecast.Fault("there is no location, and the data have several. Name it with --locations.")
            : locations.Find(name) is var found && (found >= 0 || options.SkipOtherLocations)
                ? found
                : throw forecast.Fault(
                    $"the data have no location \"{name}\".{Spelling.Suggest(name, panel.Locations)} "
                        + "To score some locations alone, name them with --locations."
                );

    private (int Period, int Horizon) PeriodOf(GivenForecast forecast)
    {
        var (origin, horizon, target) = forecast.Timing;
        if (target is not { } day)
        {
            return (PeriodOfOrigin(forecast, origin!.Value) + horizon!.Value, horizon.Value);
        }

        var period = Calendar.IndexOf(Plausible(forecast, day));
        return day == Calendar.Start(period) || day == Calendar.End(period)
            ? (period, horizon ?? period - Calendar.IndexOf(Plausible(forecast, origin!.Value)))
            : throw forecast.Fault(
                $"{Dates.iso(day)} is neither the first nor the last day of one of the data's {Calendar.Unit}s."
            );
    }

    private int PeriodOfOrigin(GivenForecast forecast, DateOnly origin)
    {
        if (forecast.TimeUnit is { } unit && unit != Calendar.Unit)
        {
            throw forecast.Fault($"the hub's horizons are in {unit}s, and the counts are by the {Calendar.Unit}.");
        }

        var period = Calendar.IndexOf(Plausible(forecast, origin));
        if (origin != Calendar.End(period))
        {
            notes.Say(
                $"Some origins are not the last day of a {Calendar.Unit}, and their files name no target_end_date. "
                    + $"Horizon 1 was taken as the {Calendar.Unit} after the one that holds the origin."
            );
        }

        return period;
    }

    private static DateOnly Plausible(GivenForecast forecast, DateOnly day) =>
        day.Year is >= 1800 and <= 2400 ? day : throw forecast.Fault($"{Dates.iso(day)} is not a likely date.");

    private sealed record Placed(GivenForecast Forecast, int Location, int Period, int Horizon);
}
