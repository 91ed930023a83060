using DengueEngine.Experiments;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>
/// One forecast of one count, with its chance of passing the epidemic channel; NaN without a channel.
/// </summary>
internal sealed record JudgedForecast(
    int Location,
    int Origin,
    int Target,
    TaskScore Score,
    double Threshold,
    double Probability
)
{
    public bool Outbreak => Score.Observed > Threshold;
}

/// <summary>One model's forecasts over one window, judged as an early warning system.</summary>
internal sealed record WarningTrial(
    string Protocol,
    string Window,
    string Model,
    IReadOnlyList<JudgedForecast> Forecasts
)
{
    public ScoreSummary Scores => new(Forecasts.Select(one => one.Score));

    public Roc.Point[] Curve => Roc.curve(Probabilities, Outbreaks);

    private double[] Probabilities => [.. Forecasts.Select(one => one.Probability)];

    private bool[] Outbreaks => [.. Forecasts.Select(one => one.Outbreak)];

    /// <summary>The forecasts of periods before the end that have a count.</summary>
    public static List<JudgedForecast> Judge(
        Panel panel,
        int end,
        IEnumerable<(int Location, int Origin, Forecast Forecast)> forecasts
    ) =>
        [
            .. from one in forecasts
            from step in Enumerable.Range(1, one.Forecast.Horizon)
            let target = one.Origin + step
            let count = panel.CasesAt(one.Location, target)
            where target < end && !double.IsNaN(count)
            let threshold = EpidemicChannel.at(panel.Through(one.Origin), one.Location, target).Threshold
            let score = new TaskScore(
                one.Forecast.Quantiles(step),
                count,
                Core.Scores.Crps(one.Forecast.Samples(step), count)
            )
            select new JudgedForecast(
                one.Location,
                one.Origin,
                target,
                score,
                threshold,
                EpidemicChannel.exceedance(one.Forecast, step, threshold)
            ),
        ];

    public static List<JudgedForecast> Judge(Panel panel, int end, IEnumerable<IssuedForecast> forecasts) =>
        Judge(
            panel,
            end,
            forecasts.Select(one => (panel.IndexOf(one.Location), panel.Calendar.IndexOf(one.Origin), one.Forecast))
        );

    public Roc.Point At(double cutOff) => Roc.at(cutOff, Probabilities, Outbreaks);

    /// <summary>
    /// The alerts when each origin takes the best cut-off for the counts known by then, or else the given one.
    /// </summary>
    public Roc.Point AtLearntCutOffs(double first) =>
        Roc.atLearntCutOffs(
            first,
            [.. Forecasts.Select(one => new Roc.Trial(one.Origin, one.Target, one.Probability, one.Outbreak))]
        );
}
