using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>How well each model's forecasts would have warned of counts above the epidemic channel.</summary>
internal static class AlertScores
{
    public static Table Tabulate(Panel panel, ScoreBoard board)
    {
        var thresholds = new Dictionary<(string, DateOnly, int), double>();
        double Threshold(ScoredForecast scored)
        {
            var origin = panel.Calendar.IndexOf(scored.Origin);
            return thresholds.TryGetValue(scored.Task, out var known)
                ? known
                : thresholds[scored.Task] =
                    origin < 0 || origin >= panel.Periods
                        ? double.NaN
                        : EpidemicChannel
                            .at(panel.Through(origin), panel.IndexOf(scored.Location), origin + scored.Horizon)
                            .Threshold;
        }

        var rows = board.Models.Select(model =>
        {
            var tasks = board.Of(model).Where(scored => !double.IsNaN(Threshold(scored))).ToList();
            double[] chances =
            [
                .. tasks.Select(scored =>
                    EpidemicChannel.exceedanceAtLevels(scored.Score.Levels, scored.Score.Quantiles, Threshold(scored))
                ),
            ];
            bool[] outbreaks = [.. tasks.Select(scored => scored.Score.Observed > Threshold(scored))];
            var point = Roc.at(EpidemicChannel.PaperCutOff, chances, outbreaks);
            return (Model: model, Tasks: tasks.Count, Point: point, Area: Roc.area(Roc.curve(chances, outbreaks)));
        });
        return Table
            .Of(rows)
            .With("model", row => row.Model)
            .With("tasks", row => row.Tasks)
            .With("outbreaks", row => row.Point.Hits + row.Point.Misses)
            .With("alerts", row => row.Point.Hits + row.Point.FalseAlarms)
            .With("sensitivity", row => row.Point.Sensitivity)
            .With("specificity", row => row.Point.Specificity)
            .With("roc_area", row => row.Area);
    }
}
