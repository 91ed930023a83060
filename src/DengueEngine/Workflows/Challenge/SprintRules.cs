using DengueEngine.Exchange;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>An entrant's mean WIS over one season in one state, and that as a multiple of the baseline's.</summary>
internal sealed record SprintScore(string Entrant, string State, DateOnly Origin, double Wis, double Ratio);

/// <summary>
/// The Infodengue-Mosqlimate sprint of 2025: three seasons in Brazil's states, each forecast from week 25 and scored
/// from week 41 to week 40 of the next year, by the WIS of nine quantiles.
/// </summary>
internal static class SprintRules
{
    public const string TeamsFile = "brazil/preds_2nd_sprint.csv.gz";
    public const string Baseline = "team 144";
    public const int FirstHorizon = 16;
    public const int LastHorizon = 67;

    /// <summary>The sprint left Espírito Santo out.</summary>
    private const string UnscoredState = "ES";

    /// <summary>The entries that the organisers excluded.</summary>
    private static readonly string[] Withdrawn = ["131", "141"];

    public static IReadOnlyList<DateOnly> Origins { get; } = [new(2022, 6, 19), new(2023, 6, 18), new(2024, 6, 16)];

    /// <summary>The last week whose counts are finished in the catalogue's data.</summary>
    public static DateOnly LastWeek { get; } = new(2025, 4, 27);

    /// <summary>The weekly scores of the teams.</summary>
    public static IEnumerable<ScoredForecast> OfTeams(string path, Panel panel)
    {
        var options = new ScoreOptions { FirstHorizon = FirstHorizon, SkipOtherLocations = true };
        var notes = new ScoreNotes();
        var given = ForecastReader.Read([path], options, notes);
        return from one in new ForecastScorer(panel, options, notes).Score(given)
            where !Withdrawn.Contains(one.Model)
            select new ScoredForecast($"team {one.Model}", one.Location, one.Origin, one.Horizon, one.Score);
    }

    /// <summary>The weekly scores of our forecasts, on the sprint's quantile levels.</summary>
    public static IEnumerable<ScoredForecast> OfModels(IEnumerable<IssuedForecast> forecasts, Panel panel) =>
        from issued in forecasts
        from horizon in Enumerable.Range(FirstHorizon, LastHorizon - FirstHorizon + 1)
        let count = panel.CasesAt(panel.IndexOf(issued.Location), panel.Calendar.IndexOf(issued.Origin) + horizon)
        where !double.IsNaN(count)
        let score = new TaskScore(Mosqlimate.Levels, Mosqlimate.Quantiles(issued.Forecast, horizon), count, double.NaN)
        select new ScoredForecast(issued.Model, issued.Location, issued.Origin, horizon, score);

    /// <summary>Sums weekly scores up by entrant, state and season. They must include the baseline's.</summary>
    public static List<SprintScore> Seasons(IEnumerable<ScoredForecast> weeks)
    {
        var means = weeks
            .Where(week => week.Location != UnscoredState && week.Origin.AddDays(7 * week.Horizon) <= LastWeek)
            .GroupBy(week => (week.Model, week.Location, week.Origin))
            .ToDictionary(season => season.Key, season => season.Average(week => week.Score.Wis.Total));
        return
        [
            .. from mean in means
            let ratio = mean.Value / means[mean.Key with { Model = Baseline }]
            select new SprintScore(mean.Key.Model, mean.Key.Location, mean.Key.Origin, mean.Value, ratio),
        ];
    }

    /// <summary>The geometric mean of the ratios, by which entrants are ranked.</summary>
    public static double Ratio(IEnumerable<SprintScore> scores) =>
        Math.Exp(Sample.mean([.. scores.Select(score => Math.Log(score.Ratio))]));
}
