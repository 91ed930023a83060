using System.Globalization;
using DengueEngine.Data.Files;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>The scores of the challenge's teams, and of models that enter it now.</summary>
internal static class ChallengeEntries
{
    public const string TeamsFile = "noaa/dengue_forecast_scores.csv";

    public static List<ChallengeScore> OfTeams(string path, int[] seasons)
    {
        using var file = DelimitedFile.Open(path);
        string Text(string column) => file[file.Column(column)];
        List<ChallengeScore> scores = [];
        while (file.Read())
        {
            var season = int.Parse(Text("season")[..4], CultureInfo.InvariantCulture);
            if (Text("metric.type") == "LS" && Text("metric") != "NA" && seasons.Contains(season))
            {
                scores.Add(
                    new ChallengeScore(
                        Text("team") == "baseline" ? "challenge baseline" : $"team {Text("team")}",
                        Text("location") == "sanjuan" ? "san-juan" : "iquitos",
                        ChallengeRules.Targets[
                            Array.IndexOf(["peakweek", "peakinc", "seasoninc"], Text("prediction.target"))
                        ],
                        season,
                        (int)file.Number(file.Column("forecast.week")),
                        ChallengeRules.Floored(
                            Text("metric") == "-Inf" ? double.NegativeInfinity : file.Number(file.Column("metric"))
                        )
                    )
                );
            }
        }

        return scores;
    }

    /// <summary>A forecast to the season's end for each model, season and week, from the history by then.</summary>
    public static List<(ChallengeCity City, int Season, int Week, ForecastTask Task)> Tasks(
        ChallengeCity city,
        Panel panel,
        IReadOnlyList<Forecaster> models,
        int[] seasons,
        IEnumerable<int> weeks
    ) =>
        [
            .. from season in seasons
            from week in weeks
            let plan = new ForecastPlan(
                panel,
                [city.SeasonStart(panel, season) + week - 1],
                ChallengeRules.SeasonWeeks - week
            )
            {
                KeptPaths = ForecastPlan.AllPaths,
            }
            from task in plan.Tasks(models)
            select (city, season, week, task),
        ];

    /// <summary>Scores each forecast as it is made, so that its paths need not be kept.</summary>
    public static List<ChallengeScore> OfModels(
        IReadOnlyList<(ChallengeCity City, int Season, int Week, ForecastTask Task)> tasks,
        RunContext run
    )
    {
        var results = run.Map("Forecasting the seasons", tasks, entry =>
            Enter(entry.City, entry.Season, entry.Week, entry.Task, run.Seed)
        );
        results.Select(result => result.Failure).OfType<TaskFailure>().ToList().ForEach(run.Failures.Enqueue);
        return [.. results.SelectMany(result => result.Scores)];
    }

    private static (ChallengeScore[] Scores, TaskFailure? Failure) Enter(
        ChallengeCity city,
        int season,
        int week,
        ForecastTask task,
        long seed
    )
    {
        var outcome = task.Run(seed);
        if (outcome.Forecasts is not [var issued])
        {
            return ([], outcome.Failure);
        }

        Require.that(
            issued.Forecast.PathCount > 0,
            $"The challenge needs sample paths, and {issued.Model} gives none. Choose another, such as ensemble."
        );
        var (counts, start) = (task.Plan.Panel.Cases(0), task.Origin + 1 - week);
        var targets = SeasonTargets.Of(counts[..(task.Origin + 1)], start, ChallengeRules.SeasonWeeks, issued.Forecast);
        return (
            [
                .. ChallengeRules
                    .Score(city, counts[start..(start + ChallengeRules.SeasonWeeks)], targets)
                    .Select(score => new ChallengeScore(
                        issued.Model,
                        city.Name,
                        score.Target,
                        season,
                        week,
                        score.LogScore
                    )),
            ],
            null
        );
    }
}
