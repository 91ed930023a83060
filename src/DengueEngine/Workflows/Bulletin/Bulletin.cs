using DengueEngine.Data.Text;
using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>The page and files of a forecast: what to act on first, then the evidence.</summary>
internal sealed class Bulletin(
    Report report,
    ForecastRequest request,
    string model,
    IReadOnlyList<IssuedForecast> forecasts,
    IssuedNowcast? nowcast
)
{
    private const int MostPrinted = 20;

    /// <summary>Files that not every run writes. An earlier run's would mislead.</summary>
    private static readonly string[] Occasional =
    [
        ForecastsFile.NowcastsName,
        "season.csv",
        "recent-skill.csv",
        "risk-map.png",
        "risk-map.svg",
    ];

    private readonly List<LocationRisk> risks = LocationRisk.Rank(request.History, forecasts);

    /// <summary>The files that are always written.</summary>
    public static IReadOnlyList<string> Files { get; } = [ForecastsFile.FileName, "alerts.csv", "ranking.csv"];

    private string Unit => request.Calendar.Unit;

    private bool HasThresholds => risks.Exists(risk => !double.IsNaN(risk.Chance));

    /// <summary>The top of the ranking, for a terminal.</summary>
    public Table Top() => BulletinTables.Ranking(request, risks.Take(MostPrinted));

    public void Write(RecentSkill recent, int charts, RunContext run)
    {
        foreach (var file in Occasional)
        {
            report.Folder.Retract(file);
        }

        foreach (var notice in nowcast is null ? [] : NowcastNotices.Of(nowcast.Nowcast))
        {
            Warn(run, notice);
        }

        if (risks.Count > 0)
        {
            Summary(run);
            Risk();
            Charts(charts);
            Season(run);
            Skill(recent);
            BacktestReport.Notes(report, forecasts);
        }

        report.Section("Files");
        report.File(ForecastsFile.FileName, "The forecast's quantiles:", writer =>
            ForecastsFile.Write(writer, request.Calendar, forecasts)
        );
        if (nowcast is not null)
        {
            report.File(ForecastsFile.NowcastsName, $"What the last {Unit}s will come to, as quantiles:", writer =>
                ForecastsFile.Write(writer, request.Calendar, nowcast.Forecasts)
            );
        }

        report.Data(
            "alerts",
            $"The threshold, the chance of passing it and the alert level, by location and {Unit}:",
            BulletinTables.Alerts(request, risks)
        );
    }

    private void Summary(RunContext run)
    {
        foreach (var level in risks.Where(risk => risk.HasAlert).GroupBy(risk => risk.Level))
        {
            report.Text(
                $"A {level.Key} for {Phrase.Count(level.Count(), "location")}: "
                    + $"{Phrase.List([.. level], risk => risk.Name, 8)}."
            );
        }

        if (HasThresholds && !risks.Exists(risk => risk.HasAlert))
        {
            report.Text("No location has an alert.");
        }

        report.Text(
            $"The forecast runs from {Start(request.Origin + 1)} to "
                + $"{Dates.iso(request.Calendar.End(request.Origin + request.Horizon))}. "
                + $"The model {model} made it from the counts up to the {Unit} of {Dates.iso(request.History.Last)}."
                + (
                    request.ReportingLag > 0
                        ? $" Later counts ({Phrase.Count(request.ReportingLag, Unit)}) were set aside as incomplete."
                        : ""
                )
        );
        Silences(run);
        if (risks.Count(risk => double.IsNaN(risk.Chance)) is > 0 and var unknown)
        {
            Warn(
                run,
                $"No alert can be given for {Phrase.Count(unknown, "location")}: a threshold needs "
                    + "counts at this time of year in two earlier years."
            );
        }
    }

    /// <summary>Periods at the end of the data with no count, for all locations or for some.</summary>
    private void Silences(RunContext run)
    {
        if (request.Data.Panel.Periods - 1 - request.Origin - request.ReportingLag is > 0 and var empty)
        {
            Warn(
                run,
                $"The data end with {Phrase.Count(empty, Unit)} without any count, so the forecast "
                    + "starts that much earlier. Raise --horizon to reach as far."
            );
        }

        var silent = risks
            .Select(risk => (risk.Name, Last: TimeSeries.lastPresent(request.Reported.Cases(risk.Location))))
            .Where(place => place.Last < request.Origin)
            .OrderBy(place => place.Last)
            .ToList();
        if (silent.Count > 0)
        {
            string Since((string Name, int Last) place) =>
                place.Last < 0 ? $"{place.Name} (no count at all)" : $"{place.Name} (last count {Start(place.Last)})";
            Warn(
                run,
                $"No count in the last {Unit} for {Phrase.List(silent, Since, 8)}. Such a forecast "
                    + "and its alert rest on older counts or none: check the reporting first."
            );
        }
    }

    private void Risk()
    {
        report.Section("Risk");
        report.Text(
            $"An outbreak is a count above the threshold: the mean + 2 SD of the same {Unit} in the five earlier "
                + $"years. A watch is a chance of at least {100 * EpidemicChannel.PaperCutOff:0}% of one in some "
                + $"{Unit}, and a warning at least {100 * LocationRisk.Likely:0}%."
        );
        if (risks.Count(risk => risk.Channel.Any(level => level.IsKnown && !level.IsComplete)) is > 0 and var young)
        {
            report.Text($"For {Phrase.Count(young, "location")}, some thresholds rest on fewer than five years.");
        }

        if (risks.Count > 1 && risks.Exists(risk => request.Data.Shapes.ContainsKey(risk.Name)))
        {
            report.Figure(
                "risk-map",
                HasThresholds
                    ? $"The highest chance of an outbreak in any {Unit} of the forecast."
                    : "The highest median of the forecast.",
                BulletinFigures.Map(request, risks, HasThresholds)
            );
        }

        report.Table(
            "ranking",
            $"Each location in its riskiest {Unit}: the chance of an outbreak, and the median count "
                + "with its 90% interval.",
            BulletinTables.Ranking(request, risks)
        );
    }

    private void Season(RunContext run)
    {
        if (request.SeasonStart is not { } start)
        {
            return;
        }

        report.Section("The season");
        report.Table(
            "season",
            $"Quantiles for the {request.SeasonLength} {Unit}s from {Start(start)}: "
                + "when the peak comes, its cases, and the total.",
            BulletinTables.Season(request, start, risks, run.Random("season"))
        );
        if (risks.Count(risk => risk.Forecast.PathCount == 0) is > 0 and var without)
        {
            Warn(
                run,
                $"Season targets need sample paths, and {model} gave none for {Phrase.Count(without, "location")}."
            );
        }
    }

    private void Charts(int most)
    {
        if (most == 0)
        {
            return;
        }

        report.Section("Forecasts");
        report.Text(
            "The median with its 50% and 90% intervals, over the epidemic channel, which is grey up to the threshold."
                + (
                    risks.Count > most
                        ? $" These are the first {most} of the {risks.Count} locations in the ranking; "
                            + "--charts draws more."
                        : ""
                )
        );
        report.Gallery(
            "charts/location",
            risks
                .Take(most)
                .Select(risk => ($"Forecast for {risk.Name}; alert: {risk.Level}", BulletinFigures.Fan(request, risk)))
        );
    }

    private void Skill(RecentSkill recent)
    {
        report.Section("How the model did lately");
        if (recent.Board.By(model, _ => 0).Select(group => group.Standing).FirstOrDefault() is not { } standing)
        {
            report.Text("No earlier forecast was scored, so nothing is known of how well the model suits these data.");
            return;
        }

        var gain = Math.Round(100 * (1 - standing.RelativeWis));
        var verdict = gain == 0 ? "the same as" : $"{Math.Abs(gain)}% {(gain > 0 ? "better" : "worse")} than";
        var comparison =
            model == recent.Board.Baseline || double.IsNaN(gain)
                ? ""
                : $"Its score was {verdict} that of carrying the last count forward. ";
        report.Text(
            $"The model was run from {Phrase.Count(recent.Origins.Count, "earlier origin")}, "
                + $"{Start(recent.Origins[0])} to {Start(recent.Origins[^1])}, on "
                + (recent.AsKnownThen ? "the counts known at each. " : "the finished counts up to each. ")
                + comparison
                + $"Its 90% intervals held {100 * standing.Summary.Coverage(0.9):0}% of the counts, "
                + $"and its 50% intervals {100 * standing.Summary.Coverage(0.5):0}%. "
                + "So few origins give only a rough idea; dengue backtest gives a better one."
        );
        report.Table(
            "recent-skill",
            "The median's mean error in cases, the weighted interval score as a multiple of flat's "
                + "(lower is better), and the intervals' coverage.",
            BulletinTables.Skill(recent, model, request.Calendar)
        );
    }

    private string Start(int period) => Dates.iso(request.Calendar.Start(period));

    private void Warn(RunContext run, string text)
    {
        run.Say(text);
        report.Warning(text);
    }
}
