namespace DengueEngine.Experiments;

/// <summary>Which forecasts a backtest makes. Every setting has a default.</summary>
public sealed record BacktestOptions
{
    /// <summary>
    /// Origins start with the first period on or after this date. By default they cover the last third of the data,
    /// up to three years.
    /// </summary>
    public DateOnly? FirstOrigin { get; init; }

    /// <summary>No origin is later than this date. By default, the last that leaves a whole horizon to score.</summary>
    public DateOnly? LastOrigin { get; init; }

    /// <summary>The number of periods from one origin to the next. By default 4 weeks or 1 month.</summary>
    public int? Every { get; init; }

    /// <summary>The number of periods to forecast. By default 12 weeks or 3 months.</summary>
    public int? Horizon { get; init; }

    /// <summary>The seed from which every task takes its random stream.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How many tasks run at once. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Gives the models the covariates that were later observed, which no real forecast can know.</summary>
    public bool ObservedCovariates { get; init; }

    /// <summary>Keeps each forecast's sample paths, which are otherwise dropped once they are scored.</summary>
    public bool KeepPaths { get; init; }

    /// <summary>
    /// The panel's history of revisions. Each origin then gets only the counts that were known at the time, completed
    /// by a nowcast, and a period without a snapshot is no origin. The panel's own counts score the forecasts.
    /// </summary>
    public Vintages? Vintages { get; init; }
}

/// <summary>Forecasts from many past origins, each from the history at that origin alone.</summary>
public static class Backtest
{
    /// <summary>Runs every model at every origin. A task that fails is recorded, and the rest go on.</summary>
    /// <exception cref="InputException">An origin is outside the data, or a model cannot run on them.</exception>
    public static BacktestResult Run(Panel panel, IReadOnlyList<Forecaster> models, BacktestOptions? options = null)
    {
        options ??= new BacktestOptions();
        Require.that(options.Threads >= 1, "The number of threads must be at least 1.");
        var run = new RunContext(options.Seed, options.Threads);
        return Run(ForecastPlan.From(panel, options).Knowing(options.Vintages, run), models, run);
    }

    internal static BacktestResult Run(ForecastPlan plan, IReadOnlyList<Forecaster> models, RunContext run) =>
        Gather(plan, Compute(plan.Tasks(models), run), run);

    /// <summary>Runs tasks on this machine, through the run's store if it has one.</summary>
    internal static IReadOnlyList<TaskOutcome> Compute(IReadOnlyList<ForecastTask> tasks, RunContext run)
    {
        var names = tasks.Select(task => task.Model.Name).Distinct().ToList();
        var before = run.Store?.Reused ?? 0;
        var outcomes = run.Map(
            $"Forecasting with {(names.Count > 3 ? $"{names.Count} models" : string.Join(", ", names))}",
            tasks,
            task => run.Store?.Run(task) ?? task.Run(run.Seed)
        );
        SayReused(run, (run.Store?.Reused ?? 0) - before, tasks.Count);
        return outcomes;
    }

    internal static void SayReused(RunContext run, int reused, int tasks)
    {
        if (reused > 0)
        {
            run.Say($"Reused {reused} of {tasks} tasks from an earlier run.");
        }
    }

    internal static BacktestResult Gather(ForecastPlan plan, IReadOnlyList<TaskOutcome> outcomes, RunContext run)
    {
        var failures = outcomes.Select(outcome => outcome.Failure).OfType<TaskFailure>().ToList();
        failures.ForEach(run.Failures.Enqueue);
        return new BacktestResult(plan, [.. outcomes.SelectMany(outcome => outcome.Forecasts)], failures);
    }
}
