namespace DengueEngine.Studies.Penang;

/// <summary>
/// The study's tables. Columns that start with paper_ hold the numbers of Lu et al. (2025), for Penang.
/// </summary>
internal static class PenangTables
{
    private const string Rate = "biting rate";

    public static Table BitingRates(Panel panel, params (string Counts, BitingRate.Inversion Inversion)[] fits) =>
        Table
            .Of(fits)
            .With("counts", fit => fit.Counts)
            .With("least", fit => fit.Inversion.Rates.Min())
            .With("greatest", fit => fit.Inversion.Rates.Max())
            .With("counts_interpolated", _ => TimeSeries.countMissing(panel.Cases(0)))
            .With("counts_floored", fit => fit.Inversion.Floored)
            .With("rates_bounded", fit => fit.Inversion.Bounded);

    public static Table Stationarity(double[] rate, double[] rain, double[] temperature)
    {
        (string Name, double[] Values, double Paper)[] all =
        [
            (Rate, rate, -6.6626),
            ("rainfall", rain, -5.8958),
            ("temperature", temperature, -3.9108),
        ];
        return Table
            .Of(all.Select(series => (series.Name, series.Paper, Test: Core.Stationarity.adf(series.Values))))
            .With("series", row => row.Name)
            .With("statistic", row => row.Test.Statistic)
            .With("lags", row => row.Test.Lags)
            .With("p_value", row => row.Test.PValue)
            .With("conclusion", row => row.Test.PValue < 0.05 ? "stationary" : "unit root not rejected")
            .With("paper_statistic", row => row.Paper);
    }

    /// <summary>The tests in both directions: at the order that AIC chooses, and at every order.</summary>
    public static (Table Chosen, Table All) Causality(double[] rate, double[] rain, double[] temperature, int longest)
    {
        Direction[] directions =
        [
            new("rainfall", rain, Rate, rate, 0.006611),
            new("temperature", temperature, Rate, rate, 0.04813),
            new(Rate, rate, "rainfall", rain, 0.1021),
            new(Rate, rate, "temperature", temperature, 0.1869),
        ];
        Table<(Direction Pair, Granger.Test Test)> Tests(Func<Direction, IEnumerable<int>> orders) =>
            Table
                .Of(
                    from pair in directions
                    from order in orders(pair)
                    select (Pair: pair, Test: Granger.test(order, pair.Cause, pair.Effect))
                )
                .With("cause", row => row.Pair.CauseName)
                .With("effect", row => row.Pair.EffectName)
                .With("lags", row => row.Test.Order)
                .With("f", row => row.Test.F)
                .With("p_value", row => row.Test.PValue);

        return (
            Tests(pair => [Granger.orderByAic(longest, pair.Cause, pair.Effect)])
                .With("paper_p_value", row => row.Pair.PaperP),
            Tests(_ => Enumerable.Range(1, longest))
        );
    }

    public static Table Forecasts(IEnumerable<Method> methods, PeriodCalendar calendar) =>
        Table
            .Of(
                from method in methods
                from round in method.Rounds
                from ahead in Enumerable.Range(0, round.Actual.Length)
                select (method, round, ahead, actual: round.Actual[ahead], forecast: round.Predicted[ahead])
            )
            .With("protocol", row => row.method.Protocol)
            .With("model", row => row.method.Model)
            .With("round", row => row.round.Number)
            .With("week", row => row.round.Origin + row.ahead + 1)
            .With("date", row => calendar.Start(row.round.Origin + row.ahead))
            .With("actual", row => row.actual)
            .With("forecast", row => row.forecast)
            .With("mre_percent", row => PointErrors.percentage(row.actual, row.forecast))
            .With("round_mmre_percent", row => row.round.Mmre)
            .With("arima_order", row => row.round.Order);

    public static Table Rounds(IEnumerable<Method> methods) =>
        Table
            .Of(methods.SelectMany(method => method.Rounds, (method, round) => (method, round)))
            .With("protocol", row => row.method.Protocol)
            .With("model", row => row.method.Model)
            .With("round", row => row.round.Number)
            .With("last_training_week", row => row.round.Origin)
            .With("mmre_percent", row => row.round.Mmre)
            .With("arima_order", row => row.round.Order);

    /// <summary>Equation 5's coefficients in rounds that have one.</summary>
    public static Table Coefficients(IEnumerable<(string Protocol, Round Round)> rounds) =>
        Table
            .Of(
                from one in rounds
                from coefficient in ArimaxSiSir.coefficients(one.Round.Equation)
                select (one.Protocol, one.Round, Term: coefficient.Item1, Estimate: coefficient.Item2)
            )
            .With("protocol", row => row.Protocol)
            .With("last_training_week", row => row.Round.Origin)
            .With("arima_order", row => row.Round.Order)
            .With("term", row => row.Term)
            .With("estimate", row => row.Estimate);

    public static Table Summary(IReadOnlyList<Method> shortWindow, IReadOnlyList<Method> longWindow) =>
        Table
            .Of(shortWindow.Zip(longWindow))
            .With("protocol", pair => pair.First.Protocol)
            .With("model", pair => pair.First.Model)
            .With("counts", pair => pair.First.Counts)
            .With("mmre_percent_table_4", pair => pair.First.Mmre)
            .With("mmre_percent_table_5", pair => pair.Second.Mmre)
            .With("coverage_90_table_4", pair => pair.First.Scores.Coverage(0.9))
            .With("coverage_90_table_5", pair => pair.Second.Scores.Coverage(0.9))
            .With("log_wis_table_4", pair => pair.First.Scores.LogWis.Total)
            .With("log_wis_table_5", pair => pair.Second.Scores.LogWis.Total);

    private sealed record Direction(
        string CauseName,
        double[] Cause,
        string EffectName,
        double[] Effect,
        double PaperP
    );
}
