namespace DengueEngine.Studies.CentralRegion;

/// <summary>
/// The study's periods, numbered as in its panel: it fits from First to before Test, and forecasts from Test to before
/// End.
/// </summary>
internal sealed record StudyYears(int First, int Test, int End)
{
    public const int PaperTestYear = 2019;
    public const int PaperFitYears = 6;

    /// <summary>
    /// False when the data are too short for a test year after a five-year channel. All of them are then fitted.
    /// </summary>
    public bool HasTest => End > Test;

    /// <summary>The year in which most of a period lies, as epidemiological weeks are numbered.</summary>
    public static int YearOf(PeriodCalendar calendar, int period) => calendar.Start(period).AddDays(3).Year;

    /// <summary>A test year of 0 stands for the paper's, or else for the latest that the data can test.</summary>
    public static StudyYears Of(Panel panel, int testYear, int fitYears)
    {
        var calendar = panel.Calendar;
        var counted = Enumerable.Range(0, panel.Periods).FirstOrDefault(HasCount);
        int[] candidates =
            testYear > 0
                ? [testYear]
                : [PaperTestYear, .. Enumerable.Range(0, 200).Select(back => panel.Last.Year - back)];
        if (candidates.FirstOrDefault(CanTest) is > 0 and var year)
        {
            return new StudyYears(
                Math.Max(counted, Start(year - fitYears)),
                Start(year),
                Math.Min(panel.Periods, Start(year + 1))
            );
        }

        Require.that(
            testYear == 0,
            $"central-region cannot test on {testYear}: it needs counts in that year and the five years before it, "
                + $"and the data run from {Dates.iso(calendar.Start(counted))} to {Dates.iso(panel.Last)}."
        );
        return new StudyYears(counted, panel.Periods, panel.Periods);

        // Week 1 is the week that holds 4 January, though it may start in December.
        int Start(int year) => calendar.IndexOf(new DateOnly(year, 1, 4));

        bool HasCount(int period) =>
            Enumerable.Range(0, panel.Locations.Count).Any(location => !double.IsNaN(panel.CasesAt(location, period)));

        bool CanTest(int year) =>
            year - EpidemicChannel.Years >= calendar.First.Year
            && Start(year - EpidemicChannel.Years) >= counted - 1
            && Start(year + 1) <= panel.Periods + 1
            && HasCount(Start(year));
    }
}
