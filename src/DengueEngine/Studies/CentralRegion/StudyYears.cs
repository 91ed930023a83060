namespace DengueEngine.Studies.CentralRegion;

/// <summary>The study's periods, numbered as in its panel: it fits from First to before Test, and forecasts from Test to before End.</summary>
internal sealed record StudyYears(int First, int Test, int End)
{
    private const int PaperTestYear = 2019;

    /// <summary>False when the data are too short for a test year after a five-year channel. All of them are then fitted.</summary>
    public bool HasTest => End > Test;

    /// <summary>A test year of 0 stands for the paper's, or else for the latest that the data can test.</summary>
    public static StudyYears Of(Panel panel, int testYear, int fitYears)
    {
        var calendar = panel.Calendar;
        int[] candidates =
            testYear > 0
                ? [testYear]
                : [PaperTestYear, .. Enumerable.Range(0, 200).Select(back => panel.Last.Year - back)];
        if (candidates.FirstOrDefault(CanTest) is > 0 and var year)
        {
            return new StudyYears(
                Math.Max(0, Start(year - fitYears)),
                Start(year),
                Math.Min(panel.Periods, Start(year + 1))
            );
        }

        Require.that(
            testYear == 0,
            $"central-region cannot test on {testYear}: it needs counts in that year and the five years before it, "
                + $"and the data run from {Dates.iso(calendar.First)} to {Dates.iso(panel.Last)}."
        );
        return new StudyYears(0, panel.Periods, panel.Periods);

        int Start(int year) => calendar.FirstFrom(new DateOnly(year, 1, 1));

        bool CanTest(int year) =>
            year - EpidemicChannel.Years >= calendar.First.Year
            && Start(year - EpidemicChannel.Years) >= -1
            && Start(year + 1) <= panel.Periods + 1
            && Enumerable
                .Range(0, panel.Locations.Count)
                .Any(location => !double.IsNaN(panel.CasesAt(location, Start(year))));
    }
}
