using DengueEngine.Experiments;

namespace DengueEngine.Studies.Colombo;

/// <summary>A quantity at the posterior mean of the coefficient, with its 95% credible interval.</summary>
internal readonly record struct Credible(double Value, double Lower, double Upper);

/// <summary>One season's fit, numbered from 1. A bridged season has no summaries.</summary>
internal sealed record FittedSeason(
    int Number,
    SeasonalFit.SeasonFit Fit,
    ParameterSummary? A,
    ParameterSummary? Variance
)
{
    public int First => Fit.Season.First;

    public int Last => Fit.Season.Last;

    public string Status => Fit.IsFitted ? "fitted" : "bridged";
}

/// <summary>The model's I, z and V in one week, which is a position in the series.</summary>
internal sealed record FittedWeek(
    int Week,
    FittedSeason Season,
    double Observed,
    Credible Infected,
    Credible VectorsPerHost,
    Credible Vectors
);

/// <summary>
/// How the fits meet the counts of a period: their sum as a share of the counts', and the variance explained.
/// </summary>
internal sealed record Agreement(string Period, int Weeks, double Share, double RSquared)
{
    public static Agreement Of(string period, IReadOnlyList<FittedWeek> weeks)
    {
        var (counted, mean) = (weeks.Sum(week => week.Observed), weeks.Average(week => week.Observed));
        var errors = weeks.Sum(week => Math.Pow(week.Observed - week.Infected.Value, 2));
        var spread = weeks.Sum(week => Math.Pow(week.Observed - mean, 2));
        return new(
            period,
            weeks.Count,
            counted > 0 ? weeks.Sum(week => week.Infected.Value) / counted : double.NaN,
            spread > 0 ? 1 - errors / spread : double.NaN
        );
    }
}

/// <summary>Algorithm 1 on one series, summarised by season and by week.</summary>
internal sealed class ColomboFit
{
    private const int BandDraws = 1000;

    /// <summary>The length of the run of weeks with the most cases, on which the fit is judged by itself.</summary>
    private const int PeakWeeks = 8;

    public ColomboFit(ColomboSeries series, SeasonPosterior.Options options, RunContext run)
    {
        SeasonalFit.SeasonFit[] fits = [];
        run.Track("Fitting the seasons", series.Seasons.Length, step =>
            fits = SeasonalFit.all(options, series.Weeks, series.Seasons, run.Random("colombo/fit"), step)
        );
        Series = series;
        Options = options;
        Seasons =
        [
            .. fits.Select(
                (fit, index) => new FittedSeason(index + 1, fit, Summary(fit.Coefficients), Summary(fit.Variances))
            ),
        ];
        Fitted = [.. Seasons.Where(season => season.Fit.IsFitted)];
        Weeks = [.. Seasons.SelectMany(WeeksOf)];
        var counted = Weeks.Where(week => week.Season.Fit.IsFitted && !double.IsNaN(week.Observed)).ToList();
        var peak = Enumerable
            .Range(0, Math.Max(1, counted.Count - PeakWeeks + 1))
            .Select(first => counted.Skip(first).Take(PeakWeeks).ToList())
            .MaxBy(weeks => weeks.Sum(week => week.Observed))!;
        Agreements =
        [
            Agreement.Of("all", counted),
            Agreement.Of($"peak from {Dates.iso(series.Calendar.Start(peak[0].Week))}", peak),
            .. counted
                .GroupBy(week => series.Calendar.Start(week.Week).Year)
                .Select(year => Agreement.Of(Cell.Text(year.Key), [.. year])),
        ];
    }

    public ColomboSeries Series { get; }

    public SeasonPosterior.Options Options { get; }

    public IReadOnlyList<FittedSeason> Seasons { get; }

    /// <summary>The seasons that were not bridged.</summary>
    public IReadOnlyList<FittedSeason> Fitted { get; }

    public IReadOnlyList<FittedWeek> Weeks { get; }

    /// <summary>Over all the fitted weeks that have a count, at their highest peak, and then year by year.</summary>
    public IReadOnlyList<Agreement> Agreements { get; }

    /// <summary>The paper's row for a season, if the seasons are the paper's.</summary>
    public PaperSeason? PaperRow(FittedSeason season) => Series.Paper.ElementAtOrDefault(season.Number - 1);

    /// <summary>
    /// The seasons with these numbers that were fitted; with no numbers, four spread over the series.
    /// </summary>
    public IReadOnlyList<FittedSeason> Choose(IReadOnlyList<int> numbers) =>
        numbers
            .Select(number => Fitted.FirstOrDefault(season => season.Number == number))
            .OfType<FittedSeason>()
            .ToList()
            is { Count: > 0 } named
            ? named
            : [.. Enumerable.Range(0, 4).Select(quarter => Fitted[(2 * quarter + 1) * Fitted.Count / 8]).Distinct()];

    private static ParameterSummary? Summary(double[] draws) =>
        draws.Length > 0 ? Convergence.Summarise([draws]) : null;

    /// <summary>A week that two seasons share belongs to the one that it ends.</summary>
    private IEnumerable<FittedWeek> WeeksOf(FittedSeason season)
    {
        var paths = SeasonalFit.trajectories(Options.Parameters, Series.Weeks, BandDraws, season.Fit);
        var observed = SeasonalFit.observed(Series.Weeks, season.First, season.Last);
        for (var step = season.Number == 1 ? 0 : 1; step < observed.Length; step++)
        {
            var rain = Series.Weeks.Rain[season.First + step];
            var density = new Credible(
                season.Fit.Coefficient * rain,
                (season.A?.Lower ?? double.NaN) * rain,
                (season.A?.Upper ?? double.NaN) * rain
            );
            yield return new(
                season.First + step,
                season,
                observed[step],
                Band(step, state => state.Infected),
                density,
                Band(step, state => state.Vectors)
            );
        }

        Credible Band(int step, Func<RainfallSir.State, double> part)
        {
            var ends = Sample.quantiles([0.025, 0.975], [.. paths.Select(path => part(path[step]))]);
            return new(part(season.Fit.States[step]), ends[0], ends[1]);
        }
    }
}
