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

    /// <summary>The CRPS at each horizon, taken while the sample paths were still there; NaN without paths or a count.</summary>
    internal double[] Crps { get; }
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
    public IReadOnlyList<ScoredForecast> Scores => field ??= Score();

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

    private List<ScoredForecast> Score() =>
        [
            .. from issued in Forecasts
            from horizon in Enumerable.Range(1, issued.Forecast.Horizon)
            let observed = panel.CasesAt(
                panel.IndexOf(issued.Location),
                panel.Calendar.IndexOf(issued.Origin) + horizon
            )
            where !double.IsNaN(observed)
            let score = new TaskScore(issued.Forecast.Quantiles(horizon), observed, issued.Crps[horizon - 1])
            select new ScoredForecast(issued.Model, issued.Location, issued.Origin, horizon, score),
        ];
}
