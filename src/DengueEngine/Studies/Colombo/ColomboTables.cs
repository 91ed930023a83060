using DengueEngine.Reports;

namespace DengueEngine.Studies.Colombo;

/// <summary>The study's tables. Weeks are numbered from 1.</summary>
internal static class ColomboTables
{
    public static Table Lags(Correlation.Test[] byLag) =>
        new Table("lag", "r", "weeks").AddRange(byLag.Select((test, lag) => (object?[])[lag, test.R, test.Pairs]));

    public static Table Coefficients(ColomboFit fit) =>
        new Table(
            "season",
            "first_week",
            "last_week",
            "a",
            "lower",
            "upper",
            "sse",
            "paper_a",
            "paper_lower",
            "paper_upper",
            "paper_sse",
            "status"
        ).AddRange(
            from season in fit.Seasons
            let paper = fit.PaperRow(season)
            select (object?[])
                [
                    season.Number,
                    season.First + 1,
                    season.Last + 1,
                    season.A?.Mean,
                    season.A?.Lower,
                    season.A?.Upper,
                    season.Fit.SumOfSquares,
                    paper?.A,
                    paper?.Lower,
                    paper?.Upper,
                    paper?.Sse,
                    season.Status,
                ]
        );

    public static Table Posteriors(ColomboFit fit) =>
        new Table(
            "season",
            "first_date",
            "last_date",
            "parameter",
            "mean",
            "sd",
            "q2.5",
            "q97.5",
            "rhat",
            "ess_bulk",
            "ess_tail",
            "acceptance"
        ).AddRange(
            from season in fit.Fitted
            from parameter in new[] { (Name: "a", Summary: season.A!), (Name: "variance", Summary: season.Variance!) }
            let summary = parameter.Summary
            select (object?[])
                [
                    season.Number,
                    fit.Series.Calendar.Start(season.First),
                    fit.Series.Calendar.Start(season.Last),
                    parameter.Name,
                    summary.Mean,
                    summary.StandardDeviation,
                    summary.Lower,
                    summary.Upper,
                    summary.Rhat,
                    summary.EssBulk,
                    summary.EssTail,
                    season.Fit.AcceptanceRate,
                ]
        );

    public static Table Weeks(ColomboFit fit) =>
        new Table([
            "week",
            "time_period",
            "season",
            "status",
            "observed",
            .. Names("infected"),
            .. Names("vector_density"),
            .. Names("infected_vectors"),
        ]).AddRange(
            fit.Weeks.Select(week =>
                (object?[])
                    [
                        week.Week + 1,
                        fit.Series.Calendar.Start(week.Week),
                        week.Season.Number,
                        week.Season.Status,
                        week.Observed,
                        .. Cells(week.Infected),
                        .. Cells(week.VectorsPerHost),
                        .. Cells(week.Vectors),
                    ]
            )
        );

    public static Table Forecasts(IReadOnlyList<SeasonEndForecast> forecasts, Panel panel) =>
        new Table("protocol", "model", "origin", "horizon", "target", "observed", "median", "q2.5", "q97.5").AddRange(
            from made in forecasts
            let bands = Array.ConvertAll([0.5, 0.025, 0.975], made.Forecast.Quantile)
            from horizon in Enumerable.Range(1, made.Forecast.Horizon)
            select (object?[])
                [
                    made.Protocol,
                    made.Model,
                    panel.Calendar.Start(made.Origin),
                    horizon,
                    panel.Calendar.Start(made.Origin + horizon),
                    panel.CasesAt(0, made.Origin + horizon),
                    .. bands.Select(band => band[horizon - 1]),
                ]
        );

    public static Table Scores(IReadOnlyList<HorizonScore> scores) =>
        new Table(
            "protocol",
            "model",
            "weeks_ahead",
            "tasks",
            "wis",
            "log_wis",
            "mae",
            "coverage_50",
            "coverage_95"
        ).AddRange(
            from score in scores
            let mean = score.Summary
            select (object?[])
                [
                    score.Protocol,
                    score.Model,
                    score.Weeks,
                    mean.Tasks,
                    mean.Wis.Total,
                    mean.LogWis.Total,
                    mean.Mae,
                    mean.Coverage(0.5),
                    mean.Coverage(0.95),
                ]
        );

    private static string[] Names(string quantity) => [quantity, $"{quantity}_lower", $"{quantity}_upper"];

    private static object?[] Cells(Credible estimate) => [estimate.Value, estimate.Lower, estimate.Upper];
}
