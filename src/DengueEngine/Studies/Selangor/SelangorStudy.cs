using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Figures;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Studies.Selangor;

/// <summary>
/// Regression, wavelets and an LSTM for the biting rate, coupled with the SI-SIR model, up to two years ahead.
/// </summary>
internal sealed class SelangorStudy(Settings settings) : Study
{
    private const string PapersData = "The paper's figures are for its own data, on Selangor from 2014 to 2020.";

    /// <summary>The paper's windows are found by date in data that hold so many weeks of the first.</summary>
    private const int FewestTestWeeks = 13;

    private readonly LuSeries series = new(settings, PaperPlace.Selangor);
    private readonly Func<double, ClimateApproach.Options> optionsAt = ClimateModels.Read(
        ClimateApproach.Approach.Coupled,
        settings,
        settings.Seeds(5)
    );
    private readonly double? dryThreshold = settings.Chosen("dry_threshold", _ => ClimateModels.DryThreshold(settings));

    // No windows, or a split of 0, stand for the paper's.
    private readonly IReadOnlyList<int> firstWeeks = settings.Integers("windows");
    private readonly int split = settings.Integer("split", 0, 0, 100_000);

    public override string Title => "Selangor: regression and an LSTM coupled with SI-SIR";

    public override string Citation =>
        "Lu, Teh, Tay, Abu Kassim, Fam and Soewono (2024), Application of multiple linear regression model and long "
        + "short-term memory with compartmental model to forecast dengue cases in Selangor, Malaysia based on climate "
        + "variables.";

