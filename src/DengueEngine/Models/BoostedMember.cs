namespace DengueEngine.Models;

/// <summary>
/// Trees that learn what the network gets wrong in the history, from the regression's predictors.
/// Errors are in units of the network's spread.
/// </summary>
internal sealed class BoostedMember(BoostingOptions options) : Member
{
    /// <summary>Larger errors are cut to this, which brings the fit near the median.</summary>
    private const double LargestError = 1.5;

    /// <summary>The trees count for half when they have seen so many independent years of one location.</summary>
    private const double HalfTrust = 15;

    public override double Weight => 0.6;

    public override MedianForecast Learn(Training training)
    {
        var trees = BoostedTrees.Train([.. training.Examples.Select(Row)], options);
        var years = training.Examples.Sum(example => example.Weight);
        var trust = years / (years + HalfTrust);
        return task => task.Median + trust * training.Relevance(task.Lead) * task.Spread * trees.Predict(Inputs(task));
    }

    private static double[] Inputs(NetworkForecast task) =>
        [.. PooledRegression.Predictors(task), task.Lead, task.Median, task.Spread];

    private static double[] Row(Example example) =>
        [
            .. Inputs(example.Prediction),
            Math.Clamp(example.Error(example.Prediction.Median), -LargestError, LargestError),
        ];
}
