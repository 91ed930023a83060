using DengueEngine.Experiments;

namespace DengueEngine.Studies.Penang;

/// <summary>One round: the last week of training, counted from 1, and the point forecasts and counts of the weeks after it.</summary>
internal sealed record Round(
    int Number,
    int Origin,
    double[] Predicted,
    double[] Actual,
    Forecast? Distribution = null,
    string? Order = null
)
{
    public double Mmre => PointErrors.mape(Actual, Predicted);
}

/// <summary>One model's rounds under one protocol. Counts is "smoothed" or "raw" for the coupled model.</summary>
internal sealed record Method(string Protocol, string Model, string? Counts, IReadOnlyList<Round> Rounds)
{
    public double Mmre => Sample.mean([.. Rounds.Select(round => round.Mmre)]);
}

/// <summary>A window of rolling forecasts, one week apart.</summary>
internal sealed record Window(int FirstOrigin, int Rounds, int Horizon)
{
    public int LastTarget => FirstOrigin + Rounds - 1 + Horizon;

    public IReadOnlyList<int> Origins => [.. Enumerable.Range(FirstOrigin, Rounds)];
}

/// <summary>Runs a window under both protocols, from smoothed and from raw counts, beside the baselines.</summary>
internal sealed class PenangRounds(Panel panel, int smoothing, int paths, RunContext run)
{
    public const string Coupled = "arimax-sisir";
    public const string Smoothed = "smoothed";
    public const string Raw = "raw";

    public IReadOnlyList<Method> Run(Window window) =>
        [
            AsPublished(window, smoothing, Smoothed),
            RealTime(window, new ArimaxSiSirForecaster(smoothing, paths), Smoothed),
            RealTime(window, new FlatForecaster(), null),
            RealTime(window, new SeasonalForecaster(), null),
            AsPublished(window, 1, Raw),
            RealTime(window, new ArimaxSiSirForecaster(1, paths), Raw),
        ];

    /// <summary>
    /// The whole series is smoothed and inverted once, and then cut. The rate of the last training week leads to the
    /// first target week, so the first forecast is that week's centred mean, which holds later counts still.
    /// </summary>
    private Method AsPublished(Window window, int width, string counts)
    {
        var coupling = CaseCoupling.fit(width, panel, 0);
        double[][] weather = [.. ArimaxSiSir.weather.Select(name => TimeSeries.interpolate(panel.Covariate(name, 0)))];
        return new Method(
            Protocol.AsPublished,
            Coupled,
            counts,
            run.Map($"{Coupled}, as published", window.Origins, origin =>
            {
                var known = coupling.Inversion.Rates[..origin];
                var model = ArimaxSiSir.predictRates(known, weather, window.Horizon - 1)?.Value;
                double[] rates = [known[^1], .. model?.Item2.Mean ?? Enumerable.Repeat(known[^1], window.Horizon - 1)];
                var order = model?.Item1.Order;
                return Make(
                    window,
                    origin,
                    BitingRate.project(coupling.Parameters, coupling.Inversion.States[origin - 1], rates)
                ) with
                {
                    Order = order is null ? null : $"({order.P} {order.D} {order.Q})",
                };
            })
        );
    }

    private Method RealTime(Window window, Forecaster model, string? counts)
    {
        var plan = new ForecastPlan(panel, [.. window.Origins.Select(week => week - 1)], window.Horizon);
        return new Method(
            Protocol.RealTime,
            model.Name,
            counts,
            [
                .. Backtest
                    .Run(plan, [model], run)
                    .Forecasts.Select(issued =>
                        Make(window, panel.Calendar.IndexOf(issued.Origin) + 1, issued.Forecast.Quantile(0.5)) with
                        {
                            Distribution = issued.Forecast,
                        }
                    ),
            ]
        );
    }

    /// <summary>Forecasts are rounded to whole cases, as in the paper.</summary>
    private Round Make(Window window, int origin, double[] predicted) =>
        new(
            origin - window.FirstOrigin + 1,
            origin,
            [.. predicted.Select(value => Math.Round(value))],
            panel.Cases(0)[origin..(origin + window.Horizon)]
        );
}
