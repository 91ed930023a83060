using DengueEngine.Data;
using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Workflows;

namespace DengueEngine.Benchmarks;

/// <summary>
/// One model's scores on a window. Near is 1 to 12 weeks ahead and far 16 to 64. Of the counts in the four weeks after
/// a take-off, so many lay above the median.
/// </summary>
internal sealed record WindowScores(
    double Wis,
    double LogWis,
    double Cover50,
    double Cover90,
    double FarWis,
    double FarCover90,
    double TakeOffs,
    double Above
);

/// <summary>Origins in one of the corpus's panels, with the fold of networks that leaves its country out.</summary>
internal sealed record HeldOutWindow(string Name, int Fold, int FirstYear, int Every, int MostLocations = 63)
{
    /// <summary>Far forecasts are made at one origin in so many.</summary>
    private const int FarThinning = 3;

    /// <summary>The names that the release's catalogue has, with their shapes.</summary>
    private static readonly string[] Released = ["sri-lanka", "vietnam", "malaysia", "san-juan", "iquitos"];

    public static IReadOnlyList<HeldOutWindow> All { get; } =
    [
        new("brazil", 0, 2013, 11) { LastYear = 2021 },
        new("brazil-municipalities", 0, 2016, 9, 40) { LastYear = 2021 },
        new("vietnam", 0, 2002, 5),
        new("singapore-national", 0, 2006, 5),
        new("colombia-departments", 1, 2010, 17),
        new("thailand-provinces", 1, 2007, 7, 30),
        new("malaysia", 1, 2012, 4),
        new("iquitos", 1, 2004, 3),
        new("sri-lanka", 2, 2011, 17),
        new("cambodia-provinces", 2, 2002, 2),
        new("laos-provinces", 2, 2002, 2),
        new("philippines", 3, 2017, 5, 40) { LastYear = 2019 },
        new("indonesia-provinces", 3, 2011, 5, 30),
        new("san-juan", 3, 1995, 5),
        new("taiwan-counties", 3, 2006, 17),
    ];

    public int LastYear { get; init; } = 2025;

    public CorpusEntry Entry => Corpus.Entries.Single(entry => entry.Name == Name);

    /// <summary>The panel, thinned to its most locations among those that have counts before the first origin.</summary>
    private Panel Panel => field ??= Thin(Entry.Whole());

    public WindowScores Score(Forecaster model) => Summarise(options => Backtest.Run(Panel, [model], options).Scores);

    public WindowScores ScoreRelease(Bench bench)
    {
        var data = Released.Contains(Name) ? Name : bench[$"held-out-{Name}.csv"];
        if (data != Name)
        {
            using var writer = new StreamWriter(data);
            TidyWriter.Write(Panel, writer);
        }

        return Summarise(options =>
        {
            var folder = bench[$"release-{Name}-{options.Horizon}"];
            string[] origins =
            [
                .. new[] { "--first-origin", Dates.iso(options.FirstOrigin!.Value) },
                .. new[] { "--last-origin", Dates.iso(options.LastOrigin!.Value) },
                .. new[] { "--every", $"{options.Every}", "--horizon", $"{options.Horizon}" },
            ];
            Bench.Release([
                "backtest",
                data,
                .. "--models ensemble --set paths=1 --threads 1 --out".Split(' '),
                folder,
                .. origins,
            ]);
            var (reading, notes) = (new ScoreOptions(), new ScoreNotes());
            var given = ForecastReader.Read([Path.Combine(folder, ForecastsFile.FileName)], reading, notes);
            return new ForecastScorer(Panel, reading, notes).Score(given);
        });
    }

    private Panel Thin(Panel whole)
    {
        var before = whole.Through(whole.Calendar.FirstFrom(new DateOnly(FirstYear, 1, 1)));
        var begun = Pooled.trainingLocations(before).Where(one => Sample.present(before.Cases(one)).Length > 12);
        return Released.Contains(Name) ? whole : whole.Select(Workload.thin(MostLocations, begun.ToArray()));
    }

    private BacktestOptions Options(double weeks, int every)
    {
        var calendar = Panel.Calendar;
        var horizon = calendar.FromWeeks(weeks);
        var end = Math.Min(Panel.Periods - 1, calendar.IndexOf(new DateOnly(LastYear, 12, 31)));
        return new BacktestOptions
        {
            FirstOrigin = calendar.Start(calendar.FirstFrom(new DateOnly(FirstYear, 1, 1))),
            LastOrigin = calendar.Start(end - horizon),
            Every = every,
            Horizon = horizon,
            Threads = 1,
        };
    }

    private WindowScores Summarise(Func<BacktestOptions, IReadOnlyList<ScoredForecast>> backtest)
    {
        var nearScores = backtest(Options(12, Every));
        var near = new ScoreSummary(nearScores.Select(one => one.Score));
        var far = new ScoreSummary(
            from one in backtest(Options(64, FarThinning * Every + 1))
            where one.Horizon >= Panel.Calendar.FromWeeks(16)
            select one.Score
        );
        var takeOffs = nearScores.Where(FollowsTakeOff).Select(one => one.Score).ToList();
        return new WindowScores(
            near.Wis.Total,
            near.LogWis.Total,
            near.Coverage(0.5),
            near.Coverage(0.9),
            far.Wis.Total,
            far.Coverage(0.9),
            takeOffs.Count,
            takeOffs.Count(score => score.Observed > score.Median)
        );
    }

    /// <summary>Whether the last two weeks had 60 cases, and twice those of three weeks earlier.</summary>
    private bool FollowsTakeOff(ScoredForecast one)
    {
        var (location, origin) = (Panel.IndexOf(one.Location), Panel.Calendar.IndexOf(one.Origin));
        double Fortnight(int last) => Panel.CasesAt(location, last) + Panel.CasesAt(location, last - 1);
        return !Panel.Calendar.IsMonthly
            && one.Horizon <= 4
            && Fortnight(origin) >= Math.Max(60, 2 * Fortnight(origin - 3));
    }
}
