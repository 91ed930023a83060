using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Studies;

namespace DengueEngine.Reports;

/// <summary>The page and scores.csv of a backtest, or of anyone's forecasts.</summary>
internal static class BacktestReport
{
    public const string ScoresName = "scores";

    /// <summary>Writes the report, and returns its leaderboard.</summary>
    public static Table Write(Report report, DataSet data, BacktestResult result, string? baseline, RunContext run)
    {
        var panel = data.Panel;
        var board = new ScoreBoard(result.Scores, baseline);
        var leaderboard = board.Leaderboard(panel.Calendar, run.Random("leaderboard"));
        report.Section("Leaderboard");
        report.Table("leaderboard",
            $"The weighted interval score (WIS; lower is better) on the tasks that every model forecast, and as a multiple of {board.Baseline}'s. "
            + "\"Behind\" is the difference from the best model, with a 95% block-bootstrap interval where there are origins enough: "
            + "an interval that holds 0 does not separate the two.", leaderboard);
        report.Data(ScoresName, "Every score, by model, horizon and location:", board.Scores());
        if (board.Models.Count == 0)
        {
            report.Warning("Nothing could be scored: no forecast's target has a count.");
            return leaderboard;
        }

        Skill(report, panel, board);
        report.Section("Calibration");
        report.Figure("calibration", "A calibrated model follows the diagonal. Whole counts tie with the ends of intervals, which lifts (b) a little where counts are small.",
            ScoreFigures.Calibration(board));
        Example(report, data, result);
        Notes(report, result.Forecasts);
        return leaderboard;
    }

    /// <summary>The fallbacks and guards that models reported, with how many forecasts each touched.</summary>
    public static void Notes(Report report, IEnumerable<IssuedForecast> forecasts)
    {
        var notes = forecasts.SelectMany(issued => issued.Forecast.Notes.Select(note => (issued.Model, Note: note))).CountBy(pair => pair).ToList();
        if (notes.Count > 0)
        {
            report.Section("Notes from the models");
            report.Show("What the models reported, and for how many forecasts.",
                new Table("model", "forecasts", "note").AddRange(notes.Select(note => new object?[] { note.Key.Model, note.Value, note.Key.Note })));
        }
    }

    private static void Skill(Report report, Panel panel, ScoreBoard board)
    {
        report.Section("Skill");
        report.Figure("skill-by-horizon", "Mean WIS by horizon.", ScoreFigures.ByHorizon(board, panel.Calendar.Unit));
        if (panel.Locations.Count > 1 && board.Models.Count > 1)
        {
            report.Figure("skill-by-location", $"WIS by location, as a multiple of {board.Baseline}'s on the same tasks.", ScoreFigures.ByLocation(board, panel.Locations));
        }
    }

    private static void Example(Report report, DataSet data, BacktestResult result)
    {
        var series = Study.Busiest(data.Select(result.Scores.Select(scored => scored.Location))).Panel;
        var horizon = Math.Min(series.Calendar.FromWeeks(4), result.Forecasts.Min(issued => issued.Forecast.Horizon));
        report.Section("Forecasts");
        report.Figure("forecasts", $"Forecasts {horizon} {series.Calendar.Unit}(s) ahead for {series.Locations[0]}, the location with the most cases. Wide intervals run off the top.",
            ScoreFigures.Forecasts(series, result.Forecasts, horizon));
    }
}
