namespace DengueEngine.Experiments;

/// <summary>What a task gave: its forecasts, or its failure.</summary>
internal sealed record TaskOutcome(IReadOnlyList<IssuedForecast> Forecasts, TaskFailure? Failure = null);

/// <summary>One model at one origin, for one location or for all. Only this cuts a history for a model.</summary>
internal sealed record ForecastTask(ForecastPlan Plan, Forecaster Model, int Origin, int? Location)
{
    public DateOnly OriginDate => Plan.Panel.Calendar.Start(Origin);

    /// <summary>The task's locations over all periods, for scoring.</summary>
    public Panel Whole => Own(Plan.Panel);

    /// <summary>A hash of what the task takes from its origin's nowcast; null without one.</summary>
    public string? NowcastKey =>
        Nowcast is { } nowcast
            ? History.Fingerprint()
                + nowcast.Fingerprint(
                    Location is { } one ? [one] : [.. Enumerable.Range(0, Plan.Panel.Locations.Count)]
                )
            : null;

    private Nowcast? Nowcast => Plan.Nowcasts.GetValueOrDefault(Origin)?.Nowcast;

    private Panel History => Own(Nowcast?.Completed ?? Plan.Panel.Through(Origin));

    public TaskOutcome Run(long seed)
    {
        var (whole, history) = (Whole, History);
        var future =
            Plan.ObservedCovariates ? Future.FromObserved(history, Plan.Horizon, whole)
            : Plan.Outlook is { } outlook ? Future.FromOutlook(history, Plan.Horizon, outlook)
            : Future.FromClimatology(history, Plan.Horizon);
        try
        {
            var random = new RandomStream(seed).Derive(Variant.original(Model).Name).Derive(Dates.iso(OriginDate));
            var forecasts = Lead.fromLastCount(Model, history, future, (known, ahead) =>
                Model.Predict(known, ahead, random)
            );
            return
                forecasts.Count == history.Locations.Count
                && forecasts.All(forecast => forecast?.Horizon == Plan.Horizon)
                ? new TaskOutcome([.. forecasts.Select((forecast, location) => Issue(whole, location, forecast))])
                : Fail(
                    $"The model must give one forecast of {Plan.Horizon} periods for each of "
                        + $"{history.Locations.Count} locations."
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

    private Panel Own(Panel panel) => Location is { } one ? panel.Select([one]) : panel;

    private IssuedForecast Issue(Panel whole, int location, Forecast given)
    {
        var forecast = Nowcast?.Carry(Location ?? location, given) ?? given;
        var crps = IssuedForecast.CrpsOf(forecast, step => whole.CasesAt(location, Origin + step));
        return new(Model.Name, whole.Locations[location], OriginDate, forecast.FirstPaths(Plan.KeptPaths), crps);
    }
}
