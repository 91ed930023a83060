using DengueEngine.Reports;

namespace DengueEngine.Studies.Penang;

/// <summary>The study's tables. Columns that start with paper_ hold the numbers of Lu et al. (2025), which are for Penang.</summary>
internal static class PenangTables
{
    public const double PaperShortMmre = 20.24;
    public const double PaperLongMmre = 15.42;

    private const string Rate = "biting rate";

    public static Table Stationarity(double[] rate, double[] rain, double[] temperature) =>
        new Table("series", "statistic", "lags", "p_value", "conclusion", "paper_statistic").AddRange(
            from series in new (string Name, double[] Values, double Paper)[]
            {
                (Rate, rate, -6.6626),
                ("rainfall", rain, -5.8958),
                ("temperature", temperature, -3.9108),
            }
            let test = Core.Stationarity.adf(series.Values)
            select new object?[]
            {
                series.Name,
                test.Statistic,
                test.Lags,
                test.PValue,
                test.PValue < 0.05 ? "stationary" : "unit root not rejected",
                series.Paper,
            }
        );

    /// <summary>The tests in both directions: at the order that AIC chooses, and at every order.</summary>
    public static (Table Chosen, Table All) Causality(double[] rate, double[] rain, double[] temperature, int longest)
    {
        var chosen = new Table("cause", "effect", "lags", "f", "p_value", "paper_p_value");
        var all = new Table("cause", "effect", "lags", "f", "p_value");
        foreach (
            var (causeName, cause, effectName, effect, paper) in new[]
            {
                ("rainfall", rain, Rate, rate, 0.006611),
                ("temperature", temperature, Rate, rate, 0.04813),
                (Rate, rate, "rainfall", rain, 0.1021),
                (Rate, rate, "temperature", temperature, 0.1869),
            }
        )
        {
            var tests = Enumerable.Range(1, longest).Select(order => Granger.test(order, cause, effect)).ToList();
            var best = tests[Granger.orderByAic(longest, cause, effect) - 1];
            chosen.Add(causeName, effectName, best.Order, best.F, best.PValue, paper);
            all.AddRange(
                tests.Select(test => new object?[] { causeName, effectName, test.Order, test.F, test.PValue })
            );
        }

        return (chosen, all);
    }

    public static Table Forecasts(IEnumerable<Method> methods, PeriodCalendar calendar) =>
        new Table(
            "protocol",
            "model",
            "round",
            "week",
            "date",
            "actual",
            "forecast",
            "mre_percent",
            "round_mmre_percent"
        ).AddRange(
            from method in methods
            from round in method.Rounds
            from ahead in Enumerable.Range(0, round.Actual.Length)
            select new object?[]
            {
                method.Protocol,
                method.Model,
                round.Number,
                round.Origin + ahead + 1,
                calendar.Start(round.Origin + ahead),
                round.Actual[ahead],
                round.Predicted[ahead],
                PointErrors.percentage(round.Actual[ahead], round.Predicted[ahead]),
                round.Mmre,
            }
        );

    public static Table Rounds(IEnumerable<Method> methods) =>
        new Table("protocol", "model", "round", "last_training_week", "mmre_percent", "arima_order").AddRange(
            from method in methods
            from round in method.Rounds
            select new object?[] { method.Protocol, method.Model, round.Number, round.Origin, round.Mmre, round.Order }
        );

    public static Table Summary(IReadOnlyList<Method> shortWindow, IReadOnlyList<Method> longWindow) =>
        new Table("protocol", "model", "counts", "mmre_percent_table_4", "mmre_percent_table_5").AddRange(
            shortWindow.Zip(longWindow, (first, second) =>
                new object?[] { first.Protocol, first.Model, first.Counts, first.Mmre, second.Mmre }
            )
        );
}
