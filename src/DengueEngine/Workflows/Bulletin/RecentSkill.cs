using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>A small backtest over the end of the history: how the model did lately, beside <c>flat</c>.</summary>
internal sealed record RecentSkill(IReadOnlyList<int> Origins, int Horizon, ScoreBoard Board)
{
    /// <summary>Origins are two months apart. Those that leave the model too little history are left out.</summary>
    public static RecentSkill Measure(ForecastRequest request, Forecaster model, int origins, RunContext run)
    {
        var (history, calendar) = (request.History, request.Calendar);
        var horizon = Math.Min(request.Horizon, calendar.FromWeeks(12));
        int[] usable =
        [
            .. Enumerable
                .Range(0, Math.Min(origins, history.Periods))
                .Select(back => request.Origin - horizon - back * calendar.FromWeeks(8))
                .TakeWhile(origin => origin >= calendar.FromWeeks(12) && Suits(model, history.Through(origin)))
                .Reverse(),
        ];
        Forecaster[] models = model.Name == "flat" ? [model] : [model, new FlatForecaster()];
        List<ScoredForecast> scores = [];
        if (usable.Length > 0)
        {
            // One origin at a time, as the model may use all the threads in one call.
            run.Track("Scoring recent forecasts", usable.Length, step => Array.ForEach(usable, origin =>
                {
                    scores.AddRange(Backtest.Run(new ForecastPlan(history, [origin], horizon), models, run).Scores);
                    step();
                }));
        }

        return new RecentSkill(usable, horizon, new ScoreBoard(scores, baseline: null));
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
