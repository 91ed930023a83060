using DengueEngine.Experiments;

namespace DengueEngine.Studies.CentralRegion;

/// <summary>One forecast of one count, with its chance of passing the epidemic channel; NaN without a channel.</summary>
internal sealed record Outlook(int Location, int Origin, int Target, TaskScore Score, double Threshold, double Probability)
{
    public bool Outbreak => Score.Observed > Threshold;
}

/// <summary>One model's forecasts over one window, judged as an early warning system.</summary>
internal sealed record WarningTrial(string Protocol, string Window, string Model, IReadOnlyList<Outlook> Outlooks)
{
    /// <summary>A cut-off is learnt only from at least this many outbreaks, and as many quiet periods.</summary>
    public const int FewestToLearn = 5;

    public ScoreSummary Scores => new(Outlooks.Select(outlook => outlook.Score));

    public Roc.Point[] Curve => CurveOf(Outlooks);

    /// <summary>The forecasts of periods before the end that have a count.</summary>
    public static List<Outlook> Judge(Panel panel, int end, IEnumerable<(int Location, int Origin, Forecast Forecast)> forecasts) =>
    [
        .. from one in forecasts
           from step in Enumerable.Range(1, one.Forecast.Horizon)
           let target = one.Origin + step
           let count = panel.CasesAt(one.Location, target)
           where target < end && !double.IsNaN(count)
           let threshold = EpidemicChannel.at(panel.Through(one.Origin), one.Location, target).Threshold
           let score = new TaskScore(one.Forecast.Quantiles(step), count, Core.Scores.Crps(one.Forecast.Samples(step), count))
           select new Outlook(one.Location, one.Origin, target, score, threshold, EpidemicChannel.exceedance(one.Forecast, step, threshold)),
    ];

    public static List<Outlook> Judge(Panel panel, int end, IEnumerable<IssuedForecast> forecasts) =>
        Judge(panel, end, forecasts.Select(one => (panel.IndexOf(one.Location), panel.Calendar.IndexOf(one.Origin), one.Forecast)));

    public Roc.Point At(double cutOff) => Count(cutOff, Outlooks);

    /// <summary>The alerts when each origin takes the best cut-off for the counts known by then, or else the given one.</summary>
    public Roc.Point AtLearntCutOffs(double first)
    {
        var origins = Outlooks.GroupBy(outlook => outlook.Origin).Select(origin => Count(CutOffAt(origin.Key) ?? first, [.. origin])).ToList();
        return new Roc.Point(
            double.NaN, origins.Sum(one => one.Hits), origins.Sum(one => one.Misses),
            origins.Sum(one => one.FalseAlarms), origins.Sum(one => one.CorrectQuiet));
    }

    private double? CutOffAt(int origin)
    {
        var curve = CurveOf([.. Outlooks.Where(outlook => outlook.Target <= origin)]);
        return Math.Min(curve[0].Misses, curve[0].CorrectQuiet) >= FewestToLearn ? Roc.best(curve).Value.CutOff : null;
    }

    private static Roc.Point Count(double cutOff, IReadOnlyList<Outlook> outlooks) =>
        Roc.at(cutOff, [.. outlooks.Select(outlook => outlook.Probability)], [.. outlooks.Select(outlook => outlook.Outbreak)]);

    private static Roc.Point[] CurveOf(IReadOnlyList<Outlook> outlooks) =>
        Roc.curve([.. outlooks.Select(outlook => outlook.Probability)], [.. outlooks.Select(outlook => outlook.Outbreak)]);
}
