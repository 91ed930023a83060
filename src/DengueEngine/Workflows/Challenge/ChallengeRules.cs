namespace DengueEngine.Workflows;

/// <summary>An entrant's log score for one target, from one week of a season, which its first year names.</summary>
internal sealed record ChallengeScore(
    string Entrant,
    string City,
    string Target,
    int Season,
    int Week,
    double LogScore
);

/// <summary>A city: its catalogue name, when its seasons start, and the widths of its ten closed bins.</summary>
internal sealed record ChallengeCity(string Name, int StartWeek, double PeakBin, double TotalBin)
{
    public int SeasonStart(Panel panel, int season) => panel.Calendar.IndexOf(new DateOnly(season, 1, 1)) + StartWeek;
}

/// <summary>The Dengue Forecasting Project of 2015: binned forecasts of a season's peak week, peak and total.</summary>
internal static class ChallengeRules
{
    public const int SeasonWeeks = 52;

    /// <summary>The ranking is on the forecasts made up to this week of the season.</summary>
    public const int LastRankedWeek = 24;

    public static IReadOnlyList<ChallengeCity> Cities { get; } =
    [new("san-juan", 17, 50, 1000), new("iquitos", 26, 15, 100)];

    public static IReadOnlyList<string> Targets { get; } = ["peak week", "peak", "total"];

    /// <summary>A forecast of week N knows the season's first N weeks.</summary>
    public static IReadOnlyList<int> Weeks { get; } = [.. Enumerable.Range(0, 13).Select(step => 4 * step)];

    public static int[] Seasons(bool training) => [.. Enumerable.Range(training ? 2005 : 2009, 4)];

    public static double Floored(double logScore) => Math.Max(logScore, Math.Log(0.001));

    /// <summary>The log of the chance given to each target's bin. A tied peak week is not scored.</summary>
    public static IEnumerable<(string Target, double LogScore)> Score(
        ChallengeCity city,
        double[] season,
        SeasonTargets forecast
    )
    {
        var peak = season.Max();
        if (season.Count(count => count == peak) == 1)
        {
            yield return (Targets[0], Floored(Math.Log(forecast.PeakPeriods()[Array.IndexOf(season, peak)])));
        }

        yield return (
            Targets[1],
            Floored(Math.Log(SeasonTargets.BinChance(forecast.Peaks, peak, city.PeakBin, 10 * city.PeakBin)))
        );
        yield return (
            Targets[2],
            Floored(Math.Log(SeasonTargets.BinChance(forecast.Totals, season.Sum(), city.TotalBin, 10 * city.TotalBin)))
        );
    }
}
