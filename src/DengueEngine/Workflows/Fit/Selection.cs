namespace DengueEngine.Workflows;

/// <summary>The periods and lagged covariates of a regression. The panel ends with the last of these periods.</summary>
/// <param name="Panel">The data, with the periods before the first into which lags reach.</param>
/// <param name="Terms">The covariates and their lags.</param>
/// <param name="From">The first period that was asked for.</param>
/// <param name="Named">Whether the user named the terms, so that none may be dropped.</param>
internal sealed record Selection(Panel Panel, Term[] Terms, int From, bool Named)
{
    private const int FewestCounts = 10;

    /// <summary>The first period that has all its lags.</summary>
    public int First => Math.Max(From, TermModule.longestLag(Terms));

    /// <summary>The periods that were asked for.</summary>
    public Panel Window => Panel.Slice(From, Panel.Periods - From);

    public static Selection Of(Panel panel, string covariates, DateOnly? from, DateOnly? to)
    {
        var named = TermModule.parse(covariates)?.Value;
        if (named?.FirstOrDefault(term => !panel.HasCovariate(term.Covariate)) is { } unknown)
        {
            throw Spelling.Unknown("covariate", unknown.Covariate, panel.Covariates);
        }

        var calendar = panel.Calendar;
        var first = from is { } start && start > calendar.First ? calendar.FirstFrom(start) : 0;
        var last = to is { } end ? Math.Min(panel.Periods - 1, calendar.IndexOf(end)) : panel.Periods - 1;
        Require.that(
            first <= last,
            $"No {calendar.Unit} lies between --from and --to. The data run from {Dates.iso(calendar.First)} to "
                + $"{Dates.iso(panel.Last)}."
        );
        return new Selection(panel.Through(last), named ?? TermModule.ofPaper(panel), first, named is not null);
    }

    /// <summary>
    /// The regression's rows. Raises InputException when they are too few, or a named covariate is of no use.
    /// </summary>
    public Design Design()
    {
        var unit = Panel.Calendar.Unit;
        Require.that(
            First < Panel.Periods,
            $"A lag of {First} {unit}s leaves none of the {Panel.Periods} up to {Dates.iso(Panel.Last)} to fit. "
                + "Choose shorter lags with --covariates."
        );
        var design = DesignModule.build(Panel, Terms, First);
        Require.that(
            design.Observations >= FewestCounts,
            $"{Describe(design)} That is too few: a fit needs {FewestCounts}."
        );
        Require.that(
            design.Cases.Any(count => count > 0),
            $"{Describe(design)} They are all zero, so there is nothing to fit."
        );
        return Named && design.Dropped is [var useless, ..]
            ? throw new InputException(
                $"{useless.Name} has no values, or does not vary, in the fitted {unit}s. Leave it out of --covariates."
            )
            : design;
    }

    /// <summary>A sentence that says which rows are fitted.</summary>
    public string Describe(Design design) =>
        $"The fit takes {design.Observations} counts from {design.Locations} location(s) and "
        + $"{design.Window.Periods} {Panel.Calendar.Unit}s, "
        + $"{Dates.iso(design.Window.Calendar.First)} to {Dates.iso(Panel.Last)}"
        + (
            First > From
                ? $", which starts {First - From} {Panel.Calendar.Unit}(s) late to leave room for the lags."
                : "."
        );
}
