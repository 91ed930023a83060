using DengueEngine.Figures;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>Sets the models' scores beside the teams'.</summary>
internal sealed class ChallengeReport(IReadOnlyList<ChallengeScore> models, IReadOnlyList<ChallengeScore> teams)
{
    private static readonly (string City, string Target)[] Events =
    [
        .. ChallengeRules.Cities.SelectMany(_ => ChallengeRules.Targets, (city, target) => (city.Name, target)),
    ];

    /// <summary>Writes the report, and returns its leaderboard.</summary>
    public Table Write(Report report)
    {
        var leaderboard = Table
            .Of(Rank([.. models, .. teams]))
            .With("entrant", row => row.Entrant)
            .With("mean", row => Math.Round(row.Means.Average(), 2));
        foreach (var (index, (city, target)) in Events.Index())
        {
            var column = $"{city}_{target}".Replace('-', '_').Replace(' ', '_');
            leaderboard.With(column, row => Math.Round(row.Means[index], 2));
        }

        var best = Rank(teams).First();
        foreach (var (entrant, means) in Rank(models))
        {
            var ahead = Rank(teams).Count(team => team.Means.Average() > means.Average());
            report.Text(
                $"{entrant} scored {means.Average():0.00}. The best entry of 2015, {best.Entrant}, scored "
                    + $"{best.Means.Average():0.00}, and {ahead} of the {Rank(teams).Count()} entries did better."
            );
        }

        report.Text(
            "Each forecast saw no count or weather after its week. The teams worked in 2015, and these models "
                + "were designed later, with these seasons public. The ensemble's network learnt from the two cities "
                + "up to the first test season, so from the training seasons too, and from other countries up to 2022."
        );
        report.Table(
            "leaderboard",
            $"The mean log score of the forecasts of weeks 0 to {ChallengeRules.LastRankedWeek}, each floored at "
                + "ln 0.001. Higher is better. The teams' scores are their own, as kept in the repository "
                + "lrjohnson0/vbdcast.",
            leaderboard
        );
        report.Figure(
            "score-by-week",
            "The mean log score over the seasons, by the week of the forecast.",
            ByWeek(best.Entrant)
        );
        report.Data(
            "scores",
            "The score of each of the models' forecasts:",
            Table
                .Of(models)
                .With("model", score => score.Entrant)
                .With("city", score => score.City)
                .With("target", score => score.Target)
                .With("season", score => $"{score.Season}/{score.Season + 1}")
                .With("week", score => score.Week)
                .With("log_score", score => score.LogScore)
        );
        return leaderboard;
    }

    private static IEnumerable<(string Entrant, double[] Means)> Rank(IEnumerable<ChallengeScore> scores) =>
        scores
            .Where(score => score.Week <= ChallengeRules.LastRankedWeek)
            .GroupBy(score => score.Entrant)
            .Select(entrant =>
                (
                    entrant.Key,
                    Means: Events
                        .Select(one => Sample.mean([.. Of(entrant, one).Select(score => score.LogScore)]))
                        .ToArray()
                )
            )
            .OrderByDescending(row => row.Means.Average());

    private static IEnumerable<ChallengeScore> Of(IEnumerable<ChallengeScore> scores, (string, string) one) =>
        scores.Where(score => (score.City, score.Target) == one);

    private Figure ByWeek(string bestTeam)
    {
        var figure = new Figure(columns: 3, chartHeight: 260);
        foreach (var one in Events)
        {
            var chart = figure.Add($"{one.City}: {one.Target}", "Week of the season", "Mean log score");
            void Draw(IEnumerable<ChallengeScore> scores, ScottPlot.Color colour, string label, float width)
            {
                var weeks = scores.GroupBy(score => score.Week).OrderBy(week => week.Key).ToList();
                chart.Line(
                    [.. weeks.Select(week => (double)week.Key)],
                    [.. weeks.Select(week => week.Average(score => score.LogScore))],
                    colour,
                    label,
                    width
                );
            }

            foreach (var team in Of(teams, one).GroupBy(score => score.Entrant).Where(team => team.Key != bestTeam))
            {
                Draw(team, Palette.Grey.WithAlpha(0.4), "Other entries of 2015", 1);
            }

            Draw(
                Of(teams, one).Where(score => score.Entrant == bestTeam),
                Palette.Observed,
                $"Best of 2015 ({bestTeam})",
                1.6f
            );
            foreach (var model in Of(models, one).GroupBy(score => score.Entrant))
            {
                Draw(model, Palette.Models(models.Select(score => score.Entrant))[model.Key], model.Key, 2.6f);
            }
        }

        return figure;
    }
}
