using System.Diagnostics.CodeAnalysis;

namespace DengueEngine.Experiments;

/// <summary>The origins, as period numbers of the panel, and the horizon of a run of forecasts.</summary>
internal sealed record ForecastPlan(Panel Panel, IReadOnlyList<int> Origins, int Horizon)
{
    /// <summary>The longest horizon that is accepted, in years.</summary>
    public const int MostYears = 5;

    public const int AllPaths = int.MaxValue;

    /// <summary>By default, targets this near the end of a history of revisions are too unfinished to score.</summary>
    private const int UnsettledWeeks = 8;

    public bool ObservedCovariates { get; init; }

    /// <summary>How many of each forecast's sample paths outlast its scoring.</summary>
    public int KeptPaths { get; init; }

    /// <summary>A weather forecast for the periods after the origin.</summary>
    public Panel? Outlook { get; init; }

    /// <summary>By origin, the nowcast whose completed counts stand in for the panel's there.</summary>
    public IReadOnlyDictionary<int, IssuedNowcast> Nowcasts { get; init; } = new Dictionary<int, IssuedNowcast>();

    public static int HorizonOrDefault(PeriodCalendar calendar, int? horizon)
    {
        var most = (int)(MostYears * calendar.PeriodsPerYear);
        Require.that(
            horizon is null || (horizon >= 1 && horizon <= most),
            $"The horizon must be from 1 to {most} {calendar.Unit}s, not {horizon}."
        );
        return horizon ?? calendar.FromWeeks(12);
    }

    public static ForecastPlan From(Panel panel, BacktestOptions options)
    {
        var calendar = panel.Calendar;
        var horizon = HorizonOrDefault(calendar, options.Horizon);
        var every = options.Every ?? calendar.FromWeeks(4);
        Require.that(every >= 1, $"Origins must be at least 1 {calendar.Unit} apart, not {every}.");
        foreach (var date in new[] { options.FirstOrigin, options.LastOrigin }.OfType<DateOnly>())
        {
            Require.that(
                date >= calendar.First && date <= calendar.End(panel.Periods - 1),
                $"The origin {Dates.iso(date)} is outside the data, whose {calendar.Unit}s run from "
                    + $"{Dates.iso(calendar.First)} to {Dates.iso(panel.Last)}."
            );
        }

        int? givenFirst = options.FirstOrigin is { } from ? calendar.FirstFrom(from) : null;
        var possible = Possible(panel, options.Vintages);
        var unsettled = HasRevisions(options.Vintages) ? calendar.FromWeeks(UnsettledWeeks) : 0;
        var scorable = panel.Periods - 1 - horizon - unsettled;
        if (unsettled > 0 && possible.Count > 0)
        {
            // A few recent snapshots leave no settled targets, and are scored on what there is.
            scorable = possible.LastOrDefault(origin => origin <= scorable, Math.Max(possible[0], panel.Periods - 2));
        }

        var last = options.LastOrigin is { } to
            ? calendar.IndexOf(to)
            : Math.Max(scorable, Math.Min(givenFirst ?? -1, panel.Periods - 1));
        Require.that(
            last >= 0,
            $"The history is too short: {panel.Periods} {calendar.Unit}s leave no origin with {horizon} "
                + "to score after it."
        );
        var first = givenFirst ?? last - Math.Min(last / 3, calendar.FromWeeks(156));
        var (firstDate, lastDate) = (Dates.iso(calendar.Start(first)), Dates.iso(calendar.Start(last)));
        Require.that(first <= last, $"There is no origin: the first would be {firstDate}, after the last, {lastDate}.");
        List<int> origins = [];
        foreach (var origin in possible.Where(origin => origin >= first && origin <= last))
        {
            if (origins.Count == 0 || origin - origins[^1] >= every)
            {
                origins.Add(origin);
            }
        }

        if (origins.Count == 0)
        {
            throw new InputException(
                $"There is no origin: no snapshot ends with a {calendar.Unit} from {firstDate} to {lastDate}. The "
                    + $"snapshots run from {Dates.iso(options.Vintages!.Earliest)} to "
                    + $"{Dates.iso(options.Vintages.Latest)}."
            );
        }

        return new ForecastPlan(panel, origins, horizon)
        {
            ObservedCovariates = options.ObservedCovariates,
            KeptPaths = options.KeepPaths ? AllPaths : 0,
        };
    }

    /// <summary>The periods that can be origins: with snapshots, those with which one of them ends.</summary>
    public static List<int> Possible(Panel panel, Vintages? vintages) =>
        [
            .. Enumerable
                .Range(0, panel.Periods)
                .Where(period => !HasRevisions(vintages) || vintages.DateOf(panel.Calendar.Start(period)) is not null),
        ];

    /// <summary>The same plan, in which each origin has only the counts known then, completed by a nowcast.</summary>
    public ForecastPlan Knowing(Vintages? vintages, RunContext run)
    {
        if (!HasRevisions(vintages))
        {
            return this;
        }

        IssuedNowcast At(int origin)
        {
            var date = vintages.DateOf(Panel.Calendar.Start(origin))!.Value;
            var known = vintages.AsOf(date, Panel.Through(origin));
            return new IssuedNowcast(IssuedNowcast.Estimate(known, vintages.Through(date), run, threads: 1), Panel);
        }

        return this with
        {
            Nowcasts = Origins.Zip(run.Map("Nowcasting", Origins, At)).ToDictionary(),
        };
    }

    public void Describe(Manifest manifest, string prefix = "")
    {
        manifest.Set($"{prefix}first_origin", Panel.Calendar.Start(Origins[0]));
        manifest.Set($"{prefix}last_origin", Panel.Calendar.Start(Origins[^1]));
        manifest.Set($"{prefix}origins", Origins.Count);
        manifest.Set($"{prefix}horizon", Horizon);
        manifest.Set(
            $"{prefix}future_covariates",
            ObservedCovariates ? "observed"
                : Outlook is null ? "climatology"
                : "supplied"
        );
    }

    /// <summary>Checks that each model can run, then lists the tasks by model, origin and location.</summary>
    public IReadOnlyList<ForecastTask> Tasks(IReadOnlyList<Forecaster> models)
    {
        Require.that(models.Count > 0, "Name at least one model.");
        foreach (var model in models)
        {
            Require.that(
                models.Count(other => other.Name == model.Name) == 1,
                $"The model \"{model.Name}\" is named twice."
            );
            (Variant.original(model) as ILimitsHorizon)?.CheckHorizon(Horizon);
            Needs.suitable(model, Panel.Through(Origins.Min()));
        }

        var each = Enumerable.Range(0, Panel.Locations.Count).Select(location => (int?)location).ToArray();
        return
        [
            .. from model in models
            from origin in Origins
            from location in model is LocalForecaster ? each : [null]
            select new ForecastTask(this, model, origin, location),
        ];
    }

    /// <summary>A lone snapshot says nothing of what was known before it.</summary>
    private static bool HasRevisions([NotNullWhen(true)] Vintages? vintages) =>
        vintages is not null && vintages.Earliest < vintages.Latest;
}
