using DengueEngine.Reports;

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
        return new Table("weeks", "term", "estimate", "standard_error", "paper_estimate").AddRange(
            model.Fit.Coefficients.Select(
                (estimate, k) =>
                    new object?[]
                    {
                        RegimeName(model.Regimes[k / terms.Length]),
                        terms[k % terms.Length],
                        estimate,
                        model.Fit.StandardErrors[k],
                        model.Regimes.Length > 1 ? SelangorPaper.Coefficients[k] : null,
                    }
            )
        );
    }

    public static string RegimeName(ClimateRegression.Regime regime) =>
        regime.IsDry ? "dry"
        : regime.IsWet ? "wet"
        : "all";

    /// <summary>The median, least and greatest error over the seeds, before and after the split.</summary>
    public static Table Errors(IEnumerable<Entry> entries) =>
        new Table(
            "first_week",
            "last_week",
            "protocol",
            "approach",
            "model",
            "mae",
            "mae_least",
            "mae_greatest",
            "mape",
            "mape_least",
            "mape_greatest",
            "coverage_90",
            "paper_mae",
            "paper_mape"
        ).AddRange(
            from entry in entries
            from weeks in entry.Window.Parts
            orderby entry.Window.First, weeks.First
            let paper = entry.Protocol == Protocol.AsPublished
                ? SelangorPaper
                    .Errors.GetValueOrDefault((entry.Model, entry.Window.PaperWeek))
                    ?[weeks.First > entry.Window.Split ? 1 : 0]
                : null
            select (object?[])
                [
                    weeks.First,
                    weeks.Last,
                    entry.Protocol,
                    SelangorForecasts.Letter(entry.Model),
                    entry.Model,
                    .. Spread(entry.Errors(weeks, PointErrors.mae)),
                    .. Spread(entry.Errors(weeks, PointErrors.mape)),
                    entry.Coverage(weeks),
                    paper?.Mae,
                    paper?.Mape,
                ]
        );

    /// <summary>Every model's median MAPE in the first part of each window.</summary>
    public static Table Summary(IReadOnlyList<Entry> entries, IReadOnlyList<TestWindow> windows) =>
        new Table([
            "protocol",
            "approach",
            "model",
            .. windows.Select(window => $"mape_from_week_{window.First}"),
        ]).AddRange(
            from entry in entries
            group entry by (entry.Protocol, entry.Model) into method
            select (object?[])
                [
                    method.Key.Protocol,
                    SelangorForecasts.Letter(method.Key.Model),
                    method.Key.Model,
                    .. windows.Select(window =>
                        method.FirstOrDefault(entry => entry.Window == window)?.MedianMape(window.Parts.First())
                    ),
                ]
        );

    public static Table BySeed(IEnumerable<Entry> entries) =>
        new Table("window", "first_week", "last_week", "protocol", "model", "seed", "mae", "mape").AddRange(
            from entry in entries
            from weeks in entry.Window.Parts
            from seed in entry.Errors(weeks, PointErrors.mae).Zip(entry.Errors(weeks, PointErrors.mape)).Index()
            select new object?[]
            {
                entry.Window.First,
                weeks.First,
                weeks.Last,
                entry.Protocol,
                entry.Model,
                seed.Index + 1,
                seed.Item.First,
                seed.Item.Second,
            }
        );

    public static Table Forecasts(IEnumerable<Entry> entries, PeriodCalendar calendar) =>
        new Table("window", "protocol", "model", "seed", "week", "time_period", "forecast", "observed").AddRange(
            from entry in entries
            from seed in entry.Seeds.Index()
            from week in Enumerable.Range(entry.Window.First, entry.Window.Whole.Count)
            select new object?[]
            {
                entry.Window.First,
                entry.Protocol,
                entry.Model,
                seed.Index + 1,
                week,
                calendar.Start(week - 1),
                seed.Item.Point[week - entry.Window.First],
                entry.Cases[week - 1],
            }
        );

    private static object?[] Spread(double[] errors) => [.. Sample.quantiles([0.5, 0, 1], errors).Cast<object>()];

    private static Table Correlations(
        IEnumerable<(string Name, double[] Series, string Covariate)> pairs,
        Panel panel,
        (double R, double P)[] paper
    ) =>
        new Table("variable", "against", "weeks", "r", "p", "paper_r", "paper_p").AddRange(
            pairs.Zip(paper, (pair, published) =>
            {
                var test = Correlation.pearson(pair.Series, panel.Covariate(pair.Covariate, 0)[..pair.Series.Length]);
                return new object?[]
                {
                    pair.Name,
                    pair.Covariate,
                    test.Pairs,
                    test.R,
                    test.P,
                    published.R,
                    published.P,
                };
            })
        );
}
