using Deedle;
using DengueEngine.Experiments;

namespace DengueEngine;

/// <summary>Panels and scores as Deedle data frames, for joining, grouping and resampling.</summary>
public static class Frames
{
    /// <summary>The tidy panel: time_period, location, disease_cases, then population and the covariates.</summary>
    public static Frame<int, string> ToFrame(this Panel panel)
    {
        var places = Enumerable.Range(0, panel.Locations.Count).ToList();
        var frame = Start(
                "time_period",
                places.SelectMany(_ => Enumerable.Range(0, panel.Periods).Select(panel.Calendar.Start))
            )
            .With("location", panel.Locations.SelectMany(name => Enumerable.Repeat(name, panel.Periods)))
            .With("disease_cases", places.SelectMany(panel.Cases));
        return panel.Covariates.Aggregate(
            panel.HasPopulation ? frame.With("population", places.SelectMany(panel.Population)) : frame,
            (sofar, name) => sofar.With(name, places.SelectMany(location => panel.Covariate(name, location)))
        );
    }

    /// <summary>A row for each scored forecast: model, location, origin, horizon, observed, median, wis, log_wis, crps and bias.</summary>
    public static Frame<int, string> ToFrame(this IReadOnlyList<ScoredForecast> scores) =>
        Start("model", scores.Select(scored => scored.Model))
            .With("location", scores.Select(scored => scored.Location))
            .With("origin", scores.Select(scored => scored.Origin))
            .With("horizon", scores.Select(scored => scored.Horizon))
            .With("observed", scores.Select(scored => scored.Score.Observed))
            .With("median", scores.Select(scored => scored.Score.Median))
            .With("wis", scores.Select(scored => scored.Score.Wis.Total))
            .With("log_wis", scores.Select(scored => scored.Score.LogWis.Total))
            .With("crps", scores.Select(scored => scored.Score.Crps))
            .With("bias", scores.Select(scored => scored.Score.Bias));

    private static Frame<int, string> Start<T>(string column, IEnumerable<T> values) =>
        Frame.CreateEmpty<int, string>().With(column, values);

    private static Frame<int, string> With<T>(this Frame<int, string> frame, string column, IEnumerable<T> values)
    {
        frame.AddColumn(column, values.ToOrdinalSeries());
        return frame;
    }
}
