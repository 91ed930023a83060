namespace DengueEngine.Models.Outside;

/// <summary>Gives up on a plug-in's call that takes too long. Its thread cannot be stopped, and ends with the process.</summary>
internal static class TimeLimit
{
    public static Forecaster Around(Forecaster model, TimeSpan limit) =>
        model is LocalForecaster local ? new Local(local, limit) : new Joint(model, limit);

    public static TimeoutException Exceeded(string what, TimeSpan limit) =>
        new($"{what} did not finish in {Cell.Text(limit.TotalSeconds)} s. Allow more with --model-timeout.");

    private static T Call<T>(Func<T> call, TimeSpan limit)
    {
        var task = Task.Factory.StartNew(
            call,
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        return Task.WaitAny([task], limit) == 0 ? task.GetAwaiter().GetResult() : throw Exceeded("The model", limit);
    }

    private sealed class Joint(Forecaster model, TimeSpan limit) : Forecaster
    {
        public override string Name => model.Name;

        public override int MinimumHistory(PeriodCalendar calendar) => model.MinimumHistory(calendar);

        public override void Check(Panel history) => model.Check(history);

        public override IReadOnlyList<Forecast> Predict(Panel history, Future future, RandomStream random) =>
            Call(() => model.Predict(history, future, random), limit);
    }

    private sealed class Local(LocalForecaster model, TimeSpan limit) : LocalForecaster
    {
        public override string Name => model.Name;

        public override int MinimumHistory(PeriodCalendar calendar) => model.MinimumHistory(calendar);

        public override void Check(Panel history) => model.Check(history);

        public override Forecast PredictOne(Panel history, Future future, RandomStream random) =>
            Call(() => model.PredictOne(history, future, random), limit);
    }
}
