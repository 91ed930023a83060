namespace DengueEngine.Studies.Selangor;

internal static class SelangorTables
{
    /// <summary>Pearson tests of a series against each weather variable, in the same week.</summary>
    public static Table AgainstWeather(string name, double[] series, Panel panel, (double R, double P)[] paper) =>
        Correlations(ClimateForecaster.Covariates.Select(covariate => (name, series, covariate)), panel, paper);

    public static Table WithinWeather(Panel panel)
    {
        var names = ClimateForecaster.Covariates;
        return Correlations(
            from first in names.Index()
            from second in names.Skip(first.Index + 1)
            select (first.Item, panel.Covariate(first.Item, 0), second),
            panel,
            SelangorPaper.Weather
        );
    }

    public static Table Coefficients(ClimateRegression.Model model)
    {
        var terms = ClimateRegression.termNames;
        return Table
            .Of(Enumerable.Range(0, model.Fit.Coefficients.Length))
            .With("weeks", k => RegimeName(model.Regimes[k / terms.Length]))
            .With("term", k => terms[k % terms.Length])
            .With("estimate", k => model.Fit.Coefficients[k])
            .With("standard_error", k => model.Fit.StandardErrors[k])
            .With("paper_estimate", k => model.Regimes.Length > 1 ? SelangorPaper.Coefficients[k] : double.NaN);
    }

    public static string RegimeName(ClimateRegression.Regime regime) =>
        regime.IsDry ? "dry"
        : regime.IsWet ? "wet"
        : "all";

    /// <summary>The median, least and greatest error over the seeds, before and after the split.</summary>
    public static Table Errors(IEnumerable<Entry> entries, Panel panel) =>
        Table
            .Of(
                from entry in entries
                from weeks in entry.Window.Parts
                orderby entry.Window.First, weeks.First
                select (
                    entry,
                    weeks,
                    maes: entry.Errors(weeks, PointErrors.mae),
                    mapes: entry.Errors(weeks, PointErrors.mape),
                    paper: SelangorPaper.ErrorsOf(entry, weeks, panel)
                )
            )
            .With("first_week", row => row.weeks.First)
            .With("last_week", row => row.weeks.Last)
            .With("protocol", row => row.entry.Protocol)
            .With("approach", row => SelangorForecasts.Letter(row.entry.Model))
            .With("model", row => row.entry.Model)
            .With("mae", row => Sample.quantile(0.5, row.maes))
            .With("mae_least", row => row.maes.Min())
            .With("mae_greatest", row => row.maes.Max())
            .With("mape", row => Sample.quantile(0.5, row.mapes))
            .With("mape_least", row => row.mapes.Min())
            .With("mape_greatest", row => row.mapes.Max())
            .With("coverage_90", row => row.entry.Coverage(row.weeks))
            .With("paper_mae", row => row.paper?.Mae)
            .With("paper_mape", row => row.paper?.Mape);

    /// <summary>Every model's median MAPE in the first part of each window.</summary>
    public static Table Summary(IReadOnlyList<Entry> entries, IReadOnlyList<TestWindow> windows) =>
        windows.Aggregate(
            Table
                .Of(entries.GroupBy(entry => (entry.Protocol, entry.Model)))
                .With("protocol", method => method.Key.Protocol)
                .With("approach", method => SelangorForecasts.Letter(method.Key.Model))
                .With("model", method => method.Key.Model),
            (table, window) =>
                table.With($"mape_from_week_{window.First}", method =>
                    method.FirstOrDefault(entry => entry.Window == window)?.MedianMape(window.Parts.First())
                )
        );

    public static Table BySeed(IEnumerable<Entry> entries) =>
        Table
            .Of(
                from entry in entries
                from weeks in entry.Window.Parts
                from seed in entry.Errors(weeks, PointErrors.mae).Zip(entry.Errors(weeks, PointErrors.mape)).Index()
                select (entry, weeks, seed: seed.Index + 1, mae: seed.Item.First, mape: seed.Item.Second)
            )
            .With("window", row => row.entry.Window.First)
            .With("first_week", row => row.weeks.First)
            .With("last_week", row => row.weeks.Last)
            .With("protocol", row => row.entry.Protocol)
            .With("model", row => row.entry.Model)
            .With("seed", row => row.seed)
            .With("mae", row => row.mae)
            .With("mape", row => row.mape);

    public static Table Forecasts(IEnumerable<Entry> entries, PeriodCalendar calendar) =>
        Table
            .Of(
                from entry in entries
                from seed in entry.Seeds.Index()
                from ahead in seed.Item.Point.Index()
                select (entry, seed: seed.Index + 1, week: entry.Window.First + ahead.Index, forecast: ahead.Item)
            )
            .With("window", row => row.entry.Window.First)
            .With("protocol", row => row.entry.Protocol)
            .With("model", row => row.entry.Model)
            .With("seed", row => row.seed)
            .With("week", row => row.week)
            .With("time_period", row => calendar.Start(row.week - 1))
            .With("forecast", row => row.forecast)
            .With("observed", row => row.entry.Cases[row.week - 1]);

    private static Table<PearsonRow> Correlations(
        IEnumerable<(string Name, double[] Series, string Covariate)> pairs,
        Panel panel,
        (double R, double P)[] paper
    ) =>
        Table
            .Of(
                from one in pairs.Zip(paper)
                let pair = one.First
                let weather = panel.Covariate(pair.Covariate, 0)[..pair.Series.Length]
                select new PearsonRow(pair.Name, pair.Covariate, Correlation.pearson(pair.Series, weather), one.Second)
            )
            .With("variable", row => row.Name)
            .With("against", row => row.Covariate)
            .With("weeks", row => row.Test.Pairs)
            .With("r", row => row.Test.R)
            .With("p", row => row.Test.P)
            .With("paper_r", row => row.Paper.R)
            .With("paper_p", row => row.Paper.P);

    private sealed record PearsonRow(string Name, string Covariate, Correlation.Test Test, (double R, double P) Paper);
}
