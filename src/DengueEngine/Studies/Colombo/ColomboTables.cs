using DengueEngine.Workflows;

namespace DengueEngine.Studies.Colombo;

/// <summary>The study's tables. Weeks are numbered from 1.</summary>
internal static class ColomboTables
{
    public static Table Lags(Correlation.Test[] byLag) =>
        Table
            .Of(byLag.Index())
            .With("lag", test => test.Index)
            .With("r", test => test.Item.R)
            .With("weeks", test => test.Item.Pairs);

    public static Table Coefficients(ColomboFit fit) =>
        Table
            .Of(fit.Seasons)
            .With("season", season => season.Number)
            .With("first_week", season => season.First + 1)
            .With("last_week", season => season.Last + 1)
            .With("a", season => season.A?.Mean)
            .With("lower", season => season.A?.Lower)
            .With("upper", season => season.A?.Upper)
            .With("sse", season => season.Fit.SumOfSquares)
            .With("paper_a", season => fit.PaperRow(season)?.A)
            .With("paper_lower", season => fit.PaperRow(season)?.Lower)
            .With("paper_upper", season => fit.PaperRow(season)?.Upper)
            .With("paper_sse", season => fit.PaperRow(season)?.Sse)
            .With("status", season => season.Status);

    public static Table Posteriors(ColomboFit fit) =>
        Table
            .Of(
                from season in fit.Fitted
                from parameter in new[]
                {
                    (Name: "a", Summary: season.A!),
                    (Name: "variance", Summary: season.Variance!),
                }
                select (season, name: parameter.Name, summary: parameter.Summary)
            )
            .With("season", row => row.season.Number)
            .With("first_date", row => fit.Series.Calendar.Start(row.season.First))
            .With("last_date", row => fit.Series.Calendar.Start(row.season.Last))
            .With("parameter", row => row.name)
            .WithSummary(row => row.summary)
            .With("acceptance", row => row.season.Fit.AcceptanceRate);

    public static Table Weeks(ColomboFit fit) =>
        Table
            .Of(fit.Weeks)
            .With("week", week => week.Week + 1)
            .With("time_period", week => fit.Series.Calendar.Start(week.Week))
            .With("season", week => week.Season.Number)
            .With("status", week => week.Season.Status)
            .With("observed", week => week.Observed)
            .WithBand("infected", week => week.Infected)
            .WithBand("vector_density", week => week.VectorsPerHost)
            .WithBand("infected_vectors", week => week.Vectors);

    public static Table OverallFit(ColomboFit fit) =>
        Table
            .Of(fit.Agreements)
            .With("period", agreement => agreement.Period)
            .With("weeks", agreement => agreement.Weeks)
            .With("share_of_cases_fitted", agreement => agreement.Share)
            .With("r_squared", agreement => agreement.RSquared);

    public static Table Forecasts(IReadOnlyList<SeasonEndForecast> forecasts, Panel panel) =>
        Table
            .Of(
                from made in forecasts
                let bands = Array.ConvertAll([0.5, 0.025, 0.975], made.Forecast.Quantile)
                from ahead in Enumerable.Range(0, made.Forecast.Horizon)
                select new WeekAhead(made, ahead + 1, new(bands[0][ahead], bands[1][ahead], bands[2][ahead]))
            )
            .WithForecast(panel.Calendar, "observed", target => panel.CasesAt(0, target));

    public static Table Vectors(IReadOnlyList<VectorForecast> forecasts, PeriodCalendar calendar, double[] implied) =>
        Table
            .Of(
                forecasts.SelectMany(one =>
                    one.Shares.Select((share, ahead) => new WeekAhead(one.Of, ahead + 1, share))
                )
            )
            .WithForecast(calendar, "implied_by_counts", target =>
                target < implied.Length ? implied[target] : double.NaN
            );

    public static Table Responses(IEnumerable<(DateOnly Origin, RainfallHindcasts.Response? Response)> choices) =>
        Table
            .Of(choices)
            .With("origin", choice => choice.Origin)
            .With("lag", choice => choice.Response?.Lag)
            .With("rain_weeks", choice => choice.Response?.Weeks);

    public static Table Scores(IReadOnlyList<HorizonScore> scores) =>
        Table
            .Of(scores)
            .With("protocol", score => score.Protocol)
            .With("model", score => score.Model)
            .With("weeks_ahead", score => score.Weeks)
            .With("tasks", score => score.Summary.Tasks)
            .With("wis", score => score.Summary.Wis.Total)
            .With("log_wis", score => score.Summary.LogWis.Total)
            .With("mae", score => score.Summary.Mae)
            .With("coverage_50", score => score.Summary.Coverage(0.5))
            .With("coverage_95", score => score.Summary.Coverage(0.95));

    private static Table<T> WithBand<T>(this Table<T> table, string quantity, Func<T, Credible> estimate) =>
        table
            .With(quantity, row => estimate(row).Value)
            .With($"{quantity}_lower", row => estimate(row).Lower)
            .With($"{quantity}_upper", row => estimate(row).Upper);

    private static Table<WeekAhead> WithForecast(
        this Table<WeekAhead> table,
        PeriodCalendar calendar,
        string outcome,
        Func<int, double> outcomeAt
    ) =>
        table
            .With("protocol", row => row.Of.Protocol)
            .With("model", row => row.Of.Model)
            .With("origin", row => calendar.Start(row.Of.Origin))
            .With("horizon", row => row.Horizon)
            .With("target", row => calendar.Start(row.Of.Origin + row.Horizon))
            .With(outcome, row => outcomeAt(row.Of.Origin + row.Horizon))
            .With("median", row => row.Band.Value)
            .With("q2.5", row => row.Band.Lower)
            .With("q97.5", row => row.Band.Upper);

    private sealed record WeekAhead(SeasonEndForecast Of, int Horizon, Credible Band);
}
