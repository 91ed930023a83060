namespace DengueEngine.Experiments;

/// <summary>What a task gave: its forecasts, or its failure.</summary>
internal sealed record TaskOutcome(IReadOnlyList<IssuedForecast> Forecasts, TaskFailure? Failure = null);

/// <summary>One model at one origin, for one location or for all. This is the only place that cuts a history for a model.</summary>
internal sealed record ForecastTask(ForecastPlan Plan, Forecaster Model, int Origin, int? Location)
{
    public DateOnly OriginDate => Plan.Panel.Calendar.Start(Origin);

    /// <summary>The task's locations over all periods, for scoring.</summary>
    public Panel Whole => Location is { } one ? Plan.Panel.Select([one]) : Plan.Panel;

    public TaskOutcome Run(long seed)
    {
        var whole = Whole;
        var history = whole.Through(Origin);
        var future =
            Plan.ObservedCovariates ? Future.FromObserved(history, Plan.Horizon, whole)
            : Plan.Outlook is { } outlook ? Future.FromOutlook(history, Plan.Horizon, outlook)
            : Future.FromClimatology(history, Plan.Horizon);
        try
        {
            var forecasts = Model.Predict(
                history,
                future,
                new RandomStream(seed).Derive(Variant.original(Model).Name).Derive(Dates.iso(OriginDate))
            );
            return
                forecasts.Count == history.Locations.Count
                && forecasts.All(forecast => forecast?.Horizon == Plan.Horizon)
                ? new TaskOutcome([.. forecasts.Select((forecast, location) => Issue(whole, location, forecast))])
                : Fail(
                    $"The model must give one forecast of {Plan.Horizon} periods for each of {history.Locations.Count} locations."
                );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Fail(error.Message, error);
        }
    }

    public TaskOutcome Fail(string error, Exception? cause = null) =>
        new(
            [],
            new TaskFailure(
                Model.Name,
                OriginDate,
                Location is { } one ? Plan.Panel.Locations[one] : null,
                error,
                cause
            )
        );

    private IssuedForecast Issue(Panel whole, int location, Forecast forecast) =>
        new(
            Model.Name,
            whole.Locations[location],
            OriginDate,
            forecast.FirstPaths(Plan.KeptPaths),
            [
                .. Enumerable
                    .Range(1, forecast.Horizon)
                    .Select(horizon =>
                        Scores.Crps(forecast.Samples(horizon), whole.CasesAt(location, Origin + horizon))
                    ),
            ]
        );
}
