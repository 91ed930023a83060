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
    private const int QuickOrigins = 6;

    private readonly Forecaster model;
    private readonly int paths;

    // 0 leaves the year to the study.
    private readonly int firstYear;
    private readonly int lastYear;

    public ColomboForecasts(Settings settings, SeasonPosterior.Options options)
    {
        model = RainfallSirSettings.ForecasterLike(options, settings);
        paths = settings.Paths();
        firstYear = settings.Integer("first_origin_year", 0, 0, 9999);
        lastYear = settings.Integer("last_origin_year", 0, 0, 9999);
        Require.that(
            lastYear == 0 || firstYear <= lastYear,
            "first_origin_year of colombo cannot be after last_origin_year."
        );
    }

    public string Model => model.Name;

    /// <summary>No forecasts when no fitted season ends with a count, two years behind it and a year of seasons ahead.</summary>
    public IReadOnlyList<SeasonEndForecast> Make(ColomboFit fit, RunContext run)
    {
        var series = fit.Series;
        var origins = Origins(fit).TakeLast(run.Quick ? QuickOrigins : int.MaxValue).ToList();
        if (origins.Count == 0)
        {
            return [];
        }

        var fits = fit.Seasons.Select(season => season.Fit).ToArray();
        var published = origins.Select(origin => new SeasonEndForecast(
            Protocol.AsPublished,
            Model,
            origin,
            PooledSeasons.asPublished(
                fit.Options.Parameters,
                new(series.Weeks, series.Seasons, fits, origin, Year),
                paths,
                run.Random($"colombo/forecast/{origin}")
            )
        ));
        var realTime = Backtest.Run(
            new ForecastPlan(series.Panel, origins, Year),
            [model, new FlatForecaster(), new SeasonalForecaster()],
            run
        );
        return
        [
            .. published,
            .. realTime.Forecasts.Select(issued => new SeasonEndForecast(
                Protocol.RealTime,
                issued.Model,
                series.Calendar.IndexOf(issued.Origin),
                issued.Forecast
            )),
        ];
    }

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

    /// <summary>The latest of the origins whose year ahead has the most counts.</summary>
    public static int Example(IReadOnlyList<SeasonEndForecast> forecasts, Panel panel) =>
        forecasts
            .Select(made => made.Origin)
            .OrderDescending()
            .MinBy(origin => TimeSeries.countMissing(panel.Slice(origin + 1, Year).Cases(0)));

    /// <summary>The paper's own origin, its last week, has no public count, so its seasons default to 2014 to 2020.</summary>
    private IEnumerable<int> Origins(ColomboFit fit)
    {
        var series = fit.Series;
        var (first, last) = series.Paper.Count > 0 ? (2014, 2020) : (0, 9999);
        return from season in fit.Fitted
            let year = series.Calendar.Start(season.Last).Year
            where year >= (firstYear > 0 ? firstYear : first) && year <= (lastYear > 0 ? lastYear : last)
            where
                season.Last + 1 >= model.MinimumHistory(series.Calendar)
                && season.Last + Year <= series.Seasons[^1].Last
            where !double.IsNaN(series.Weeks.Cases[season.Last])
            select season.Last;
    }
}
