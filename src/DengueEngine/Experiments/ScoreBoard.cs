namespace DengueEngine.Experiments;

/// <summary>A model's scores over some tasks, and its WIS as a multiple of the baseline's on those that both forecast.</summary>
internal sealed record Standing(
    string Model,
    ScoreSummary Summary,
    int Shared,
    double RelativeWis,
    double RelativeLogWis
);

/// <summary>Sums up scored forecasts and compares the models.</summary>
internal sealed class ScoreBoard
{
    private readonly IReadOnlyList<ScoredForecast> scores;
    private readonly ILookup<string, ScoredForecast> byModel;
    private readonly Dictionary<(string, DateOnly, int), TaskScore> baselineScores;

    /// <summary>Without a named baseline it is <c>flat</c>, or else the first model.</summary>
    public ScoreBoard(IReadOnlyList<ScoredForecast> scores, string? baseline)
    {
        this.scores = scores;
        byModel = scores.ToLookup(scored => scored.Model);
        Models = [.. byModel.Select(model => model.Key)];
        Baseline = baseline ?? (Models.Contains("flat") || Models.Count == 0 ? "flat" : Models[0]);
        baselineScores = Of(Baseline).ToDictionary(scored => scored.Task, scored => scored.Score);
    }

    public IReadOnlyList<string> Models { get; }

    public string Baseline { get; }

    public static void CheckBaseline(string? baseline, IReadOnlyCollection<string> models)
    {
        if (baseline is not null && !models.Contains(baseline))
        {
            throw Spelling.Unknown("baseline", baseline, models);
        }
    }

    public IEnumerable<ScoredForecast> Of(string model) => byModel[model];

    /// <summary>A model's standing in each group of its tasks, in the order in which the groups first occur.</summary>
    public IEnumerable<(TKey Key, Standing Standing)> By<TKey>(string model, Func<ScoredForecast, TKey> key) =>
        Of(model).GroupBy(key).Select(group => (group.Key, Stand(model, [.. group])));

    /// <summary>scores.csv. The column "by" says what a row is broken down by; "all" stands in the other columns.</summary>
    public Table Scores()
    {
        var table = new Table(
            "model",
            "by",
            "location",
            "horizon",
            "tasks",
            "wis",
            "dispersion",
            "overprediction",
            "underprediction",
            "log_wis",
            "log_dispersion",
            "log_overprediction",
            "log_underprediction",
            "crps",
            "mae",
            "rmse",
            "mape",
            "mape_zeros_left_out",
            "bias",
            "cover50",
            "cover90",
            "cover95",
            "baseline",
            "shared_tasks",
            "relative_wis",
            "relative_log_wis"
        );
        foreach (
            var (by, byLocation, byHorizon) in new[]
            {
                ("model", false, false),
                ("horizon", false, true),
                ("location", true, false),
                ("location and horizon", true, true),
            }
        )
        {
            foreach (var model in Models)
            {
                foreach (
                    var (key, standing) in By(model, scored =>
                        (Location: byLocation ? scored.Location : "all", Horizon: byHorizon ? scored.Horizon : 0)
                    )
                )
                {
                    var (mean, wis, log) = (standing.Summary, standing.Summary.Wis, standing.Summary.LogWis);
                    table.Add(
                        model,
                        by,
                        key.Location,
                        byHorizon ? key.Horizon : "all",
                        mean.Tasks,
                        wis.Total,
                        wis.Dispersion,
                        wis.Overprediction,
                        wis.Underprediction,
                        log.Total,
                        log.Dispersion,
                        log.Overprediction,
                        log.Underprediction,
                        mean.Crps,
                        mean.Mae,
                        mean.Rmse,
                        mean.Mape,
                        mean.Zeros,
                        mean.Bias,
                        mean.Coverage(0.5),
                        mean.Coverage(0.9),
                        mean.Coverage(0.95),
                        Baseline,
                        standing.Shared,
                        standing.RelativeWis,
                        standing.RelativeLogWis
                    );
                }
            }
        }

        return table;
    }

    /// <summary>The models from best to worst on the tasks that all of them forecast, with how far each is behind the best.</summary>
    public Table Leaderboard(PeriodCalendar calendar, RandomStream random)
    {
        var table = new Table(
            "model",
            "tasks",
            "wis",
            "relative_wis",
            "behind_best",
            "behind_lower",
            "behind_upper",
            "log_wis",
            "log_behind_best",
            "log_behind_lower",
            "log_behind_upper",
            "cover50",
            "cover90"
        );
        var common = scores
            .CountBy(scored => scored.Task)
            .Where(task => task.Value == Models.Count)
            .Select(task => task.Key)
            .ToHashSet();
        var ranked = Models
            .Select(model => Of(model).Where(scored => common.Contains(scored.Task)).ToList())
            .Where(tasks => tasks.Count > 0)
            .OrderBy(tasks => tasks.Sum(scored => scored.Score.Wis.Total))
            .ToList();
        foreach (var tasks in ranked)
        {
            var standing = Stand(tasks[0].Model, tasks);
            object?[] Behind(Func<TaskScore, double> score) =>
                Difference(tasks, ranked[0], score, calendar, random.Derive(standing.Model));
            table.Add([
                standing.Model,
                tasks.Count,
                standing.Summary.Wis.Total,
                standing.RelativeWis,
                .. Behind(score => score.Wis.Total),
                standing.Summary.LogWis.Total,
                .. Behind(score => score.LogWis.Total),
                standing.Summary.Coverage(0.5),
                standing.Summary.Coverage(0.9),
            ]);
        }

        return table;
    }

    private Standing Stand(string model, List<ScoredForecast> tasks)
    {
        var shared = tasks.Where(scored => baselineScores.ContainsKey(scored.Task)).ToList();
        double Relative(Func<TaskScore, double> score) =>
            shared.Sum(scored => score(baselineScores[scored.Task])) is > 0 and var theirs
                ? shared.Sum(scored => score(scored.Score)) / theirs
                : double.NaN;
        return new Standing(
            model,
            new ScoreSummary(tasks.Select(scored => scored.Score)),
            shared.Count,
            Relative(score => score.Wis.Total),
            Relative(score => score.LogWis.Total)
        );
    }

    /// <summary>The mean difference and its interval.</summary>
    private static object?[] Difference(
        List<ScoredForecast> ours,
        List<ScoredForecast> best,
        Func<TaskScore, double> score,
        PeriodCalendar calendar,
        RandomStream random
    )
    {
        var theirs = best.ToDictionary(scored => scored.Task, scored => score(scored.Score));
        var origins = ours.GroupBy(scored => calendar.IndexOf(scored.Origin)).OrderBy(origin => origin.Key).ToList();
        double[] totals =
        [
            .. origins.Select(origin => origin.Sum(scored => score(scored.Score) - theirs[scored.Task])),
        ];
        var block = Comparison.blockLength(
            [.. origins.Select(origin => origin.Key)],
            ours.Max(scored => scored.Horizon)
        );
        var interval = Comparison.interval(totals, [.. origins.Select(origin => origin.Count())], block, random);
        return [totals.Sum() / ours.Count, interval[0], interval[1]];
    }
}