    public override IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load) => LuSeries.Public(load);

    public override DataSet Prepare(DataSet data)
    {
        // A user's own weeks count from the first of a file, so the file stays whole.
        var keepsAll = !data.IsSimulated && (firstWeeks.Count > 0 || split > 0);
        var prepared = series.Prepare(data, ClimateForecaster.Covariates, panel =>
            !keepsAll && IsDated(panel) ? LuSeries.Weeks.Count : null
        );
        var weeks = prepared.Panel.Periods;
        Require.that(
            firstWeeks.Count <= SelangorPaper.Windows.Length,
            $"selangor takes at most four windows, not {firstWeeks.Count}."
        );
        Require.that(
            split <= weeks,
            $"selangor cannot split its scores at week {split}: {data.Name} has {weeks} weeks."
        );
        foreach (var window in Windows(prepared.Panel))
        {
            Require.that(
                window.First > LuSeries.FewestTrainingWeeks && window.First <= weeks,
                $"selangor cannot start a window at week {window.First}: on {data.Name}, windows start from week "
                    + $"{LuSeries.FewestTrainingWeeks + 1} to {weeks}."
            );
        }

        return prepared;
    }

    public override void Run(DataSet data, RunContext run, Report report)
    {
        var (panel, windows) = (data.Panel, Windows(data.Panel));
        var options = optionsAt(dryThreshold ?? DryThreshold(panel, windows));
        var forecasts = new SelangorForecasts(panel, options, run);
        var entries = forecasts.Run(windows);
        Inputs(data, options, windows).Write(report);
        Describe(panel, forecasts.Whole, windows[0], report);
        Correlations(panel, forecasts.Whole.Inversion.Rates, report);
        Stages(panel.Calendar, forecasts, entries.First(entry => entry.Model == SelangorForecasts.Proposed), report);
        Compare(entries, windows, options.Seeds, report);
        foreach (var (index, window) in windows.Index())
        {
            Window(panel, index, [.. entries.Where(entry => entry.Window == window)], report);
        }

        report.Data(
            "errors-by-seed",
            "Every model's errors in every window, for each seed:",
            SelangorTables.BySeed(entries)
        );
        report.Data("point-forecasts", "The forecasts themselves:", SelangorTables.Forecasts(entries, panel.Calendar));
    }

    private static bool IsDated(Panel panel) =>
        LuSeries.Covers(panel, SelangorPaper.Windows[0] - 1, SelangorPaper.Windows[0] + FewestTestWeeks - 1);

    /// <summary>The paper's 0 mm where every window has enough rainless weeks to train on, as a gauge gives.</summary>
    private static double DryThreshold(Panel panel, TestWindow[] windows) =>
        panel
            .Covariate(CovariateNames.Rainfall, 0)
            .Take(windows.Min(window => window.First) - 2)
            .Count(rain => rain == 0) >= ClimateRegression.FewestPeriods
            ? 0
            : ClimateModels.UsualDryThreshold;

    private TestWindow[] Windows(Panel panel)
    {
        int Own(int week) => IsDated(panel) ? LuSeries.Weeks.In(panel, week) : LuSeries.Scale(week, panel);
        var last = split > 0 ? split : Math.Min(panel.Periods, Own(SelangorPaper.Split));
        var firsts =
            firstWeeks.Count > 0 ? firstWeeks : SelangorPaper.Windows.Select(Own).Where(week => week <= panel.Periods);
        return [.. firsts.Distinct().Select(week => new TestWindow(week, last, panel.Periods))];
    }

    private PaperInputs Inputs(DataSet data, ClimateApproach.Options options, TestWindow[] windows)
    {
        var panel = data.Panel;
        var inputs = series.Inputs(data, options.Coupling);
        var papers = Array.ConvertAll(SelangorPaper.Windows, week => LuSeries.Weeks.In(panel, week));
        var scaled = firstWeeks.Count == 0 && !IsDated(panel) ? ", scaled from the paper's to these data" : "";
        foreach (var window in windows)
        {
            var dates = PaperInputs.Span(panel.Calendar, window.First - 1, window.Last - 1);
            inputs.UsedIf(papers.Contains(window.First), "window", $"Forecasts of {window.Whole}, {dates}{scaled}.");
        }

        if (firstWeeks.Count == 0 && windows.Length < papers.Length)
        {
            inputs.Lacked("window", $"{papers.Length - windows.Length} of the paper's start after the data end.");
        }

        var last = windows[0].Split;
        return inputs
            .UsedIf(
                last == LuSeries.Weeks.In(panel, SelangorPaper.Split),
                "split",
                $"Scores are split after week {last}, which ends on {Dates.iso(panel.Calendar.End(last - 1))}."
            )
            .Used("regressors", "Temperature, humidity and their product, in dry and in wet weeks.")
            .UsedIf(
                options.DryThreshold == 0,
                "dry weeks",
                $"A week is dry with at most {Cell.Text(options.DryThreshold)} mm of rain; the paper's have none."
            )
            .Assumed("wavelet and network", "The paper specifies neither. The manifest lists their settings.");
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
            $"To find it, {TimeSeries.countMissing(panel.Cases(0))} missing counts were interpolated, "
                + $"{whole.Inversion.Floored} counts were raised to the floor and {whole.Inversion.Bounded} rates were "
                + "moved to a bound. An interpolated week is never scored."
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
            "These tests take the weeks to be independent. Neighbouring weeks are alike, "
                + "so the p-values are smaller than they should be."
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
            $"The regression explains {explained:0.0%} of the rate's variance."
                + (
                    model.Regimes.Length > 1
                        ? ""
                        : $" Fewer than {ClimateRegression.FewestPeriods} weeks are of one kind, "
                            + "so one regression serves both."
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
            "Figure 7. The LSTM's forecast of the residuals. The seed with the median MAPE is bold, the others thin.",
            SelangorForecastFigures.Residuals(calendar, proposed, forecasts.Weather, rates)
        );
    }

    private static void Compare(IReadOnlyList<Entry> entries, TestWindow[] windows, int seeds, Report report)
    {
        report.Text(
            "As published, the whole series is smoothed before it is cut, and the weather is what was later observed. "
                + $"Each network is trained from {seeds} seed(s), and an error is the median over them. In real time, "
                + "nothing after the origin is used, and the weather is its mean for the time of year. Held-out weeks "
                + "of the history stop the training and shrink the forecast of the residuals, and the seeds are "
                + $"averaged. {SelangorForecasts.Control} is D without its network. MAPE leaves out counts of zero."
        );
        report.Table(
            "summary",
            $"MAPE (%) in each window, up to week {windows[0].Split} if it starts by then.",
            SelangorTables.Summary(entries, windows)
        );
        report.Text(
            $"{Verdict(entries, Protocol.AsPublished)} {Verdict(entries, Protocol.RealTime)} "
                + "In the paper, D is the best of the four from week 262."
        );
        report.Figure(
            "seeds",
            "The same errors, as published for each seed, on a logarithmic scale.",
            SelangorForecastFigures.Spread(entries)
        );
        var notes = entries.SelectMany(entry => entry.Seeds).SelectMany(seed => seed.Distribution?.Notes ?? []);
        foreach (var note in notes.Distinct())
        {
            report.Text($"In real time: {note}");
        }
    }

    /// <summary>Approach D and its control in one window; in the first window, all four approaches too.</summary>
    private static void Window(Panel panel, int index, IReadOnlyList<Entry> entries, Report report)
    {
        var window = entries[0].Window;
        var baselines = entries.Where(entry => entry.IsBaseline).ToList();
        void Show(int figure, int table, string subject, List<Entry> shown, IEnumerable<Entry> controls)
        {
            report.Figure(
                $"figure-{figure}",
                $"Figure {figure}. Forecasts of {window.Whole} by {subject}. Each MAPE is Table {table}'s, over "
                    + $"{window.Parts.First()}. As published, the seed that gives it is bold and the others thin. "
                    + "On a logarithmic axis, values below 1 are drawn at 1.",
                SelangorForecastFigures.Cases(
                    panel.Calendar,
                    [.. shown.OrderBy(entry => SelangorForecasts.Letter(entry.Model), StringComparer.Ordinal)],
                    baselines
                )
            );
            report.Table(
                $"table-{table}",
                $"Table {table}. Errors of {subject} over {window.Whole}; as published, the median and the range "
                    + $"over seeds. {PapersData} They stand beside its own weeks alone.",
                SelangorTables.Errors([.. shown, .. controls, .. baselines], panel)
            );
        }

        Show(
            index == 0 ? 8 : 9 + index,
            index == 0 ? 5 : 6 + index,
            "approach D",
            [.. entries.Where(entry => entry.Model == SelangorForecasts.Proposed)],
            entries.Where(entry => entry.Model == SelangorForecasts.Control)
        );
        if (index == 0)
        {
            var lettered = entries.Where(entry => SelangorForecasts.Letter(entry.Model) is not null);
            Show(9, 6, "the four approaches", [.. lettered], []);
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
            : $"{where}, D has the least MAPE in "
                + $"{best.Count(window => window.Model == SelangorForecasts.Proposed)} of {best.Count} windows. "
                + "The best is "
                + $"{string.Join(", ", best.Select(window => $"{window.Model} from week {window.First}"))}.";
    }
}
