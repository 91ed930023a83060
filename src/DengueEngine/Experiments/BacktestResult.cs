namespace DengueEngine.Experiments;

/// <summary>A model's forecast for one location from one origin.</summary>
public sealed class IssuedForecast
{
    internal IssuedForecast(string model, string location, DateOnly origin, Forecast forecast, double[] crps)
    {
        Model = model;
        Location = location;
        Origin = origin;
        Forecast = forecast;
        Crps = crps;
    }

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>The location's name.</summary>
    public string Location { get; }

    /// <summary>The first day of the last period that the model saw.</summary>
    public DateOnly Origin { get; }

    /// <summary>The predictive distribution.</summary>
    public Forecast Forecast { get; }

    /// <summary>The CRPS at each step, taken while the sample paths were there; NaN without paths or a count.</summary>
    internal double[] Crps { get; }

    /// <summary>The horizon of the forecast's first step. A nowcast's steps end at horizon 0.</summary>
    internal int FirstHorizon { get; init; } = 1;

    /// <summary>The CRPS at each step from 1 on, against that step's count.</summary>
    internal static double[] CrpsOf(Forecast forecast, Func<int, double> observed) =>
        [.. Enumerable.Range(1, forecast.Horizon).Select(step => Scores.Crps(forecast.Samples(step), observed(step)))];

    /// <summary>The scores of the steps whose target has a count in the panel.</summary>
    internal IEnumerable<ScoredForecast> Score(Panel panel) =>
        from step in Enumerable.Range(0, Forecast.Horizon)
        let horizon = FirstHorizon + step
        let observed = panel.CasesAt(panel.IndexOf(Location), panel.Calendar.IndexOf(Origin) + horizon)
        where !double.IsNaN(observed)
        let score = new TaskScore(Forecast.Quantiles(step + 1), observed, Crps[step])
        select new ScoredForecast(Model, Location, Origin, horizon, score);
}

/// <summary>The scores of one model for one location, origin and horizon.</summary>
public sealed class ScoredForecast
{
    internal ScoredForecast(string model, string location, DateOnly origin, int horizon, TaskScore score)
    {
        Model = model;
        Location = location;
        Origin = origin;
        Horizon = horizon;
        Score = score;
    }

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>The location's name.</summary>
    public string Location { get; }

    /// <summary>The first day of the last period that the model saw.</summary>
    public DateOnly Origin { get; }

    /// <summary>The number of periods from the origin to the target.</summary>
    public int Horizon { get; }

    /// <summary>The scores.</summary>
    public TaskScore Score { get; }

    /// <summary>What was forecast, whichever model did it.</summary>
    internal (string Location, DateOnly Origin, int Horizon) Task => (Location, Origin, Horizon);

    internal static Table<ScoredForecast> Tabulate(IEnumerable<ScoredForecast> scores) =>
        Table
            .Of(scores)
            .With("model", scored => scored.Model)
            .With("location", scored => scored.Location)
            .With("origin", scored => scored.Origin)
            .With("horizon", scored => scored.Horizon)
            .With("observed", scored => scored.Score.Observed)
            .With("median", scored => scored.Score.Median)
            .With("wis", scored => scored.Score.Wis.Total)
            .With("log_wis", scored => scored.Score.LogWis.Total)
            .With("crps", scored => scored.Score.Crps)
            .With("bias", scored => scored.Score.Bias);
}

/// <summary>The forecasts of a backtest, their scores and the tasks that failed.</summary>
public sealed class BacktestResult
{
    private readonly Panel panel;

    internal BacktestResult(
        ForecastPlan plan,
        IReadOnlyList<IssuedForecast> forecasts,
        IReadOnlyList<TaskFailure> failures
    )
    {
        (Plan, panel) = (plan, plan.Panel);
        Forecasts = forecasts;
        Failures = failures;
    }

    /// <summary>The forecasts, by model, origin and location.</summary>
    public IReadOnlyList<IssuedForecast> Forecasts { get; }

    /// <summary>The tasks that gave no forecast.</summary>
    public IReadOnlyList<TaskFailure> Failures { get; }

    /// <summary>The scores of every forecast whose target has a count.</summary>
    public IReadOnlyList<ScoredForecast> Scores => field ??= [.. Forecasts.SelectMany(issued => issued.Score(panel))];

    /// <summary>
    /// With a history of revisions, the scores of each origin's last four weeks or two months, at horizons up to 0:
    /// as the model "nowcast" estimated them, and as "reported" at the time.
    /// </summary>
    public IReadOnlyList<ScoredForecast> NowcastScores =>
        field ??= [.. Nowcasts.SelectMany(issued => issued.Score(panel))];

    /// <summary>Each origin's nowcast, if there were any.</summary>
    internal IReadOnlyList<IssuedNowcast> Nowcasts =>
        [.. Plan.Nowcasts.OrderBy(one => one.Key).Select(one => one.Value)];

    /// <summary>One model's mean scores.</summary>
    /// <exception cref="InputException">The backtest had no model of this name.</exception>
    public ScoreSummary Summary(string model)
    {
        List<string> known = [.. Forecasts.Select(one => one.Model).Union(Failures.Select(one => one.Model))];
        return known.Contains(model)
            ? new(Scores.Where(scored => scored.Model == model).Select(scored => scored.Score))
            : throw Spelling.Unknown("model", model, known);
    }

    internal ForecastPlan Plan { get; }
}
