using DengueEngine.Experiments;
using static DengueEngine.Core.ClimateApproach;

namespace DengueEngine.Studies.Selangor;

/// <summary>A run of weeks, counted from 1, with both ends included.</summary>
internal sealed record WeekRange(int First, int Last)
{
    public int Count => Last - First + 1;

    public override string ToString() => $"weeks {First} to {Last}";
}

/// <summary>Forecasts from week First to the series' end, scored up to the split and after it.</summary>
internal sealed record TestWindow(int First, int Split, int Last)
{
    public WeekRange Whole => new(First, Last);

    public IEnumerable<WeekRange> Parts =>
        new WeekRange[] { new(First, Split), new(Math.Max(First, Split + 1), Last) }.Where(part => part.Count > 0);
}

/// <summary>One forecast. Distribution is null as published, where a forecast is one seed's single path.</summary>
internal sealed record Attempt(double[] Point, Forecast? Distribution, Stages? Stages);

/// <summary>
/// One model's forecasts of one window: as published one for each seed, and in real time their one mean.
/// </summary>
internal sealed record Entry(
    TestWindow Window,
    string Protocol,
    string Model,
    IReadOnlyList<Attempt> Seeds,
    double[] Cases
)
{
    public bool IsBaseline => SelangorForecasts.Letter(Model) is null && Model != SelangorForecasts.Control;

    public double[] Observed(WeekRange weeks) => Cases[(weeks.First - 1)..weeks.Last];

    /// <summary>An error of the point forecast, for each seed.</summary>
    public double[] Errors(WeekRange weeks, Func<double[], double[], double> error) =>
        [.. Seeds.Select(seed => error(Observed(weeks), seed.Point[(weeks.First - Window.First)..][..weeks.Count]))];

    public double MedianMape(WeekRange weeks) => Sample.quantile(0.5, Errors(weeks, PointErrors.mape));

    /// <summary>The seed whose MAPE in the window's first part is the median, or the two whose mean is.</summary>
    public IReadOnlyList<Attempt> MedianSeeds =>
        [
            .. Seeds
                .Zip(Errors(Window.Parts.First(), PointErrors.mape))
                .OrderBy(seed => seed.Second)
                .Select(seed => seed.First)
                .Take(((Seeds.Count - 1) / 2)..(Seeds.Count / 2 + 1)),
        ];

    /// <summary>The share of counts inside the 90% intervals.</summary>
    public double Coverage(WeekRange weeks) =>
        Sample.mean([
            .. from seed in Seeds
            where seed.Distribution is not null
            from week in Enumerable.Range(weeks.First, weeks.Count)
            where !double.IsNaN(Cases[week - 1])
            select Scores.Covers(seed.Distribution!.Quantiles(week - Window.First + 1), Cases[week - 1], 0.9)
                ? 1.0
                : 0.0,
        ]);
}

/// <summary>Runs the four approaches and the control under both protocols, and the baselines in real time.</summary>
internal sealed class SelangorForecasts(Panel panel, Options options, RunContext run)
{
    public static readonly Approach[] Approaches =
    [
        Approach.Regression,
        Approach.Network,
        Approach.Hybrid,
        Approach.Coupled,
    ];
    public static readonly string Proposed = name(Approach.Coupled);

    /// <summary>Approach D without its network.</summary>
    public static readonly string Control = name(Approach.CoupledRegression);

    /// <summary>The whole series, smoothed and inverted at once.</summary>
    public CaseCoupling.Coupling Whole { get; } = CaseCoupling.asPublished(options.Coupling, panel);

    public ClimateRegression.Weather Weather { get; } = weatherOf(panel, 0);

    /// <summary>The paper's letter for a model; null for the control or a baseline.</summary>
    public static string? Letter(string model) =>
        Array.FindIndex(Approaches, approach => name(approach) == model) is >= 0 and var index
            ? $"{"ABCD"[index]}"
            : null;

    public IReadOnlyList<Entry> Run(IReadOnlyList<TestWindow> windows)
    {
        var tasks = (
            from window in windows
            from method in Methods(window)
            from seed in Enumerable.Range(1, method.Seeds)
            select (
                Key: (Window: window, method.Protocol, method.Model),
                method.Forecast,
                Seed: run.Random($"selangor seed {seed}").Next()
            )
        ).ToList();
        var attempts = run.Map("Training networks", tasks, task => task.Forecast(task.Seed));
        return
        [
            .. from done in tasks.Zip(attempts)
            where done.Second is not null
            group done.Second by done.First.Key into method
            select new Entry(method.Key.Window, method.Key.Protocol, method.Key.Model, [.. method], panel.Cases(0)),
        ];
    }

    private IEnumerable<(string Protocol, string Model, int Seeds, Func<int, Attempt?> Forecast)> Methods(
        TestWindow window
    )
    {
        Approach[] all = [.. Approaches, Approach.CoupledRegression];
        foreach (var approach in all)
        {
            var seeds = approach.IsRegression || approach.IsCoupledRegression ? 1 : options.Seeds;
            yield return (Protocol.AsPublished, name(approach), seeds, seed => AsPublished(window, approach, seed));
        }

        foreach (var approach in all)
        {
            yield return (Protocol.RealTime, name(approach), 1, seed =>
                RealTime(window, new ClimateForecaster(approach, options), seed)
            );
        }

        foreach (var baseline in (Forecaster[])[new FlatForecaster(), new SeasonalForecaster()])
        {
            yield return (Protocol.RealTime, baseline.Name, 1, seed => RealTime(window, baseline, seed));
        }
    }

    /// <summary>
    /// The whole series is cut after it was smoothed and inverted, and the weather is what was later observed.
    /// The last training week keeps its biting rate, which leads to the first forecast week's centred mean.
    /// </summary>
    private Attempt AsPublished(TestWindow window, Approach approach, int seed)
    {
        var known = ..(window.First - 1);
        var all = Whole.Inversion;
        var inversion = new BitingRate.Inversion(all.Rates[known], all.States[known], all.Floored, all.Bounded);
        var training = new CaseCoupling.Coupling(
            Whole.Parameters,
            Whole.Smoothed[known],
            inversion,
            Whole.Size,
            Whole.Notes
        );
        var random = new RandomStream(seed).Derive($"{name(approach)} from week {window.First}");
        var prediction = forecast(
            options,
            ClimateApproach.Training.AsPublished,
            approach,
            TimeSeries.interpolate(panel.Cases(0))[known],
            training,
            Weather,
            random
        );
        return new Attempt(prediction.Point, null, prediction.Stages?.Value);
    }

    private Attempt? RealTime(TestWindow window, Forecaster model, int seed)
    {
        var plan = new ForecastPlan(panel, [window.First - 2], window.Whole.Count);
        return
            Backtest.Gather(plan, [.. plan.Tasks([model]).Select(task => task.Run(seed))], run).Forecasts
                is [var issued]
            ? new Attempt(issued.Forecast.Quantile(0.5), issued.Forecast, null)
            : null;
    }
}
