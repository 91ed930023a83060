using DengueEngine.Experiments;
using DengueEngine.Figures;
using DengueEngine.Reports;

namespace DengueEngine.Workflows;

/// <summary>Sets the models' scores in the sprint beside the teams'.</summary>
internal sealed class SprintReport(IReadOnlyList<SprintScore> scores, IEnumerable<IssuedForecast> forecasts)
{
    private readonly List<string> models = [.. forecasts.Select(issued => issued.Model).Distinct()];

    private readonly List<IGrouping<string, SprintScore>> ranked =
    [
        .. scores.GroupBy(score => score.Entrant).OrderBy(SprintRules.Ratio),
    ];

    /// <summary>Writes the report, and returns its leaderboard.</summary>
    public Table Write(Report report)
    {
        var teams = ranked.FindAll(entrant => !models.Contains(entrant.Key)).ConvertAll(SprintRules.Ratio);
        foreach (var model in ranked.Where(entrant => models.Contains(entrant.Key)))
        {
            var ratio = SprintRules.Ratio(model);
            report.Text(
                $"{model.Key} scored {ratio:0.000} of the baseline's WIS. The best team scored {teams[0]:0.000}, "
                    + $"and {teams.Count(team => team < ratio)} of the {teams.Count} teams did better."
            );
        }

        report.Text(
            "Each forecast saw no count after its origin, and the ensemble's network learnt from nothing after "
                + $"{Dates.iso(Corpus.LastDay)}. These models were designed with the seasons public."
        );
        var leaderboard = Leaderboard();
        report.Table(
            "leaderboard",
            $"The weighted interval score (WIS) as a multiple of that of {SprintRules.Baseline}, the baseline: "
                + $"the geometric mean over 26 states and three seasons, up to {Dates.iso(SprintRules.LastWeek)}. "
                + "Lower is better. The teams' forecasts are from the Mosqlimate project, scored here on the same "
                + "counts, so this is not the organisers' ranking.",
            leaderboard
        );
        report.Figure("ratio-by-season", "The same in each season, with the best entrant at the top.", BySeason());
        report.Data(
            "scores",
            "Each entrant's score in each state and season:",
            Table
                .Of(scores)
                .With("entrant", score => score.Entrant)
                .With("location", score => score.State)
                .With("origin", score => score.Origin)
                .With("wis", score => score.Wis)
                .With("ratio", score => score.Ratio)
        );
        return leaderboard;
    }

    private static double Ratio(IEnumerable<SprintScore> entrant, DateOnly origin) =>
        SprintRules.Ratio(entrant.Where(score => score.Origin == origin));

    private Table<IGrouping<string, SprintScore>> Leaderboard()
    {
        var table = Table
            .Of(ranked)
            .With("entrant", entrant => entrant.Key)
            .With("ratio", entrant => Math.Round(SprintRules.Ratio(entrant), 3));
        foreach (var origin in SprintRules.Origins)
        {
            table.With($"ratio_{origin.Year + 1}", entrant => Math.Round(Ratio(entrant, origin), 3));
        }

        return table
            .With("mean_wis", entrant => Math.Round(entrant.Average(score => score.Wis), 1))
            .With("scored", entrant => entrant.Count());
    }

    private Figure BySeason()
    {
        var rows = Enumerable.Reverse(ranked).ToList();
        var figure = new Figure(columns: 1, chartHeight: 130 + 20 * rows.Count);
        var chart = figure
            .Add("The score in each season", "WIS relative to the baseline", "")
            .LogAxis(horizontal: true)
            .VerticalLine(0, Palette.Grey)
            .Categories([.. rows.Select(entrant => entrant.Key)], vertical: true);
        foreach (var (index, origin) in SprintRules.Origins.Index())
        {
            chart.Points(
                [.. rows.Select(entrant => Math.Log10(Ratio(entrant, origin)))],
                [.. rows.Select((_, row) => (double)row)],
                Palette.Series(index),
                $"{origin.Year}/{origin.Year + 1}",
                size: 8
            );
        }

        return figure;
    }
}
