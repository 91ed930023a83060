using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Reports;

namespace DengueEngine.Studies.Colombo;

/// <summary>A rainfall-driven model, fitted season by season with DRAM, and its forecasts.</summary>
internal sealed class ColomboStudy : Study
{
    /// <summary>The seasons of the paper's Figures 5 and 9, by the dates in their captions.</summary>
    private static readonly int[] PaperExamples = [32, 49, 2, 27];

    private readonly SeriesChoice choice;
    private readonly SeasonPosterior.Options options;
    private readonly ColomboForecasts forecasts;
    private readonly IReadOnlyList<int> shownSeasons;
    private readonly int mapYear;

    public ColomboStudy(Settings settings)
    {
        choice = new SeriesChoice(settings);
        options = RainfallSirSettings.Sampling(settings, settings.Quick ? 5000 : 50_000);
        forecasts = new ColomboForecasts(settings, options, choice.Lag);
        shownSeasons = settings.Integers("shown_seasons");
        mapYear = settings.Integer("map_year", 2012, 1, 9999);
    }

    public override string Title => "Colombo: a rainfall-driven model, fitted season by season";

    public override string Citation =>
        "Chathurangika, Perera and De Silva, \"Forecasting dengue outbreaks with uncertainty using seasonal "
        + "weather patterns\".";

    public override IReadOnlyList<DataSet> PublicData(Func<string, DataSet> load) => [load(SeriesChoice.Catalogue)];

    /// <summary>Every location stays, for the maps.</summary>
    public override DataSet Prepare(DataSet data)
    {
        Needs.weeks(Name, data.Panel);
        Needs.covariates(Name, [CovariateNames.Rainfall], data.Panel);
        var cut = choice.Cut(data, Location(data));
        var series = choice.Series(cut, Location(cut));
        Require.that(
            series.Seasons.Any(season => SeasonalFit.canFit(series.Weeks, season)),
            $"{Name} needs a season with at least {SeasonalFit.FewestCounts} counts, and {series.Location} has none."
        );
        Require.that(
            Sample.varies(series.Weeks.Cases),
            $"{Name} needs counts that vary, and those of {series.Location} never change."
        );
        Require.that(
            shownSeasons.All(number => number <= series.Seasons.Length),
            $"shown_seasons of {Name} must be from 1 to {series.Seasons.Length}, the number of seasons."
        );
        return cut;
    }

    public override void Run(DataSet data, RunContext run, Report report)
    {
        var series = choice.Series(data, Location(data));
        ColomboFindings.Inputs(series, options, choice.Lag).Write(report);
        ShowMaps(data, report);
        ShowCasesAndRain(series, report);
        var fit = new ColomboFit(series, options, run);
        ShowCoefficients(fit, report);
        ShowFits(fit, report);
        ShowForecasts(fit, forecasts.Make(fit, run), run, report);
    }

    private static string Location(DataSet data) => PaperPlace.Colombo.Location(data);

    private void ShowMaps(DataSet data, Report report)
    {
        var panel = data.Panel;
        if (!panel.Locations.Any(data.Shapes.ContainsKey))
        {
            report.Text("Figure 1, the maps, is left out: the data have no shapes.");
            return;
        }

        // The nearest year that the data hold whole, if they hold one.
        var year = Math.Min(
            Math.Max(mapYear, panel.Calendar.Start(-1).Year + 1),
            panel.Calendar.Start(panel.Periods).Year - 1
        );
        report.Figure(
            "figure-1",
            $"Figure 1. Where people lived, and where cases were reported, in {year}.",
            ColomboDataFigures.Maps(data, year)
        );
    }

    private void ShowCasesAndRain(ColomboSeries series, Report report)
    {
        var byLag = Correlation.byLag(RainfallSirSettings.LongestLag, series.Rain, series.Weeks.Cases);
        report.Figure(
            "figure-2",
            "Figure 2. Weekly cases and rain. A gap is a week without a value.",
            ColomboDataFigures.CasesAndRain(series)
        );
        report.Text(ColomboFindings.Lag(byLag, choice.Lag));
        report.Figure(
            "rain-lags",
            "The correlation of cases with rain, by lag.",
            ColomboDataFigures.Lags(byLag, choice.Lag)
        );
        report.Data("rain-lags", "The correlation at each lag", ColomboTables.Lags(byLag));
    }

    private static void ShowCoefficients(ColomboFit fit, Report report)
    {
        report.Heading("Fits: each season's curve has seen that season's counts");
        report.Text(ColomboFindings.Sampling(fit));
        ColomboFindings.Warnings(fit).ToList().ForEach(report.Warning);
        report.Table(
            "table-3",
            "Table 3. Each season's rainfall coefficient, with its 95% credible interval. "
                + "The paper_ columns are the paper's, on its own data.",
            ColomboTables.Coefficients(fit)
        );
        report.Data(
            "posteriors",
            "Each season's coefficient and variance, with convergence diagnostics",
            ColomboTables.Posteriors(fit)
        );
        if (fit.Series.Paper.Count > 0)
        {
            report.Text(ColomboFindings.AgainstPaper(fit));
            report.Figure(
                "against-paper",
                "Our coefficients against the paper's, on log scales. On the dashed line they would be equal.",
                new ColomboFitFigures(fit).AgainstPaper()
            );
        }
    }

