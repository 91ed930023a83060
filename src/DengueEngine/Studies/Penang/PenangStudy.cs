using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Studies.Penang;

/// <summary>ARIMAX for the biting rate, coupled with the SI-SIR model, four weeks ahead.</summary>
internal sealed class PenangStudy(Settings settings) : Study
{
    private const int FewestTrainingWeeks = 52;

    private readonly int smoothing = settings.Smoothing();
    private readonly int paths = settings.Paths();
    private readonly int horizon = settings.Integer("horizon", 4, 2, 52);
    private readonly int longestLag = settings.Integer("granger_lags", 12, 1, 26);

    // An origin of 0 stands for the paper's, scaled to the length of the series.
    private readonly int origin = settings.Integer("origin", 0, 0, 100_000);
    private readonly int rounds = settings.Integer("rounds", 10, 1, 100_000);
    private readonly int extendedOrigin = settings.Integer("extended_origin", 0, 0, 100_000);
    private readonly int extendedRounds = settings.Integer("extended_rounds", settings.Quick ? 15 : 37, 1, 100_000);

    public override string Title => "Penang: ARIMAX coupled with SI-SIR";

    public override string Citation =>
        "Lu, Lai, Teh and Tan (2025), Forecasting climate-driven dengue incidence in Penang, Malaysia. doi:10.5614/j.math.fund.sci.2025.57.1.2";

    public override IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load) => LuSeries.Public(load);

    public override DataSet Prepare(DataSet data)
    {
        var series = LuSeries.Prepare("penang", data, ArimaxSiSir.weather);
        foreach (var window in Windows(series.Panel))
        {
            Require.that(
                window.FirstOrigin >= FewestTrainingWeeks && window.LastTarget <= series.Panel.Periods,
                $"penang cannot train on {window.FirstOrigin} weeks and forecast up to week {window.LastTarget}: "
                    + $"it needs {FewestTrainingWeeks} weeks to train on, and {data.Name} has {series.Panel.Periods} in all."
            );
        }

        return series;
    }

    public override void Run(DataSet data, RunContext run, Report report)
    {
        var panel = data.Panel;
        var smoothed = CaseCoupling.fit(smoothing, panel, 0);
        report.Figure(
            "figure-1",
            "Figure 1. Weekly cases, rainfall and temperature.",
            PenangFigures.Data(panel, smoothed.Smoothed)
        );
        BitingRates(panel, smoothed, report);
        ClimateTests(panel, smoothed, report);
        Forecasts(panel, smoothed, run, report);
    }

    private Window[] Windows(Panel panel) =>
        [
            new(origin > 0 ? origin : LuSeries.Scale(260, panel), rounds, horizon),
            new(extendedOrigin > 0 ? extendedOrigin : LuSeries.Scale(223, panel), extendedRounds, horizon),
        ];

    private static void BitingRates(Panel panel, CaseCoupling.Coupling smoothed, Report report)
    {
        var raw = CaseCoupling.fit(1, panel, 0);
        report.Figure(
            "figure-2",
            "Figure 2. The biting rate that makes the SI-SIR model follow the counts.",
            PenangFigures.BitingRates(panel.Calendar, smoothed, raw)
        );
        report.Table(
            "biting-rates",
            "The range of the biting rate, and how often the guards acted. The paper's, for Penang, ran from 0.43 to 1.31.",
            new Table("counts", "least", "greatest", "counts_interpolated", "counts_floored", "rates_bounded").AddRange(
                from fit in new[]
                {
                    (Name: PenangRounds.Smoothed, smoothed.Inversion),
                    (Name: PenangRounds.Raw, raw.Inversion),
                }
                let rates = fit.Inversion.Rates
                select new object?[]
                {
                    fit.Name,
                    rates.Min(),
                    rates.Max(),
                    TimeSeries.countMissing(panel.Cases(0)),
                    fit.Inversion.Floored,
                    fit.Inversion.Bounded,
                }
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
            "Table 2. Augmented Dickey-Fuller tests; a p of 0.01 means 0.01 or less. The paper's statistics are for Penang.",
            PenangTables.Stationarity(rate, rain, temperature)
        );
        var (chosen, all) = PenangTables.Causality(rate, rain[..^1], temperature[..^1], longestLag);
        report.Table(
            "table-3",
            "Table 3. Granger tests in both directions, at the lag order that AIC chooses. The paper's p-values are for Penang.",
            chosen
        );
        report.Data("granger-by-lag", "The same tests at every lag order:", all);
    }

    private void Forecasts(Panel panel, CaseCoupling.Coupling smoothed, RunContext run, Report report)
    {
        var windows = Windows(panel);
        var runner = new PenangRounds(panel, smoothing, paths, run);
        var (first, second) = (runner.Run(windows[0]), runner.Run(windows[1]));
        report.Text(
            "As published, the series is smoothed and inverted once and then cut, and the weather is what was later observed, so each round "
                + "already knows part of what it forecasts. That is our reading of the paper's Table 4, not a statement of its authors. In real "
                + "time, nothing after the origin is used. Weeks with no count, or a count of zero, are not scored."
                + (
                    panel.Periods == LuSeries.PaperWeeks
                        ? ""
                        : $" Unless set, the windows are scaled from the paper's 365 weeks to these {panel.Periods}."
                )
        );
        report.Table(
            "summary",
            "Mean relative error (MMRE) over the rounds of each window. The paper reports "
                + $"{Cell.Text(PenangTables.PaperShortMmre)}% and {Cell.Text(PenangTables.PaperLongMmre)}% on Penang.",
            PenangTables.Summary(first, second)
        );
        report.Text($"{Verdict(windows[0], first)} {Verdict(windows[1], second)}");
        report.Figure(
            "figure-3",
            $"Figure 3. {rounds} rounds of {horizon}-week forecasts.",
            PenangFigures.Rounds(panel, windows[0], first, smoothed.Smoothed)
        );
        report.Table(
            "table-4",
            "Table 4. Each round's forecasts and their relative errors.",
            PenangTables.Forecasts(first.Where(method => method.Counts != PenangRounds.Raw), panel.Calendar)
        );
        report.Figure(
            "figure-4",
            $"Figure 4. The extended window of {extendedRounds} rounds.",
            PenangFigures.Rounds(panel, windows[1], second)
        );
        report.Table(
            "table-5",
            "Table 5. Each round's MMRE in the extended window.",
            PenangTables.Rounds(second.Where(method => method.Counts != PenangRounds.Raw))
        );
    }

    private static string Verdict(Window window, IReadOnlyList<Method> methods)
    {
        var realTime = methods.Where(method => method.Protocol == Protocol.RealTime).ToList();
        var (coupled, flat) = (
            realTime.First(method => method.Counts == PenangRounds.Smoothed).Mmre,
            realTime.First(method => method.Model == "flat").Mmre
        );
        return double.IsNaN(coupled)
            ? $"The {window.Rounds} rounds from week {window.FirstOrigin} have no count to score."
            : $"Over the {window.Rounds} rounds from week {window.FirstOrigin}, the model's real-time error of {Cell.Short(coupled)}% is "
                + $"{(coupled < flat ? "below" : "not below")} the {Cell.Short(flat)}% of carrying the last count forward.";
    }
}
