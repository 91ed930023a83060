using DengueEngine.Experiments;

namespace DengueEngine.Benchmarks;

internal sealed class NowcastBenchmark : IBenchmark
{
    /// <summary>NobBS 1.1.0 is not in Debian, so its time is that of the run that made its nowcasts.</summary>
    private const double NobBsSeconds = 15;

    public string Name => "nowcast";

    public string Description =>
        "Nowcasts of the last four weeks, against InfoDengue's in Brazil and NobBS's in Puerto Rico.";

    public IEnumerable<Table> Run(Bench bench)
    {
        yield return Brazil();
        yield return PuertoRico(bench);
    }

    private static List<ScoredForecast> Nowcasts(ForecastPlan plan, Vintages vintages) =>
        [
            .. plan.Knowing(vintages, new RunContext())
                .Nowcasts.Values.SelectMany(issued => issued.Score(plan.Panel))
                .Where(scored => scored.Model == IssuedNowcast.Model),
        ];

    private static Table<(string Name, List<ScoredForecast> Scores)> Brazil()
    {
        var (vintages, plan) = LateData.Brazil();
        var theirs = LateData
            .Rows("infodengue-nowcasts.csv")
            .Where(cells => cells[3].Length > 0)
            .ToDictionary(
                cells => (AsOf: LateData.Date(cells[0]), Week: LateData.Date(cells[1]), State: cells[2]),
                cells => ScoredWindow.Number(cells[3])
            );
        double Theirs(ScoredForecast scored) =>
            theirs.GetValueOrDefault(
                (scored.Origin.AddDays(7), scored.Origin.AddDays(7 * scored.Horizon), scored.Location),
                double.NaN
            );
        double Ratio(List<ScoredForecast> scores, Func<double, double> scale) =>
            scores.Sum(scored => Math.Abs(scale(scored.Score.Median) - scale(scored.Score.Observed)))
            / scores.Sum(scored => Math.Abs(scale(Theirs(scored)) - scale(scored.Score.Observed)));
        var shared = Nowcasts(plan, vintages).FindAll(scored => !double.IsNaN(Theirs(scored)));
        return Table
            .Of(LateData.Halves(shared, scored => scored.Location))
            .With("states", half => half.Name)
            .With("tasks", half => half.Scores.Count)
            .With("mae", half => LateData.Summary(half.Scores).Mae)
            .With("to_infodengue", half => Ratio(half.Scores, count => count))
            .With("log_to_infodengue", half => Ratio(half.Scores, double.LogP1))
            .With("cover50", half => LateData.Summary(half.Scores).Coverage(0.5))
            .With("cover90", half => LateData.Summary(half.Scores).Coverage(0.9));
    }

    private static Table<(string Name, List<ScoredForecast> Scores)> PuertoRico(Bench bench)
    {
        const string Register = "puerto-rico.csv";
        var set = LateData.Load(Register);
        var theirs = LateData
            .Rows("nobbs-nowcasts.csv")
            .ToLookup(
                cells => (AsOf: LateData.Date(cells[0]), Week: LateData.Date(cells[1])),
                cells => ScoredWindow.Number(cells[3])
            );
        double Theirs(ScoredForecast scored) =>
            Scores
                .Wis([.. theirs[(scored.Origin, scored.Origin.AddDays(7 * scored.Horizon))]], scored.Score.Observed)
                .Total;
        var dates = theirs.Select(task => task.Key.AsOf).Distinct().ToList();
        var plan = new ForecastPlan(set.Panel, [.. dates.Select(set.Panel.Calendar.IndexOf)], Horizon: 1);
        List<ScoredForecast> scores = [];
        var seconds = Bench.CpuSeconds(() => scores = Nowcasts(plan, set.Vintages!)) / dates.Count;
        var command = Bench.Dengue(
            "nowcast",
            LateData.PathOf(Register),
            "--as-of",
            Dates.iso(dates[^1]),
            "--threads",
            "1",
            "--out",
            bench["nowcast"]
        );
        return Table
            .Of(LateData.Halves(scores, scored => scored.Origin))
            .With("dates", half => half.Name)
            .With("tasks", half => half.Scores.Count)
            .With("wis", half => LateData.Summary(half.Scores).Wis.Total)
            .With("to_nobbs", half => LateData.Summary(half.Scores).Wis.Total / half.Scores.Average(Theirs))
            .With("cover50", half => LateData.Summary(half.Scores).Coverage(0.5))
            .With("cover90", half => LateData.Summary(half.Scores).Coverage(0.9))
            .With("time_to_nobbs", _ => seconds / NobBsSeconds)
            .With("whole_command_to_nobbs", _ => command.CpuSeconds / NobBsSeconds);
    }
}
