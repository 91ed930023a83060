using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Figures;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Studies.Selangor;

/// <summary>Regression, wavelets and an LSTM for the biting rate, coupled with the SI-SIR model, up to two years ahead.</summary>
internal sealed class SelangorStudy(Settings settings) : Study
{
    private const int FewestTrainingWeeks = 52;
    private const string PapersData = "The paper's figures are for its own data, on Selangor from 2014 to 2020.";

    private readonly ClimateApproach.Options options = ClimateModels.Read(ClimateApproach.Approach.Coupled, settings);
    private readonly int seeds = settings.Integer("seeds", settings.Quick ? 2 : 5, 1, 1000);

    // No windows, or a split of 0, stand for the paper's, scaled to the length of the series.
    private readonly IReadOnlyList<int> firstWeeks = settings.Integers("windows");
    private readonly int split = settings.Integer("split", 0, 0, 100_000);

    public override string Title => "Selangor: regression and an LSTM coupled with SI-SIR";

    public override string Citation =>
        "Lu, Teh, Tay, Abu Kassim, Fam and Soewono (2024), Application of multiple linear regression model and long short-term memory "
        + "with compartmental model to forecast dengue cases in Selangor, Malaysia based on climate variables.";

    public override IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load) => LuSeries.Public(load);

    public override DataSet Prepare(DataSet data)
    {
        var series = LuSeries.Prepare("selangor", data, ClimateForecaster.Covariates);
        var weeks = series.Panel.Periods;
        Require.that(
            firstWeeks.Count <= SelangorPaper.Windows.Length,
            $"selangor takes at most four windows, not {firstWeeks.Count}."
        );
        Require.that(
            split <= weeks,
            $"selangor cannot split its scores at week {split}: {data.Name} has {weeks} weeks."
        );
        foreach (var window in Windows(series.Panel))
        {
            Require.that(
                window.First > FewestTrainingWeeks && window.First <= weeks,
                $"selangor cannot start a window at week {window.First}: on {data.Name}, windows start from week {FewestTrainingWeeks + 1} to {weeks}."
            );
        }

        return series;
    }

    public override void Run(DataSet data, RunContext run, Report report)
    {
        var (panel, windows) = (data.Panel, Windows(data.Panel));
        var forecasts = new SelangorForecasts(panel, options, seeds, run);
        var entries = forecasts.Run(windows);
        Describe(panel, forecasts.Whole, windows[0], report);
        Correlations(panel, forecasts.Whole.Inversion.Rates, report);
        Stages(panel.Calendar, forecasts, entries.First(entry => entry.Model == SelangorForecasts.Proposed), report);
        Compare(panel, entries, windows, report);
        foreach (var (index, window) in windows.Index())
        {
            Window(panel.Calendar, index, [.. entries.Where(entry => entry.Window == window)], report);
        }

        report.Data(
            "errors-by-seed",
            "Every model's errors in every window, for each seed:",
            SelangorTables.BySeed(entries)
        );
        report.Data("point-forecasts", "The forecasts themselves:", SelangorTables.Forecasts(entries, panel.Calendar));
    }

    private TestWindow[] Windows(Panel panel)
    {
        var last = split > 0 ? split : LuSeries.Scale(SelangorPaper.Split, panel);
        return firstWeeks.Count > 0
            ? [.. firstWeeks.Distinct().Select(week => new TestWindow(week, last, panel.Periods, 0))]
            :
            [
                .. SelangorPaper.Windows.Select(week => new TestWindow(
                    LuSeries.Scale(week, panel),
                    last,
                    panel.Periods,
                    week
                )),
            ];
    }

    private static void Describe(Panel panel, CaseCoupling.Coupling whole, TestWindow window, Report report)
    {
        report.Figure(
            "figure-2",
            "Figure 2. Reported and smoothed cases.",
            SelangorDataFigures.Cases(panel, whole.Smoothed, window)
        );
        report.Figure("figure-3", "Figure 3. The weekly weather.", SelangorDataFigures.Weather(panel));
        report.Figure(
            "figure-4",
            "Figure 4. The biting rate that makes the SI-SIR model follow the smoothed cases.",
            new Figure().AddBitingRate("", panel.Calendar, whole)
        );
        report.Text(
            $"To find it, {TimeSeries.countMissing(panel.Cases(0))} missing counts were interpolated, {whole.Inversion.Floored} counts "
                + $"were raised to the floor and {whole.Inversion.Bounded} rates were moved to a bound. An interpolated week is never scored."
        );
    }

    private static void Correlations(Panel panel, double[] rates, Report report)
    {
        report.Table(
            "table-2",
            $"Table 2. Pearson tests of cases against the weather. {PapersData}",
            SelangorTables.AgainstWeather("disease_cases", panel.Cases(0), panel, SelangorPaper.Cases)
        );
        report.Table(
            "table-3",
            $"Table 3. Pearson tests of the biting rate against the weather. {PapersData}",
            SelangorTables.AgainstWeather("biting_rate", rates, panel, SelangorPaper.BitingRate)
        );
        report.Table(
            "table-4",
            $"Table 4. Pearson tests within the weather. {PapersData} Its first p is an upper bound.",
            SelangorTables.WithinWeather(panel)
        );
        report.Text(
            "These tests take the weeks to be independent. Neighbouring weeks are alike, so the p-values are smaller than they should be."
        );
    }

    private static void Stages(PeriodCalendar calendar, SelangorForecasts forecasts, Entry proposed, Report report)
    {
        var (stages, rates) = (proposed.Seeds[0].Stages!, forecasts.Whole.Inversion.Rates);
        var (model, training) = (stages.Model, rates[..(proposed.Window.First - 1)]);
        var explained = 1 - Sample.variance(model.Fit.Residuals) / Sample.variance(training);
        report.Table(
            "equation-14",
            $"Equation 14. The regression of the biting rate, on weeks 1 to {training.Length}. {PapersData}",
            SelangorTables.Coefficients(model)
        );
        report.Text(
            $"The regression explains {explained:0.0%} of the rate's variance. A week is dry with at most {Cell.Text(model.DryThreshold)} mm of rain."
                + (
                    model.Regimes.Length > 1
                        ? ""
                        : $" Fewer than {ClimateRegression.FewestPeriods} weeks are of one kind, so one regression serves both."
                )
        );
        report.Figure(
            "figure-5",
            "Figure 5. The fitted biting rate (background) and each training week's own (dots).",
            SelangorDataFigures.Surfaces(model, forecasts.Weather, training)
        );
        report.Figure(
            "figure-6",
            "Figure 6. The training weeks' residuals, their wavelet components, and what denoising leaves.",
            SelangorDataFigures.Decomposition(calendar, stages)
        );
        report.Figure(
            "figure-7",
            "Figure 7. The LSTM's forecast of the residuals. The first seed is bold, the others thin.",
            SelangorForecastFigures.Residuals(calendar, proposed, forecasts.Weather, rates)
        );
    }

    private void Compare(Panel panel, IReadOnlyList<Entry> entries, TestWindow[] windows, Report report)
    {
        report.Text(
            "As published, the whole series is smoothed before it is cut, and the weather is what was later observed. In real time, nothing after "
                + "the origin is used: the weather is its mean for the time of year, and sample paths give intervals. "
                + $"Each network is trained from {seeds} seed(s), and an error is the median over them. MAPE leaves out counts of zero."
                + (
                    panel.Periods == LuSeries.PaperWeeks
                        ? ""
                        : $" Unless set, the windows and the split are scaled from the paper's 365 weeks to these {panel.Periods}."
                )
        );
        report.Table(
            "summary",
            $"MAPE (%) in each window, up to week {windows[0].Split} if it starts by then.",
            SelangorTables.Summary(entries, windows)
        );
        report.Text(
            $"{Verdict(entries, Protocol.AsPublished)} {Verdict(entries, Protocol.RealTime)} In the paper, D is the best of the four from week 262."
        );
        report.Figure(
            "seeds",
            "The same errors for each seed, on a logarithmic scale.",
            SelangorForecastFigures.Spread(entries)
        );
        foreach (
            var note in entries
                .SelectMany(entry => entry.Seeds)
                .SelectMany(seed => seed.Distribution?.Notes ?? [])
                .Distinct()
        )
        {
            report.Text($"In real time: {note}");
        }
    }

    /// <summary>Approach D in one window; in the first window, all four approaches too.</summary>
    private static void Window(PeriodCalendar calendar, int index, IReadOnlyList<Entry> entries, Report report)
    {
        var weeks = entries[0].Window.Whole;
        var baselines = entries.Where(entry => SelangorForecasts.Letter(entry.Model) is null).ToList();
        void Show(int figure, int table, string subject, List<Entry> shown)
        {
            report.Figure(
                $"figure-{figure}",
                $"Figure {figure}. Forecasts of {weeks} by {subject}. The first seed is bold, the others thin. "
                    + "On a logarithmic axis, values below 1 are drawn at 1.",
                SelangorForecastFigures.Cases(
                    calendar,
                    [.. shown.OrderBy(entry => SelangorForecasts.Letter(entry.Model), StringComparer.Ordinal)],
                    baselines
                )
            );
            report.Table(
                $"table-{table}",
                $"Table {table}. Errors of {subject} over {weeks}: the median and the range over seeds. {PapersData}",
                SelangorTables.Errors([.. shown, .. baselines])
            );
        }

        Show(
            index == 0 ? 8 : 9 + index,
            index == 0 ? 5 : 6 + index,
            "approach D",
            [.. entries.Where(entry => entry.Model == SelangorForecasts.Proposed)]
        );
        if (index == 0)
        {
            Show(9, 6, "the four approaches", [.. entries.Except(baselines)]);
        }
    }

    private static string Verdict(IReadOnlyList<Entry> entries, string protocol)
    {
        var best = (
            from entry in entries
            let mape = entry.MedianMape(entry.Window.Parts.First())
            where entry.Protocol == protocol && !double.IsNaN(mape)
            group (entry.Model, Mape: mape) by entry.Window into window
            select (window.Key.First, window.MinBy(rival => rival.Mape).Model)
        ).ToList();
        var where = protocol == Protocol.AsPublished ? "As published" : "In real time, beside the baselines";
        return best.Count == 0
            ? $"{where}, no window has a count to score."
            : $"{where}, D has the least MAPE in {best.Count(window => window.Model == SelangorForecasts.Proposed)} of {best.Count} windows. "
                + $"The best is {string.Join(", ", best.Select(window => $"{window.Model} from week {window.First}"))}.";
    }
}
