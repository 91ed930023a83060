using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Studies.Colombo;

/// <summary>A model's forecast under a protocol, from an origin that is a position in the series.</summary>
internal sealed record SeasonEndForecast(string Protocol, string Model, int Origin, Forecast Forecast);

/// <summary>The mean scores of a model under a protocol, from 1 to so many weeks ahead.</summary>
internal sealed record HorizonScore(string Protocol, string Model, int Weeks, ScoreSummary Summary);

/// <summary>Forecasts a year ahead from the ends of seasons, under both protocols, and scores them.</summary>
internal sealed class ColomboForecasts
{
    public const int ShortHorizon = 10;
    public const int Year = 52;
    public const string Model = "rainfall-sir";
    public const string ConstantRain = $"{Model} with constant rain";
    public const string Plain = $"{Model} at the study's lag without shrinking";
    private const int QuickOrigins = 6;

    /// <summary>With the paper's seasons, origins lie in these years, in which the public counts are whole.</summary>
    private static readonly (int First, int Last) UsualYears = (2014, 2020);

    private readonly RainfallOptions options;
    private readonly int lag;

    // 0 leaves the year to the study.
    private readonly int firstYear;
    private readonly int lastYear;

    public ColomboForecasts(Settings settings, SeasonPosterior.Options sampling, int lag)
    {
        (options, this.lag) = (RainfallSirSettings.OptionsLike(sampling, settings), lag);
        firstYear = settings.Integer("first_origin_year", 0, 0, 9999);
        lastYear = settings.Integer("last_origin_year", 0, 0, 9999);
        Require.that(
            lastYear == 0 || firstYear <= lastYear,
            "first_origin_year of colombo cannot be after last_origin_year."
        );
    }

    /// <summary>No forecasts without an origin.</summary>
    public IReadOnlyList<SeasonEndForecast> Make(ColomboFit fit, RunContext run)
    {
        var series = fit.Series;
        var origins = Origins(fit).TakeLast(run.Quick ? QuickOrigins : int.MaxValue).ToList();
        if (origins.Count == 0)
        {
            return [];
        }

        var fits = fit.Seasons.Select(season => season.Fit).ToArray();
        var seasons = RainSeasons.continued(Year, series.Seasons);
        var published = origins.Select(origin => new SeasonEndForecast(
            Protocol.AsPublished,
            Model,
            origin,
            PooledSeasons.asPublished(
                fit.Options.Parameters,
                new(series.Weeks, seasons, fits, origin, Year),
                options.Hindcasts.Paths,
                run.Random($"colombo/forecast/{origin}")
            )
        ));
        (string Name, Forecaster Model)[] models =
        [
            (Model, new RainfallSirForecaster(options)),
            ("flat", new FlatForecaster()),
            ("seasonal", new SeasonalForecaster()),
            (ConstantRain, new RainfallSirForecaster(options.WithConstantRain())),
            (Plain, new RainfallSirForecaster(options.Plain(lag))),
        ];
        var plan = new ForecastPlan(series.Panel, origins, Year) { KeptPaths = ForecastPlan.AllPaths };
        return
        [
            .. published,
            .. from one in models
            from issued in Backtest.Run(plan, [one.Model], run).Forecasts
            let origin = series.Calendar.IndexOf(issued.Origin)
            select new SeasonEndForecast(Protocol.RealTime, one.Name, origin, issued.Forecast),
        ];
    }

    /// <summary>The lag and the mean of rain that the forecaster takes at an origin; null before any rain.</summary>
    public RainfallHindcasts.Response? Response(Panel panel, int origin) =>
        panel.Through(origin) is var history && history.Covariate(CovariateNames.Rainfall, 0).Any(rain => rain > 0)
            ? new RainfallSirForecaster(options).Response(history)
            : null;

    public static IReadOnlyList<HorizonScore> Score(IReadOnlyList<SeasonEndForecast> forecasts, Panel panel) =>
        [
            .. from weeks in (int[])[ShortHorizon, Year]
            from same in forecasts.GroupBy(made => (made.Protocol, made.Model))
            select new HorizonScore(
                same.Key.Protocol,
                same.Key.Model,
                weeks,
                new ScoreSummary(
                    from made in same
                    from horizon in Enumerable.Range(1, weeks)
                    let observed = panel.CasesAt(0, made.Origin + horizon)
                    where !double.IsNaN(observed)
                    select new TaskScore(made.Forecast.Quantiles(horizon), observed, double.NaN)
                )
            ),
        ];

    /// <summary>The paper's origin, or else the latest of those whose year ahead has the most counts.</summary>
    public static int Example(IReadOnlyList<SeasonEndForecast> forecasts, ColomboSeries series) =>
        forecasts.Any(made => made.Origin == series.PaperOrigin)
            ? series.PaperOrigin!.Value
            : forecasts
                .Select(made => made.Origin)
                .OrderDescending()
                .MinBy(origin => TimeSeries.countMissing(series.Panel.Slice(origin + 1, Year).Cases(0)));

    /// <summary>
    /// The ends of fitted seasons that have a count, two years behind them and a year of seasons ahead; and the paper's
    /// own origin, its last week, wherever that has a count.
    /// </summary>
    private IEnumerable<int> Origins(ColomboFit fit)
    {
        var series = fit.Series;
        var history = new RainfallSirForecaster(options).MinimumHistory(series.Calendar);
        return from season in fit.Fitted
            let isPapers = season.Last == series.PaperOrigin
            let usual = series.Paper.Count > 0 && !isPapers ? UsualYears : (First: 0, Last: 9999)
            let year = series.Calendar.Start(season.Last).Year
            where year >= (firstYear > 0 ? firstYear : usual.First) && year <= (lastYear > 0 ? lastYear : usual.Last)
            where season.Last + 1 >= history && (isPapers || season.Last + Year <= series.Seasons[^1].Last)
            where !double.IsNaN(series.Weeks.Cases[season.Last])
            select season.Last;
    }
}
