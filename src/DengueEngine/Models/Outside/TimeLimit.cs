namespace DengueEngine.Models.Outside;

/// <summary>Gives up on a plug-in's slow call. Its thread cannot be stopped, and ends with the process.</summary>
internal static class TimeLimit
{
    public static Forecaster Around(Forecaster model, TimeSpan limit) =>
        Variant.create(model.Name, model, model.Check, (history, future, random) =>
            Call(() => Variant.forward(model)(history, future, random), limit)
        );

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
}
