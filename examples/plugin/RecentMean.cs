using DengueEngine.Core;

namespace ExamplePlugin;

/// <summary>
/// Counts scatter about the mean of the last few. The constructor's parameters are the model's settings.
/// </summary>
public sealed class RecentMean(int window = 4, double size = 8) : LocalForecaster
{
    public override string Name => "recent-mean";

    public override Forecast PredictOne(Panel history, Future future, RandomStream random)
    {
        var mean = history.Cases(0).Where(double.IsFinite).TakeLast(window).DefaultIfEmpty(0).Average();
        double[] Path() =>
            [
                .. Enumerable
                    .Range(1, future.Horizon)
                    .Select(ahead => random.NextNegativeBinomial(mean, size / Math.Sqrt(ahead))),
            ];
        return Forecast.FromPaths([.. Enumerable.Range(0, 500).Select(_ => Path())]);
    }
}
