using DengueEngine.Experiments;
using Model = DengueEngine.Core.ArimaxSiSir.Model;
using Options = DengueEngine.Core.ArimaxSiSir.Options;

namespace DengueEngine.Studies.Penang;

/// <summary>
/// The last week of training, counted from 1, and the point forecasts and counts of the weeks after it.
/// </summary>
internal sealed record Round(int Number, int Origin, double[] Predicted, double[] Actual)
{
    /// <summary>Null as published, where a forecast is a single path.</summary>
    public Forecast? Distribution { get; init; }

    /// <summary>Equation 5 as this round fitted it; null for a baseline.</summary>
    public Model? Equation { get; init; }

    public double Mmre => PointErrors.mape(Actual, Predicted);

    public string? Order => Equation?.Fit.Order is { } order ? $"({order.P} {order.D} {order.Q})" : null;
}

/// <summary>One model's rounds under one protocol. Counts is "smoothed" or "raw" for the coupled model.</summary>
internal sealed record Method(string Protocol, string Model, string? Counts, IReadOnlyList<Round> Rounds)
{
    public double Mmre => Sample.mean([.. Rounds.Select(round => round.Mmre)]);

    /// <summary>Whether this is the study's model itself or a baseline, and not one of the model's variants.</summary>
    public bool IsMain => Counts is null || (Model, Counts) is (PenangRounds.Coupled, PenangRounds.Smoothed);

    /// <summary>The scores of the rounds' distributions, which hold no task as published.</summary>
    public ScoreSummary Scores =>
        new(
            from round in Rounds
            where round.Distribution is not null
            from week in round.Actual.Index()
            where !double.IsNaN(week.Item)
            select new TaskScore(round.Distribution!.Quantiles(week.Index + 1), week.Item, double.NaN)
        );
}

/// <summary>A window of rolling forecasts, one week apart.</summary>
internal sealed record Window(int FirstOrigin, int Rounds, int Horizon)
{
    public int LastTarget => FirstOrigin + Rounds - 1 + Horizon;

    public IReadOnlyList<int> Origins => [.. Enumerable.Range(FirstOrigin, Rounds)];
}

/// <summary>Runs a window under both protocols, beside the baselines and the model's own variants.</summary>
internal sealed class PenangRounds(Panel panel, Options options, RunContext run)
{
    public const string Coupled = "arimax-sisir";
    public const string NoWeather = $"{Coupled} without weather";
    public const string Plain = $"{Coupled} without harmonics or shrinking";
    public const string Smoothed = "smoothed";
    public const string Raw = "raw";

    public IReadOnlyList<Method> Run(Window window)
    {
        var raw = ArimaxSiSir.unsmoothed(options);
        var noWeather = ArimaxSiSir.withoutCovariates(options);
        return
        [
            AsPublished(window, Coupled, Smoothed, options),
            RealTime(window, Coupled, Smoothed, options),
            Baseline(window, new FlatForecaster()),
            Baseline(window, new SeasonalForecaster()),
            AsPublished(window, Coupled, Raw, raw),
            RealTime(window, Coupled, Raw, raw),
            AsPublished(window, NoWeather, Smoothed, noWeather),
            RealTime(window, NoWeather, Smoothed, noWeather),
            RealTime(window, Plain, Smoothed, ArimaxSiSir.plain(options)),
        ];
    }

    /// <summary>
    /// The whole series is smoothed and inverted once, and then cut. The rate of the last training week leads to the
    /// first target week, so the first forecast is that week's centred mean, which holds later counts still.
    /// </summary>
    private Method AsPublished(Window window, string name, string counts, Options chosen)
    {
        var coupling = CaseCoupling.asPublished(chosen.Coupling, panel);
        var regressors = ArimaxSiSir.regressors(ArimaxSiSir.plain(chosen), panel, Future.FromClimatology(panel, 1));
        var later = window.Horizon - 1;
        return new Method(Protocol.AsPublished, name, counts, run.Map($"{name}, as published", window.Origins, origin =>
            {
                var known = coupling.Inversion.Rates[..origin];
                var model = ArimaxSiSir.fit(regressors, known)?.Value;
                var next = model is null ? Enumerable.Repeat(known[^1], later) : ArimaxSiSir.nextRates(model, later);
                var start = coupling.Inversion.States[origin - 1];
                var cases = BitingRate.project(coupling.Parameters, start, [known[^1], .. next]);
                return Make(window, origin, cases) with { Equation = model };
            }));
    }

    private Method RealTime(Window window, string name, string counts, Options chosen)
    {
        var model = new ArimaxSiSirForecaster(chosen);
        return new Method(
            Protocol.RealTime,
            name,
            counts,
            run.Map($"{name}, equation 5", Forecast(window, model), round =>
                round with
                {
                    Equation = model.Equation(panel.Through(round.Origin - 1))?.Value,
                }
            )
        );
    }

    private Method Baseline(Window window, Forecaster model) =>
        new(Protocol.RealTime, model.Name, null, Forecast(window, model));

    private List<Round> Forecast(Window window, Forecaster model)
    {
        var plan = new ForecastPlan(panel, [.. window.Origins.Select(week => week - 1)], window.Horizon);
        return
        [
            .. from issued in Backtest.Run(plan, [model], run).Forecasts
            let round = Make(window, panel.Calendar.IndexOf(issued.Origin) + 1, issued.Forecast.Quantile(0.5))
            select round with
            {
                Distribution = issued.Forecast,
            },
        ];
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
