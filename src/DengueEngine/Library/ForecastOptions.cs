namespace DengueEngine;

/// <summary>What a bulletin forecasts and how it judges outbreaks, as the options of <c>dengue forecast</c>.</summary>
public sealed record ForecastOptions
{
    /// <summary>The number of periods to forecast. By default 12 weeks or 3 months.</summary>
    public int? Horizon { get; init; }

    /// <summary>The last periods to set aside as incomplete. By default a nowcast allows for late reports.</summary>
    public int? ReportingLag { get; init; }

    /// <summary>Also forecasts the peak and the total of the year that starts on this date.</summary>
    public DateOnly? SeasonStart { get; init; }

    /// <summary>The earlier origins from which to score the model. By default 6.</summary>
    public int? RecentOrigins { get; init; }

    /// <summary>The charts on the first page. By default 100.</summary>
    public int? Charts { get; init; }

    /// <summary>The page's language: en, es or pt.</summary>
    public string Language { get; init; } = "en";

    /// <summary>An outbreak's threshold: seasonal, which is the default, mean-2sd, quartile or incidence.</summary>
    public string? OutbreakRule { get; init; }

    /// <summary>An outbreak has more cases than this in four weeks or a month. By default 20.</summary>
    public int? OutbreakCases { get; init; }

    /// <summary>The fixed incidence: cases for each 100,000 people in four weeks or a month. By default 100.</summary>
    public double? OutbreakIncidence { get; init; }
}
