using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Studies.Penang;

/// <summary>ARIMAX for the biting rate, coupled with the SI-SIR model, four weeks ahead.</summary>
internal sealed class PenangStudy(Settings settings) : Study
{
    private const double PaperPopulation = 1_730_000;

    /// <summary>The windows of the paper's Tables 4 and 5, and its mean error in each.</summary>
    private static readonly (Window Window, double Mmre)[] Paper = [(new(260, 10, 4), 20.24), (new(223, 37, 4), 15.42)];

    private readonly LuSeries series = new(settings, PaperPlace.Penang, PaperPopulation);
    private readonly ArimaxSiSir.Options options = ClimateModels.Arimax(settings);
    private readonly int horizon = settings.Integer("horizon", 4, 2, 52);
    private readonly int longestLag = settings.Integer("granger_lags", 12, 1, 26);

    // An origin of 0 stands for the paper's.
    private readonly (int Origin, int Rounds)[] asked =
    [
        (settings.Integer("origin", 0, 0, 100_000), settings.Integer("rounds", 10, 1, 100_000)),
        (
            settings.Integer("extended_origin", 0, 0, 100_000),
            settings.Integer("extended_rounds", settings.Quick ? 15 : 37, 1, 100_000)
        ),
    ];

    public override string Title => "Penang: ARIMAX coupled with SI-SIR";

    public override string Citation =>
        "Lu, Lai, Teh and Tan (2025), Forecasting climate-driven dengue incidence in Penang, Malaysia. "
        + "doi:10.5614/j.math.fund.sci.2025.57.1.2";

