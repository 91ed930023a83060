using DengueEngine.Data;
using DengueEngine.Exchange;
using DengueEngine.Experiments;
using DengueEngine.Workflows;

namespace DengueEngine.Benchmarks;

/// <summary>
/// One model's scores on a window. Near is 1 to 12 weeks ahead and far 16 to 64. Of the counts in the four weeks after
/// a take-off, so many lay above the median. Cases is the sum of the near targets, by which to check the tasks.
/// </summary>
internal sealed record WindowScores(
    double Cases,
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
        new("brazil", 0, 2013, 13),
        new("vietnam", 0, 2002, 4),
        new("singapore-national", 0, 2005, 7),
        new("laos-provinces", 0, 2001, 2),
        new("laos-national", 0, 2013, 5),
        new("cambodia-provinces", 0, 2001, 2),
        new("colombia-departments", 1, 2010, 15),
        new("malaysia", 1, 2012, 5),
        new("thailand-provinces", 1, 2007, 5, 30),
        new("san-juan", 1, 1994, 6),
        new("iquitos", 1, 2003, 4),
        new("sri-lanka", 2, 2010, 15),
        new("philippines", 2, 2017, 7, 40),
        new("indonesia-provinces", 2, 2010, 5, 30),
    ];

    public CorpusEntry Entry => Corpus.Entries.Single(entry => entry.Name == Name);

    /// <summary>The panel as the shipped network knows it, thinned to its most locations.</summary>
    private Panel Panel => field ??= Thin(Entry.Source().Panel);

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

    /// <summary>Locations by rank of size: most from near the top, and ever fewer down to the smallest 30%.</summary>
    private Panel Thin(Panel whole)
    {
        var ranked = Enumerable
            .Range(0, whole.Locations.Count)
            .OrderByDescending(location => Sample.present(whole.Cases(location)).Sum())
            .ToList();
        int Rank(int k) =>
            2 + k + (int)((ranked.Count - MostLocations) * 0.7 * Math.Pow((double)k / MostLocations, 2.5));
        return ranked.Count <= MostLocations
            ? whole
            : whole.Select([.. Enumerable.Range(0, MostLocations).Select(k => ranked[Rank(k)]).Order()]);
    }

    /// <summary>The last origin leaves at least so many weeks to score.</summary>
    private BacktestOptions Options(double weeks, double scoredWeeks, int every)
    {
        var calendar = Panel.Calendar;
        return new BacktestOptions
        {
            FirstOrigin = calendar.Start(calendar.FirstFrom(new DateOnly(FirstYear, 1, 1))),
            LastOrigin = calendar.Start(Panel.Periods - 1 - calendar.FromWeeks(scoredWeeks)),
            Every = every,
            Horizon = calendar.FromWeeks(weeks),
            Threads = 1,
        };
    }

    private WindowScores Summarise(Func<BacktestOptions, IReadOnlyList<ScoredForecast>> backtest)
    {
        var nearScores = backtest(Options(12, 12, Every));
        var near = new ScoreSummary(nearScores.Select(one => one.Score));
        var far = new ScoreSummary(
            from one in backtest(Options(64, 40, FarThinning * Every))
            where one.Horizon >= Panel.Calendar.FromWeeks(16)
            select one.Score
        );
        var takeOffs = nearScores.Where(FollowsTakeOff).Select(one => one.Score).ToList();
        return new WindowScores(
            nearScores.Sum(one => one.Score.Observed),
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
