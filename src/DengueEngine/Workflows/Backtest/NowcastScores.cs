using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>The nowcasts of a backtest on a history of revisions, and how they did.</summary>
internal static class NowcastScores
{
    private const string Name = "nowcast-scores";

    public static void Write(Report report, PeriodCalendar calendar, BacktestResult result, RunContext run)
    {
        report.Folder.Retract(ForecastsFile.NowcastsName);
        report.Folder.Retract($"{Name}.csv");
        if (result.Nowcasts.Count == 0)
        {
            return;
        }

        var board = new ScoreBoard(result.NowcastScores, IssuedNowcast.Baseline);
        report.Section("Nowcasts");
        report.Show(
            $"Each origin's last {calendar.Unit}s against their latest counts: horizon 0 is the origin itself. "
                + "The relative WIS is a multiple of the error in the counts as they were reported then.",
            Table
                .Of(board.By(IssuedNowcast.Model, scored => scored.Horizon).OrderByDescending(part => part.Key))
                .With("horizon", part => part.Key)
                .With("tasks", part => part.Standing.Summary.Tasks)
                .With("mae", part => part.Standing.Summary.Mae)
                .With("wis", part => part.Standing.Summary.Wis.Total)
                .With("relative_wis", part => part.Standing.RelativeWis)
                .With("cover50", part => part.Standing.Summary.Coverage(0.5))
                .With("cover90", part => part.Standing.Summary.Coverage(0.9))
        );
        report.Data(Name, "Every score of the nowcasts, by horizon and location:", board.Scores());
        report.File(ForecastsFile.NowcastsName, "The nowcasts' quantiles:", writer =>
            ForecastsFile.Write(writer, calendar, result.Nowcasts.SelectMany(issued => issued.Forecasts))
        );
        run.Say($"Each origin had only the reports known then. The nowcasts' scores are in {Name}.csv.");
    }
}