    public override IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load) => LuSeries.Public(load);

    public override DataSet Prepare(DataSet data)
    {
        // A user's own origins count from the first week of a file, so the file stays whole.
        var keepsAll = !data.IsSimulated && asked.Any(window => window.Origin > 0);
        var lastWeek = asked.Zip(Paper, (own, paper) => paper.Window.FirstOrigin + own.Rounds - 1 + horizon).Max();
        var prepared = series.Prepare(
            data,
            [.. ArimaxSiSir.weather.Union(ArimaxSiSir.terms(options).Select(term => term.Covariate))],
            panel => !keepsAll && IsDated(panel) ? Math.Max(LuSeries.Weeks.Count, lastWeek) : null
        );
        var weeks = prepared.Panel.Periods;
        foreach (var window in Windows(prepared.Panel))
        {
            Require.that(
                window.FirstOrigin >= LuSeries.FewestTrainingWeeks && window.LastTarget <= weeks,
                $"penang cannot train on {window.FirstOrigin} weeks and forecast up to week {window.LastTarget}: it "
                    + $"needs {LuSeries.FewestTrainingWeeks} weeks to train on, and {data.Name} has {weeks} in all."
            );
        }

        return prepared;
    }

    public override void Run(DataSet data, RunContext run, Report report)
    {
        var panel = data.Panel;
        var smoothed = CaseCoupling.asPublished(options.Coupling, panel);
        Inputs(data).Write(report);
        report.Figure(
            "figure-1",
            "Figure 1. Weekly cases, rainfall and temperature.",
            PenangFigures.Data(panel, smoothed.Smoothed)
        );
        BitingRates(panel, smoothed, report);
        ClimateTests(panel, smoothed, report);
        var rounds = new PenangRounds(panel, options, run);
        var windows = Windows(panel);
        var (first, second) = (rounds.Run(windows[0]), rounds.Run(windows[1]));
        Compare(panel, first, second, report);
        Forecasts(panel, smoothed, first, second, report);
        Equation(first, second, report);
    }

    /// <summary>Whether the data hold the paper's windows, which are then found by date.</summary>
    private static bool IsDated(Panel panel) =>
        LuSeries.Covers(panel, Paper[1].Window.FirstOrigin, Paper[0].Window.LastTarget);

    private Window[] Windows(Panel panel) => [.. asked.Zip(Paper, (own, paper) => new Window(
                    own.Origin > 0 ? own.Origin
                        : IsDated(panel) ? LuSeries.Weeks.In(panel, paper.Window.FirstOrigin)
                        : LuSeries.Scale(paper.Window.FirstOrigin, panel),
                    own.Rounds,
                    horizon
                ))];

    private bool IsPapers(Panel panel, int index) =>
        Paper[index].Window is var paper
        && Windows(panel)[index] == paper with { FirstOrigin = LuSeries.Weeks.In(panel, paper.FirstOrigin) };

    private PaperInputs Inputs(DataSet data)
    {
        var panel = data.Panel;
        var inputs = series.Inputs(data, options.Coupling);
        foreach (var (index, window) in Windows(panel).Index())
        {
            inputs.UsedIf(
                IsPapers(panel, index),
                $"window of Table {4 + index}",
                $"{window.Rounds} rounds forecast weeks {window.FirstOrigin + 1} to {window.LastTarget}, "
                    + PaperInputs.Span(panel.Calendar, window.FirstOrigin, window.LastTarget - 1)
                    + (asked[index].Origin > 0 || IsDated(panel) ? "." : ", scaled from the paper's to these data.")
            );
        }

        return inputs
            .UsedIf(options.Covariates is null, "regressors", $"{TermModule.format(ArimaxSiSir.terms(options))}.")
            .Assumed("ARIMA order", "Each round's is chosen by AICc; the paper gives none.");
    }

    private void BitingRates(Panel panel, CaseCoupling.Coupling smoothed, Report report)
    {
        var raw = CaseCoupling.asPublished(ArimaxSiSir.unsmoothed(options).Coupling, panel);
        report.Figure(
            "figure-2",
            "Figure 2. The biting rate that makes the SI-SIR model follow the counts.",
            PenangFigures.BitingRates(panel.Calendar, smoothed, raw)
        );
        report.Table(
            "biting-rates",
            "The range of the biting rate, and how often the guards acted. The paper's, for Penang, "
                + "ran from 0.43 to 1.31.",
            PenangTables.BitingRates(
                panel,
                (PenangRounds.Smoothed, smoothed.Inversion),
                (PenangRounds.Raw, raw.Inversion)
            )
        );
    }

    private void ClimateTests(Panel panel, CaseCoupling.Coupling smoothed, Report report)
    {
        var rate = smoothed.Inversion.Rates;
        var (rain, temperature) = (
            panel.Covariate(CovariateNames.Rainfall, 0),
            panel.Covariate(CovariateNames.Temperature, 0)
        );
        report.Table(
            "table-2",
            "Table 2. Augmented Dickey-Fuller tests; a p of 0.01 means 0.01 or less. "
                + "The paper's statistics are for Penang.",
            PenangTables.Stationarity(rate, rain, temperature)
        );
        var (chosen, all) = PenangTables.Causality(rate, rain[..^1], temperature[..^1], longestLag);
        report.Table(
            "table-3",
            "Table 3. Granger tests in both directions, at the lag order that AIC chooses. "
                + "The paper's p-values are for Penang.",
            chosen
        );
        report.Data("granger-by-lag", "The same tests at every lag order:", all);
    }

    private void Compare(Panel panel, IReadOnlyList<Method> first, IReadOnlyList<Method> second, Report report)
    {
        report.Text(
            "As published, the series is smoothed and inverted once and then cut, and the weather is what was later "
                + "observed, so each round already knows part of what it forecasts. That is our reading of the "
                + "paper's Table 4, not a statement of its authors. In real time, nothing after the origin is used: "
                + "the history is extended from itself before it is smoothed. The forecaster also adds yearly "
                + "harmonics and shrinks its growth, so the run without those two is the paper's method without the "
                + "leak. Weeks with no count, or a count of zero, have no relative error."
        );
        var papers = Paper
            .Index()
            .Where(paper => IsPapers(panel, paper.Index))
            .Select(paper =>
                $" For Table {4 + paper.Index} the paper reports {Cell.Text(paper.Item.Mmre)}%, on Penang."
            );
        report.Table(
            "summary",
            "Mean relative error (MMRE) over the rounds of each window, with the share of counts inside the 90% "
                + $"intervals and the interval score of log(1 + cases).{string.Concat(papers)}",
            PenangTables.Summary(first, second)
        );
        report.Text(string.Join(' ', Windows(panel).Zip([first, second], Verdict)));
    }

    private void Forecasts(
        Panel panel,
        CaseCoupling.Coupling smoothed,
        IReadOnlyList<Method> first,
        IReadOnlyList<Method> second,
        Report report
    )
    {
        var windows = Windows(panel);
        report.Figure(
            "figure-3",
            $"Figure 3. {windows[0].Rounds} rounds of {horizon}-week forecasts.",
            PenangFigures.Rounds(panel, windows[0], first, smoothed.Smoothed)
        );
        report.Table(
            "table-4",
            "Table 4. Each round's forecasts and their relative errors.",
            PenangTables.Forecasts(first.Where(method => method.IsMain), panel.Calendar)
        );
        report.Figure(
            "figure-4",
            $"Figure 4. The extended window of {windows[1].Rounds} rounds. "
                + "From (a) to (b) only the leak is taken away.",
            PenangFigures.Rounds(panel, windows[1], second)
        );
        report.Table(
            "table-5",
            "Table 5. Each round's MMRE in the extended window.",
            PenangTables.Rounds(second.Where(method => method.IsMain))
        );
    }

    private static void Equation(IReadOnlyList<Method> first, IReadOnlyList<Method> second, Report report)
    {
        var rounds = (
            from method in first.Concat(second)
            where method.IsMain
            from round in method.Rounds
            where round.Equation is not null
            orderby round.Origin
            select (method.Protocol, Round: round)
        )
            .DistinctBy(one => (one.Protocol, one.Round.Origin))
            .ToList();
        report.Table(
            "equation-5",
            "Equation 5 in the first round of Table 4: the regression of the biting rate, per unit of each term, "
                + "and its errors' ARIMA coefficients.",
            PenangTables.Coefficients(rounds.Where(one => one.Round.Origin == first[0].Rounds[0].Origin))
        );
        report.Data("equation-5-by-round", "The same in every round:", PenangTables.Coefficients(rounds));
    }

    private static string Verdict(Window window, IReadOnlyList<Method> methods)
    {
        double Error(string protocol, string model) =>
            methods.First(method => method.Protocol == protocol && method.Model == model).Mmre;
        var (coupled, flat) = (Error(Protocol.RealTime, PenangRounds.Coupled), Error(Protocol.RealTime, "flat"));
        return double.IsNaN(coupled)
            ? $"The {window.Rounds} rounds from week {window.FirstOrigin} have no count to score."
            : $"Over the {window.Rounds} rounds from week {window.FirstOrigin}, the model's real-time error of "
                + $"{coupled:0.0}% is {(coupled < flat ? "below" : "not below")} the {flat:0.0}% of carrying the last "
                + $"count forward, and without weather it is {Error(Protocol.RealTime, PenangRounds.NoWeather):0.0}%. "
                + $"The paper's method alone scores {Error(Protocol.RealTime, PenangRounds.Plain):0.0}% in real time "
                + $"and {Error(Protocol.AsPublished, PenangRounds.Coupled):0.0}% as published.";
    }
}
