using DengueEngine.Data;
using DengueEngine.Experiments;

namespace DengueEngine.Workflows;

/// <summary>A checked request for a forecast from the end of the data.</summary>
internal sealed record ForecastRequest
{
    public ForecastRequest(DataSet data, int? horizon, int reportingLag, DateOnly? seasonStart)
    {
        var (panel, calendar) = (data.Panel, data.Panel.Calendar);
        var latest = Enumerable
            .Range(0, panel.Locations.Count)
            .Max(location => TimeSeries.lastPresent(panel.Cases(location)));
        Require.that(latest >= 0, "The data hold no count to forecast from.");
        Require.that(
            reportingLag >= 0 && reportingLag <= latest,
            $"--reporting-lag must be from 0 to {latest}, to leave some history, not {reportingLag}."
        );
        (Data, ReportingLag, Origin) = (data, reportingLag, latest - reportingLag);
        History = panel.Through(Origin);
        SeasonStart = seasonStart is { } date ? calendar.IndexOf(date) : null;
        Horizon = ForecastPlan.HorizonOrDefault(
            calendar,
            horizon ?? (SeasonStart is null ? null : PeriodsLeftInSeason())
        );
        if (SeasonStart is not null)
        {
            Require.that(
                Horizon >= PeriodsLeftInSeason(),
                $"The season ends {PeriodsLeftInSeason()} {calendar.Unit}s after the origin, beyond --horizon {Horizon}. Leave --horizon out."
            );
        }
    }

    public DataSet Data { get; }

    /// <summary>What the model sees.</summary>
    public Panel History { get; }

    /// <summary>The last period with a count, less the reporting lag.</summary>
    public int Origin { get; }

    public int Horizon { get; }

    public int ReportingLag { get; }

    /// <summary>The first period of the season whose peak and total are wanted, if any.</summary>
    public int? SeasonStart { get; }

    public int SeasonLength => (int)Calendar.PeriodsPerYear;

    public PeriodCalendar Calendar => History.Calendar;

    public ForecastPlan Plan() =>
        new(Data.Panel, [Origin], Horizon)
        {
            KeptPaths = SeasonStart is null ? 0 : ForecastPlan.AllPaths,
            Outlook = WeatherAhead(),
        };

    /// <summary>Whether the origin's counts are under half of the four periods' before it, as late returns would make them.</summary>
    public bool LooksIncomplete()
    {
        var pairs = Enumerable
            .Range(0, History.Locations.Count)
            .Select(location =>
                (
                    Now: History.CasesAt(location, Origin),
                    Before: Sample.mean([
                        .. Enumerable.Range(1, 4).Select(back => History.CasesAt(location, Origin - back)),
                    ])
                )
            )
            .Where(pair => !double.IsNaN(pair.Now + pair.Before))
            .ToList();
        var before = pairs.Sum(pair => pair.Before);
        return !Calendar.IsMonthly && before >= 30 && pairs.Sum(pair => pair.Now) < before / 2;
    }

    private int PeriodsLeftInSeason()
    {
        var start = SeasonStart!.Value;
        Require.that(
            start >= 0 && start > Origin + 1 - SeasonLength && start <= Origin + SeasonLength,
            $"--season-start must be inside the data or after them, and less than a year from the origin, {Dates.iso(History.Last)}."
        );
        return start + SeasonLength - 1 - Origin;
    }

    /// <summary>The covariates that are known after the origin: those of the periods set aside, then the data's outlook.</summary>
    private Panel? WeatherAhead()
    {
        var panel = Data.Panel;
        if (panel.Covariates.Count == 0 || Origin == panel.Periods - 1)
        {
            return Data.Outlook;
        }

        var known = Future.FromOutlook(History, Horizon, panel);
        var later = Data.Outlook is { } outlook ? Future.FromOutlook(History, Horizon, outlook) : known;
        var inside = Math.Min(Horizon, panel.Periods - 1 - Origin);
        var locations = Enumerable.Range(0, panel.Locations.Count).ToArray();
        return panel.Covariates.Aggregate(
            new Panel(
                known.Calendar,
                panel.Locations,
                [.. locations.Select(_ => Enumerable.Repeat(double.NaN, Horizon).ToArray())]
            ),
            (ahead, name) =>
                ahead.WithCovariate(
                    name,
                    [
                        .. locations.Select(location =>
                            (double[])
                                [
                                    .. known.Covariate(name, location)[..inside],
                                    .. later.Covariate(name, location)[inside..],
                                ]
                        ),
                    ]
                )
        );
    }
}
