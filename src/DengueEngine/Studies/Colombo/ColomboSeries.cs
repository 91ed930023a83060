using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Studies.Colombo;

/// <summary>The one location that the study fits, with its seasons. The paper's rows are there if the seasons are its.</summary>
internal sealed record ColomboSeries(
    Panel Panel,
    SeasonalFit.WeeklyData Weeks,
    RainSeasons.Season[] Seasons,
    string SeasonSource,
    IReadOnlyList<PaperSeason> Paper
)
{
    public string Location => Panel.Locations[0];

    public PeriodCalendar Calendar => Panel.Calendar;

    public double[] Rain => Panel.Covariate(CovariateNames.Rainfall, 0);
}

/// <summary>Chooses the study's weeks and seasons, as its settings say.</summary>
internal sealed class SeriesChoice
{
    public const string Catalogue = "sri-lanka";
    private const string LaggedRain = "lagged rainfall";
    private const int FewestWeeks = 78;

    private readonly string seasons;
    private readonly SeasonsFile? file;

    public SeriesChoice(Settings settings)
    {
        Lag = RainfallSirSettings.Lag(settings);
        seasons = settings.Text("seasons", "auto", "auto", "paper", "rain");
        file = settings.Text("seasons_file", "") is { Length: > 0 } path ? new SeasonsFile(path) : null;
        Require.that(file is null || seasons == "auto", "Give colombo either seasons or seasons_file, not both.");
    }

    public int Lag { get; }

    /// <summary>The data from week 1 on. Rain is lagged before the cut, so the first weeks keep the rain that drove them.</summary>
    public DataSet Cut(DataSet data, string location)
    {
        var panel = data.Panel;

        // The week that holds the middle of the paper's first, whichever day weeks start on.
        var (start, paper) = (panel.Calendar.IndexOf(PaperSeason.Start.AddDays(3)), UsesPaper(data, location));
        var covered = start >= 0 && panel.Periods - start >= FewestWeeks;
        Require.that(
            panel.Periods >= FewestWeeks,
            $"The data are too short: colombo needs at least {FewestWeeks} weeks, and there are {panel.Periods}."
        );
        Require.that(
            covered || !paper,
            $"The paper's seasons need {FewestWeeks} weeks or more from {Dates.iso(PaperSeason.Start)}. Set seasons=rain for these data."
        );

        var lagged = panel.WithCovariate(
            LaggedRain,
            [
                .. panel.Locations.Select(
                    (_, place) =>
                        SeasonalFit.laggedRain(Lag, panel.Calendar, panel.Covariate(CovariateNames.Rainfall, place))
                ),
            ]
        );
        var first = covered && (paper || data.Name == Catalogue) ? start : 0;
        return data.With(
            lagged.Slice(
                first,
                Math.Min(panel.Periods - first, paper ? PaperSeason.All[^1].Season.Last + 1 : int.MaxValue)
            )
        );
    }

    /// <summary>The series of a location of data that have been cut.</summary>
    public ColomboSeries Series(DataSet data, string location)
    {
        var panel = data.Select([location]).Panel;
        var rain = panel.Covariate(CovariateNames.Rainfall, 0);
        Require.that(rain.Any(fallen => fallen > 0), $"colombo needs rain, and {location} has none on record.");
        var weeks = SeasonalFit.weeksOf(panel, panel.Covariate(LaggedRain, 0));
        if (file is not null)
        {
            return new(panel, weeks, file.In(panel), "the seasons file", []);
        }

        if (UsesPaper(data, location))
        {
            var rows = PaperSeason.All.Where(row => row.Season.Last < panel.Periods).ToList();
            return new(panel, weeks, [.. rows.Select(row => row.Season)], "the paper's Table 3", rows);
        }

        var last = panel.Periods - 1;
        var found = RainSeasons
            .between(panel.Calendar, RainSeasons.turningPoints(panel.Calendar.From(Lag), rain), Lag, last)
            .Select(season => new RainSeasons.Season(season.First, Math.Min(season.Last, last)));
        return new(panel, weeks, [.. found], "the turning points of rain", []);
    }

    private bool UsesPaper(DataSet data, string location) =>
        seasons == "paper" || (seasons == "auto" && file is null && data.Name == Catalogue && location == "Colombo");
}
