namespace DengueEngine.Experiments;

/// <summary>One origin's nowcast as a run keeps it: as forecasts of horizons up to 0, without sample paths.</summary>
internal sealed class IssuedNowcast
{
    public const string Model = "nowcast";

    /// <summary>The name under which the counts as they stood are scored, for comparison.</summary>
    public const string Baseline = "reported";

    /// <summary><paramref name="latest"/> has the same periods and locations, and the counts that score it.</summary>
    public IssuedNowcast(Nowcast nowcast, Panel latest)
    {
        Nowcast = nowcast.WithoutPaths();
        var reported = nowcast.Reported;
        Forecasts =
        [
            .. from location in Enumerable.Range(0, reported.Locations.Count)
            let counts = nowcast.Counts(location)
            where counts is not null
            let before = reported.Periods - 1 - counts.Horizon
            let crps = IssuedForecast.CrpsOf(counts, step => latest.CasesAt(location, before + step))
            select new IssuedForecast(Model, reported.Locations[location], reported.Last, counts.FirstPaths(0), crps)
            {
                FirstHorizon = 1 - counts.Horizon,
            },
        ];
    }

    public Nowcast Nowcast { get; }

    public IReadOnlyList<IssuedForecast> Forecasts { get; }

    /// <summary>The nowcast at the end of a history. Every command draws the same one from the same seed.</summary>
    public static Nowcast Estimate(Panel history, Vintages? vintages, RunContext run, int threads) =>
        Nowcast.Estimate(history, vintages, run.Random(Model).Derive(Dates.iso(history.Last)), threads);

    /// <summary>The scores of the periods that every nowcast covers, and of their reports beside them.</summary>
    public IEnumerable<ScoredForecast> Score(Panel latest)
    {
        var reported = Nowcast.Reported;
        var scores = Forecasts
            .SelectMany(issued => issued.Score(latest))
            .Where(scored => -scored.Horizon < Nowcast.LeastPeriods(reported.Calendar))
            .ToList();
        var plain =
            from scored in scores
            let count = reported.CasesAt(reported.IndexOf(scored.Location), reported.Periods - 1 + scored.Horizon)
            where !double.IsNaN(count)
            let observed = scored.Score.Observed
            let score = new TaskScore([.. Forecast.Levels.Select(_ => count)], observed, Math.Abs(count - observed))
            select new ScoredForecast(Baseline, scored.Location, scored.Origin, scored.Horizon, score);
        return scores.Concat(plain);
    }
}