    private void ShowFits(ColomboFit fit, Report report)
    {
        var figures = new ColomboFitFigures(fit);
        var examples = fit.Choose(shownSeasons.Count == 0 && fit.Series.Paper.Count > 0 ? PaperExamples : shownSeasons);
        report.Figure(
            "figure-4",
            "Figure 4. The first seasons' fits. A season starts where the fit before it ends.",
            figures.FirstSeasons()
        );
        report.Figure("figure-5", "Figure 5. Posteriors of the rainfall coefficient.", figures.Coefficients(examples));
        report.Figure("figure-9", "Figure 9. Posteriors of the error variance.", figures.Variances(examples));
        report.Figure(
            "figure-6",
            "Figure 6. The fits of all seasons, end to end. This is not a forecast.",
            figures.Infected(band: false)
        );
        report.Table(
            "overall-fit",
            "The fits against the counts, over all fitted weeks, at their peak and by year.",
            ColomboTables.OverallFit(fit)
        );
        report.Text(ColomboFindings.OverallFit(fit));
        report.Figure(
            "figure-7",
            "Figure 7. The same fits, with the uncertainty of each season's coefficient. "
                + "The band is for the curve, not for the counts.",
            figures.Infected(band: true)
        );
        report.Figure(
            "vectors",
            "The vectors that the fits imply. No mosquito was counted: these rest on the model alone.",
            figures.Vectors()
        );
        report.Data("fit", "Infected people, vector density and infected vectors by week", ColomboTables.Weeks(fit));
    }

    private void ShowForecasts(ColomboFit fit, IReadOnlyList<SeasonEndForecast> made, RunContext run, Report report)
    {
        report.Heading("Forecasts: no count after the origin is fitted");
        if (made.Count == 0)
        {
            report.Warning(
                "Figure 8 and the forecasts are left out: no season in the origin years ends with two years of data "
                    + "before it and one after."
            );
            return;
        }

        var (series, panel) = (fit.Series, fit.Series.Panel);
        var own = made.Where(one => one.Model == ColomboForecasts.Model).ToList();
        var (figures, example) = (new ColomboForecastFigures(panel, own), ColomboForecasts.Example(made, series));
        var origins = made.Select(one => one.Origin).Distinct().ToList();
        report.Text(
            $"Forecasts start where a season ends: {origins.Count} origin(s) in "
                + $"{PaperInputs.Span(panel.Calendar, origins[0], origins[^1])}. As published, a forecast knows the "
                + "rain and the season boundaries that followed, and its band is the spread of past years' "
                + "coefficients alone. In real time it finds its seasons, its lag and its mean of rain in the history, "
                + "takes the usual rain after the origin, and learns its errors from its own hindcasts. "
                + "The paper scores no forecast."
        );
        report.Figure(
            "figure-8",
            "Figure 8. Forecasts with the pooled coefficients of the same seasons in past years. "
                + $"{ColomboFindings.Origin(series, example)} Values below one case are drawn at one.",
            figures.From(example)
        );
        var (vectors, implied) = (VectorForecast.From(fit, own), VectorForecast.Implied(fit));
        report.Figure(
            "vector-forecast",
            "The infected vectors that Figure 8's forecasts imply. No mosquito was counted.",
            figures.Vectors([.. vectors.Where(one => one.Of.Origin == example)], implied)
        );
        report.Figure("ten-week-forecasts", "Every ten-week forecast.", figures.Short());
        ShowScores(ColomboForecasts.Score(made, panel), report);
        report.Table(
            "rain-response",
            "The lag and the weeks in the mean of rain that the forecaster took at each origin.",
            ColomboTables.Responses(
                run.Map("Choosing lags", origins, origin =>
                    (panel.Calendar.Start(origin), forecasts.Response(panel, origin))
                )
            )
        );
        report.Data("forecast-bands", "Every forecast's median and 95% band", ColomboTables.Forecasts(made, panel));
        report.Data(
            "vector-forecasts",
            "Every forecast of the infected share of the vectors",
            ColomboTables.Vectors(vectors, panel.Calendar, implied)
        );
    }

    private static void ShowScores(IReadOnlyList<HorizonScore> scores, Report report)
    {
        report.Table(
            "forecast-scores",
            "Mean scores from 1 to weeks_ahead weeks after each origin; lower WIS and MAE are better. Constant rain "
                + "is a control, and the run without shrinking is the paper's method in real time.",
            ColomboTables.Scores(scores)
        );
        report.Text(ColomboFindings.Skill(scores, ColomboForecasts.ShortHorizon));
        report.Text(ColomboFindings.Skill(scores, ColomboForecasts.Year));
    }
}
