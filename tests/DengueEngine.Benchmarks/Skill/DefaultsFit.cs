using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Benchmarks;

/// <summary>Fits the pooled models' defaults to development trials: first the regression's, then the calibration's.</summary>
internal static class DefaultsFit
{
    /// <summary>The predictors whose effect carried over from one country to another. The others start from 0.</summary>
    private static readonly string[] Names =
    [
        "season",
        "sparse_season",
        "jump",
        "late_returns",
        "steady_growth",
        "slow_growth",
        "sparse_jump",
        "sparse_growth",
        "sparse_slow_growth",
        "noisy_growth",
        "growth_elsewhere",
        "above_year",
        "above_usual",
        "far_above_usual",
        "outbreak_in_year",
        "depletion",
        "wet_3",
        "wet_12",
        "unusually_wet_3",
        "unusually_wet_12",
    ];

    public static Defaults Fit(IReadOnlyList<Trial> trials)
    {
        var blank = new double[Calibration.parameters.Length];
        var regression = Regression(trials, new Defaults(new Dictionary<string, double[]>(), blank, blank));
        var start = new Defaults(regression, blank, blank);
        var members = PooledModels.Members(Settings.Defaults("ensemble"));
        var committees = trials
            .Select(trial => new Committee(
                members,
                start,
                trial.Panel,
                trial.FirstOrigin - (int)trial.Panel.Calendar.PeriodsPerYear,
                1
            ))
            .ToList();
        // The members' shares and the overall shift stay put: a panel's own errors are left to move them.
        double[] Calibrate(bool far) =>
            Calibration.fit(
                12,
                [
                    .. Calibration.parameters.Select(parameter =>
                        parameter.Item1 switch
                        {
                            "spread" => -0.6,
                            "spread_usual_error" => 0.7,
                            _ => 0,
                        }
                    ),
                    .. members.Select(_ => 0.0),
                ],
                [
                    .. Calibration.parameters.Select(parameter => parameter.Item1 == "shift" ? 1000 : 0.01),
                    .. members.Select(_ => 1000.0),
                ],
                [
                    .. trials
                        .Zip(committees)
                        .SelectMany(pair =>
                            Calibration.balance(
                                pair.First.Weight,
                                [.. Examples(pair.First, pair.Second.Training, far).Select(pair.Second.Lesson)]
                            )
                        ),
                ]
            )[..blank.Length];
        return new Defaults(regression, Round(Calibrate(far: false)), Round(Calibrate(far: true)));
    }

    private static double[] Round(double[] values) => [.. values.Select(value => Math.Round(value, 2) + 0.0)];

    private static Example[] Examples(Trial trial, Training training, bool far) =>
        Workload.thin(
            (int)(8000 * trial.Weight),
            [
                .. training
                    .Examples(training.Leads(far), trial.FirstOrigin, trial.Panel.Periods)
                    .Where(example => example.Origin >= trial.FirstOrigin),
            ]
        );

    /// <summary>The near leads settle the first two lead terms, and the far ones then the third.</summary>
    private static Dictionary<string, double[]> Regression(IReadOnlyList<Trial> trials, Defaults blank)
    {
        var trainings = trials.Select(trial => new Training(new PanelSignals(trial.Panel, 1), blank, 1)).ToList();
        List<Row> Rows(bool far) =>
            [.. trials.Zip(trainings).SelectMany(pair => RowsOf(pair.First, Examples(pair.First, pair.Second, far)))];
        var size = 3 * Names.Length;
        var start = Enumerable.Range(0, size).Select(k => k == 0 ? 0.8 : 0).ToArray();
        var near = LeastAbsolute(Rows(far: false), start, [.. start.Select((_, k) => Penalty(k))]);
        var all = LeastAbsolute(Rows(far: true), near, [.. start.Select((_, k) => k % 3 == 2 ? Penalty(k) : 1e6)]);
        return Names.Zip(Round(all).Chunk(3)).ToDictionary();
    }

    /// <summary>What follows a great epidemic is known from a few of them alone, and a lasting rise looks the same, so it is shrunk harder.</summary>
    private static double Penalty(int coefficient) =>
        Names[coefficient / 3] is "far_above_usual" or "outbreak_in_year" or "depletion" ? 0.5 : 0.03;

    private static IEnumerable<Row> RowsOf(Trial trial, Example[] examples)
    {
        var lessons = Calibration.balance(
            trial.Weight,
            [
                .. examples.Select(example => new Calibration.Lesson(
                    new Calibration.Situation([example.Site.Signals.Level[example.Origin]], [], [], [], []),
                    example.Observed,
                    1
                )),
            ]
        );
        return examples.Zip(lessons, (example, lesson) =>
        {
            var row = example.Site.Row(example.Origin, example.Lead);
            var terms = DefaultsModule.leadTerms(WeekSpans.ofPeriods(trial.Panel.Calendar, example.Lead));
            double[] inputs =
            [
                .. Names.SelectMany(name => terms, (name, term) => term * row[Array.IndexOf(example.Site.Names, name)]),
            ];
            return new Row(inputs, lesson.Observed - lesson.Situation.Members[0], lesson.Weight);
        });
    }

    /// <summary>Least absolute errors with a ridge penalty, by reweighted least squares.</summary>
    private static double[] LeastAbsolute(List<Row> rows, double[] centre, double[] penalties) =>
        Enumerable
            .Range(0, 6)
            .Aggregate(centre, (fit, _) =>
            {
                var equations = new NormalEquations(centre.Length);
                foreach (var row in rows)
                {
                    var weight =
                        row.Weight
                        / Math.Max(
                            0.15,
                            Math.Abs(row.Change - System.Numerics.Tensors.TensorPrimitives.Dot(row.Inputs, fit))
                        );
                    equations.Add(row.Inputs, weight, weight * row.Change);
                }

                return equations.Solve(penalties, centre);
            });

    private sealed record Row(double[] Inputs, double Change, double Weight);
}
