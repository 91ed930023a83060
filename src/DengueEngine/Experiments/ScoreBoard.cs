namespace DengueEngine.Experiments;

/// <summary>A model's scores over some tasks, and its WIS over the baseline's on those that both forecast.</summary>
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
    private readonly ILookup<string, ScoredForecast> byModel;
    private readonly Dictionary<(string, DateOnly, int), TaskScore> baselineScores;

    /// <summary>Without a named baseline it is <c>flat</c>, or else the first model.</summary>
    public ScoreBoard(IReadOnlyList<ScoredForecast> scores, string? baseline)
    {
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

    /// <summary>scores.csv. The column "by" says what a row is broken down by; "all" stands in the others.</summary>
    public Table Scores()
    {
        (string By, bool Location, bool Horizon)[] breakdowns =
        [
            ("model", false, false),
            ("horizon", false, true),
            ("location", true, false),
            ("location and horizon", true, true),
        ];
        var rows =
            from breakdown in breakdowns
            from model in Models
            from part in By(model, scored =>
                (
                    Location: breakdown.Location ? scored.Location : "all",
                    Horizon: breakdown.Horizon ? (object)scored.Horizon : "all"
                )
            )
            let mean = part.Standing.Summary
            select (breakdown.By, part.Key, part.Standing, Mean: mean, mean.Wis, Log: mean.LogWis);
        return Table
            .Of(rows)
            .With("model", row => row.Standing.Model)
            .With("by", row => row.By)
            .With("location", row => row.Key.Location)
            .With("horizon", row => row.Key.Horizon)
            .With("tasks", row => row.Mean.Tasks)
            .With("wis", row => row.Wis.Total)
            .With("dispersion", row => row.Wis.Dispersion)
            .With("overprediction", row => row.Wis.Overprediction)
            .With("underprediction", row => row.Wis.Underprediction)
            .With("log_wis", row => row.Log.Total)
            .With("log_dispersion", row => row.Log.Dispersion)
            .With("log_overprediction", row => row.Log.Overprediction)
            .With("log_underprediction", row => row.Log.Underprediction)
            .With("crps", row => row.Mean.Crps)
            .With("mae", row => row.Mean.Mae)
            .With("rmse", row => row.Mean.Rmse)
            .With("mape", row => row.Mean.Mape)
            .With("mape_zeros_left_out", row => row.Mean.Zeros)
            .With("bias", row => row.Mean.Bias)
            .With("cover50", row => row.Mean.Coverage(0.5))
            .With("cover90", row => row.Mean.Coverage(0.9))
            .With("cover95", row => row.Mean.Coverage(0.95))
            .With("baseline", _ => Baseline)
            .With("shared_tasks", row => row.Standing.Shared)
            .With("relative_wis", row => row.Standing.RelativeWis)
            .With("relative_log_wis", row => row.Standing.RelativeLogWis);
    }

    public Standing Stand(string model, List<ScoredForecast> tasks)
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
}
