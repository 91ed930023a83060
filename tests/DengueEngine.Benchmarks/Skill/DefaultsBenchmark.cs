using DengueEngine.Data;
using DengueEngine.Reports;

namespace DengueEngine.Benchmarks;

internal sealed class DefaultsBenchmark : IBenchmark
{
    public string Name => "defaults";

    public string Description =>
        "The pooled models' defaults, fitted afresh on the development panels. Target: the numbers in Forecasting/Defaults.fs.";

    public IEnumerable<Table> Run(Bench bench)
    {
        var fitted = DefaultsFit.Fit(Development.Trials(name => DataSets.Load(name).Panel));
        yield return new Table("predictor", "constant", "first_quarter", "later").AddRange(
            fitted.Regression.Select(row => (object?[])[row.Key, .. row.Value])
        );
        yield return new Table("parameter", "near", "far").AddRange(
            Calibration.parameters.Select(
                (parameter, k) => new object?[] { parameter.Item1, fitted.Near[k], fitted.Far[k] }
            )
        );
    }
}
