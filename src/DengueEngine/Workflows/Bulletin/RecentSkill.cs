using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>A small backtest over the end of the history: how the model did lately, beside <c>flat</c>.</summary>
internal sealed record RecentSkill(IReadOnlyList<int> Origins, int Horizon, ScoreBoard Board)
{
    /// <summary>Whether each origin had only the reports that had come in by then.</summary>
    public bool AsKnownThen { get; private init; }

    /// <summary>Origins are two months apart. Those that leave the model too little history are left out.</summary>
    public static RecentSkill Measure(ForecastRequest request, Forecaster model, int origins, RunContext run)
    {
        var (history, calendar) = (request.History, request.Calendar);
        var settled = Math.Max(0, request.Origin - (request.Nowcast?.Unfinished ?? 0));
        var horizon = Math.Min(request.Horizon, calendar.FromWeeks(12));
        int[] usable =
        [
            .. Enumerable
                .Range(0, Math.Min(origins, history.Periods))
                .Select(back => settled - horizon - back * calendar.FromWeeks(8))
                .TakeWhile(origin => origin >= calendar.FromWeeks(12) && Suits(model, history.Through(origin)))
                .Reverse(),
        ];
        Forecaster[] models = model.Name == "flat" ? [model] : [model, new FlatForecaster()];
        var learnt = request.Nowcast is { IsJudged: false } ? request.Data.Vintages : null;
        var vintages = usable.Except(ForecastPlan.Possible(history, learnt)).Any() ? null : learnt;
        List<ScoredForecast> scores = [];
        if (usable.Length > 0)
        {
            // One origin at a time, as the model may use all the threads in one call.
            run.Track("Scoring recent forecasts", usable.Length, step => Array.ForEach(usable, origin =>
                {
                    var plan = new ForecastPlan(history, [origin], horizon).Knowing(vintages, run);
                    scores.AddRange(Backtest.Run(plan, models, run).Scores);
                    step();
                }));
        }

        return new RecentSkill(usable, horizon, new ScoreBoard(scores, baseline: null))
        {
            AsKnownThen = vintages is not null,
        };
    }

    private static bool Suits(Forecaster model, Panel history)
    {
        try
        {
            Needs.suitable(model, history);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
