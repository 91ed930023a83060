using Deedle;
using DengueEngine.Experiments;

namespace DengueEngine;

/// <summary>
/// Panels, forecasts, scores and draws as tidy Deedle data frames, for joining, grouping and resampling.
/// </summary>
public static class Frames
{
    /// <summary>The tidy panel: time_period, location, disease_cases, then population and the covariates.</summary>
    public static Frame<int, string> ToFrame(this Panel panel)
    {
        var places = Enumerable.Range(0, panel.Locations.Count).ToList();
        var table = Table
            .Of(from place in places from period in Enumerable.Range(0, panel.Periods) select (place, period))
            .With("time_period", cell => panel.Calendar.Start(cell.period))
            .With("location", cell => panel.Locations[cell.place]);
        void Add(string name, Converter<int, double[]> series)
        {
            var values = places.ConvertAll(series);
            table.With(name, cell => values[cell.place][cell.period]);
        }

        Add("disease_cases", panel.Cases);
        if (panel.HasPopulation)
        {
            Add("population", panel.Population);
        }

        panel.Covariates.ToList().ForEach(name => Add(name, place => panel.Covariate(name, place)));
        return table.ToFrame();
    }

    /// <summary>
    /// A row for each scored forecast: model, location, origin, horizon, observed, median, wis, log_wis, crps and bias.
    /// </summary>
    public static Frame<int, string> ToFrame(this IReadOnlyList<ScoredForecast> scores) =>
        ScoredForecast.Tabulate(scores).ToFrame();

    /// <summary>
    /// A backtest's quantiles, as in forecasts.csv: model, location, origin, horizon, target, quantile and value.
    /// </summary>
    public static Frame<int, string> ToQuantileFrame(this BacktestResult result) =>
        Values(result, "quantile", index => Forecast.Levels[index], (forecast, horizon) => forecast.Quantiles(horizon));

    /// <summary>
    /// A backtest's sample paths, if it kept them: model, location, origin, horizon, target, draw and value.
    /// </summary>
    public static Frame<int, string> ToPathFrame(this BacktestResult result) =>
        Values(result, "draw", index => index + 1, (forecast, horizon) => forecast.Samples(horizon));

    /// <summary>
    /// A row for each draw: chain, draw, then a column for each of the parameters' names, in their order.
    /// </summary>
    public static Frame<int, string> ToFrame(this NutsResult result, params string[] names)
    {
        CheckNames(names, result.Parameters.Count);
        return Draws(names, result.Draws);
    }

    /// <summary>
    /// A row for each draw: chain, which is 1, draw, then a column for each of the parameters' names.
    /// </summary>
    public static Frame<int, string> ToFrame(this DramResult result, params string[] names)
    {
        CheckNames(names, result.Dimension);
        return Draws(names, parameter => [result.Draws(parameter)]);
    }

    /// <summary>
    /// A row for each draw of a compartmental system's fit: chain, draw, then a column for each parameter.
    /// </summary>
    public static Frame<int, string> ToFrame(this SystemFit fit) =>
        Draws(fit.Names, parameter => fit.Draws(fit.Names[parameter]));

    /// <summary>The layout of draws.csv, from each parameter's draws by chain.</summary>
    internal static Frame<int, string> Draws(IReadOnlyList<string> names, Func<int, double[][]> draws)
    {
        var table = Table
            .Of(
                from chain in draws(0).Index()
                from draw in chain.Item.Index()
                select (Chain: chain.Index, Draw: draw.Index)
            )
            .With("chain", row => row.Chain + 1)
            .With("draw", row => row.Draw + 1);
        foreach (var (parameter, name) in names.Index())
        {
            var values = draws(parameter);
            table.With(name, row => values[row.Chain][row.Draw]);
        }

        return table.ToFrame();
    }

    private static void CheckNames(string[] names, int parameters) =>
        Require.that(
            names.Length == parameters && names.Except(["chain", "draw"]).Count() == parameters,
            $"Give {parameters} distinct name(s), one for each parameter, other than chain and draw."
        );

    private static Frame<int, string> Values<TKey>(
        BacktestResult result,
        string column,
        Func<int, TKey> key,
        Func<Forecast, int, double[]> values
    )
    {
        var calendar = result.Plan.Panel.Calendar;
        var rows =
            from issued in result.Forecasts
            from horizon in Enumerable.Range(1, issued.Forecast.Horizon)
            from value in values(issued.Forecast, horizon).Index()
            select (Issued: issued, Horizon: horizon, value.Index, Value: value.Item);
        return Table
            .Of(rows)
            .With("model", row => row.Issued.Model)
            .With("location", row => row.Issued.Location)
            .With("origin", row => row.Issued.Origin)
            .With("horizon", row => row.Horizon)
            .With("target", row => calendar.Start(calendar.IndexOf(row.Issued.Origin) + row.Horizon))
            .With(column, row => key(row.Index))
            .With("value", row => row.Value)
            .ToFrame();
    }
}
