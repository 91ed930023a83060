using DengueEngine.Data;
using DengueEngine.Models;

namespace DengueEngine.Studies.Colombo;

/// <summary>
/// The one location that the study fits, with its seasons. The paper's rows are there if the seasons are its.
/// </summary>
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

    /// <summary>
    /// The position of the paper's last week, from which it forecasts; null unless its seasons reach there.
    /// </summary>
    public int? PaperOrigin => Paper.Count == PaperSeason.All.Count ? Paper[^1].Season.Last : null;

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
        Lag = RainfallSirSettings.ChosenLag(settings) ?? RainfallSirSettings.PaperLag;
        seasons = settings.Text("seasons", "auto", "auto", "paper", "rain");
        file = settings.Text("seasons_file", "") is { Length: > 0 } path ? new SeasonsFile(path) : null;
        Require.that(file is null || seasons == "auto", "Give colombo either seasons or seasons_file, not both.");
    }

    public int Lag { get; }

    /// <summary>
    /// The data from week 1 on. Rain is lagged before the cut, so the first weeks keep the rain that drove them.
    /// </summary>
    public DataSet Cut(DataSet data, string location)
    {
        var (panel, paper) = (data.Panel, UsesPaper(data, location));
        Require.that(
            panel.Periods >= FewestWeeks,
            $"The data are too short: colombo needs at least {FewestWeeks} weeks, and there are {panel.Periods}."
        );
        Require.that(
            Covers(panel) || !paper,
            $"The paper's seasons need {FewestWeeks} weeks or more from {Dates.iso(PaperSeason.Start)}. "
                + "Set seasons=rain for these data."
        );

        var longer = data.Preceded(Lag);
        double[] Lagged(int place) =>
            SeasonalFit.laggedRain(Lag, longer.Calendar, longer.Covariate(CovariateNames.Rainfall, place))[
                ^panel.Periods..
            ];
        var lagged = data.With(
            panel.WithCovariate(LaggedRain, [.. panel.Locations.Select((_, place) => Lagged(place))])
        );
        var weeks = PaperSeason.Weeks;
        if (paper)
        {
            // The year after the paper's last week stays where a forecast from that week can be scored on it.
            var isOrigin = !double.IsNaN(panel.CasesAt(panel.IndexOf(location), weeks.In(panel, weeks.Count) - 1));
            return weeks.Through(lagged, weeks.Count + (isOrigin ? ColomboForecasts.Year : 0));
        }

        var first = data.Name == Catalogue && !data.IsCutByUser && Covers(panel) ? weeks.In(panel, 1) - 1 : 0;
        return lagged.With(lagged.Panel.Slice(first, panel.Periods - first));
    }

    /// <summary>The series of a location of data that have been cut.</summary>
    public ColomboSeries Series(DataSet data, string location)
    {
        var panel = data.Select([location]).Panel;
        var rain = panel.Covariate(CovariateNames.Rainfall, 0);
        Require.that(rain.Any(fallen => fallen > 0), $"colombo needs rain, and {location} has none on record.");

        // A forecast from the last week runs on the rain that has fallen, and then on the usual rain.
        double[] longer = [.. rain, .. Enumerable.Repeat(double.NaN, ColomboForecasts.Year)];
        var later = SeasonalFit.laggedRain(Lag, panel.Calendar, longer)[panel.Periods..];
        var weeks = SeasonalFit.weeksOf(panel, [.. panel.Covariate(LaggedRain, 0), .. later]);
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

    private static bool Covers(Panel panel) =>
        PaperSeason.Weeks.In(panel, 1) >= 1 && PaperSeason.Weeks.In(panel, FewestWeeks) <= panel.Periods;

    /// <summary>
    /// The paper's seasons are Colombo's monsoons, so the dates alone are not enough: the location must be Colombo, or
    /// have no name but its file's, or its file must start with the paper's first week.
    /// </summary>
    private bool UsesPaper(DataSet data, string location)
    {
        var startsAsPaper = data.Name != Catalogue && PaperSeason.Weeks.In(data.Panel, 1) == 1;
        var mayBeColombo = PaperPlace.Colombo.Is(location) || location == data.Name || startsAsPaper;
        return seasons == "paper" || (seasons == "auto" && file is null && mayBeColombo && Covers(data.Panel));
    }
}
