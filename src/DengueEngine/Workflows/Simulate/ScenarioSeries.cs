using DengueEngine.Data;
using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>The user's weekly series, from one of whose weeks a scenario starts.</summary>
internal sealed class ScenarioSeries
{
    private const int FewestWeeks = 53;
    private const string User = "A scenario";

    private readonly Panel panel;
    private readonly CaseCoupling.Coupling coupling;
    private readonly double dryThreshold;
    private readonly int first;

    public ScenarioSeries(DataSet data, Settings settings)
    {
        (Data, panel) = (data, data.Busiest().Panel);
        Needs.weeks(User, panel);
        var counts = Sample.present(panel.Cases(0)).Length;
        Require.that(
            counts >= FewestWeeks,
            $"The history is too short: a scenario needs {FewestWeeks} weeks with counts, and {Place} has {counts}."
        );
        coupling = CaseCoupling.fit(CaseCoupling.SmoothingWidth, panel, 0);
        dryThreshold = ClimateModels.DryThreshold(settings);
        var from = settings.Text("from", Dates.iso(panel.Calendar.Start(TimeSeries.lastPresent(panel.Cases(0)))));
        first = Cell.Date(from) is { } date ? panel.Calendar.IndexOf(date) : -1;
        Require.that(
            first >= 0 && first < panel.Periods,
            $"from must be a date from {Dates.iso(panel.Calendar.First)} to {Dates.iso(panel.Last)}, as "
                + $"YYYY-MM-DD, not \"{from}\"."
        );
        Calendar = panel.Calendar.From(first);
    }

    public DataSet Data { get; }

    public string Place => panel.Locations[0];

    /// <summary>The scenario's weeks: period 0 is its first.</summary>
    public PeriodCalendar Calendar { get; }

    public double Population => coupling.Parameters.Humans;

    /// <summary>The counts from the scenario's first week to the series' end.</summary>
    public double[] Reported => panel.Cases(0)[first..];

    /// <summary>Inverts the series under the user's own parameters.</summary>
    public Course Course(SiSir.Parameters parameters, ScenarioPlan plan, int weeks)
    {
        var smoothed = coupling.Smoothed[..(Math.Max(first, TimeSeries.lastPresent(panel.Cases(0))) + 1)];
        Require.that(
            smoothed.Sum() < parameters.Humans,
            $"{Place} has more cases than its {Cell.Short(parameters.Humans)} people, who are infected only once "
                + "in this model. Give the population with --set n_h=N."
        );
        var fit = BitingRate.invert(parameters, smoothed);
        var usual = FittedRates.over(panel.Calendar, fit.Rates, first, weeks);
        var replayed = Math.Min(weeks, fit.Rates.Length - first);
        List<string> notes =
        [
            $"The scenario starts on {Dates.iso(Calendar.First)} in {Place}"
                + (Data.Panel.Locations.Count > 1 ? ", which has the most cases (--locations chooses another)" : "")
                + $", with {Cell.Short(parameters.Humans)} people. Of its {weeks} weeks, {replayed} have "
                + "their fitted biting rate "
                + $"and {weeks - replayed} the mean rate for their time of year.",
        ];
        var replay = fit.Rates[first..(first + replayed)];
        if (
            replay.Any(rate => rate is 0 or BitingRate.Ceiling)
            || smoothed[first..(first + replayed + 1)].Any(count => count < BitingRate.Floor)
        )
        {
            notes.Add(
                "Some of these counts are near zero or change too fast for the model, so the run with no action "
                    + "follows them only roughly."
            );
        }

        return new Course(
            fit.States[first],
            usual,
            plan.ShiftsWeather ? Shift(plan, fit.Rates, usual, notes) : usual,
            notes
        );
    }

    private double[] Shift(ScenarioPlan plan, double[] fitted, double[] usual, List<string> notes)
    {
        Needs.covariates("A shift in the weather", ClimateForecaster.Covariates, panel);
        foreach (var name in ClimateForecaster.Covariates)
        {
            Require.that(
                Sample.varies(panel.Covariate(name, 0)),
                $"A shift in the weather needs values that vary in the \"{name}\" column of {Place}."
            );
        }

        var weather = ClimateApproach.weatherOf(panel, 0);
        var model = ClimateRegression.fit(dryThreshold, weather, fitted);
        Require.that(
            plan.Millimetres == 0 || model.Regimes.Length > 1,
            $"rain_shift acts by turning weeks dry or wet, and {Place} has fewer than "
                + $"{ClimateRegression.FewestPeriods} weeks of one kind "
                + $"at {Cell.Text(dryThreshold)} mm. Choose another limit with --set dry_threshold=MM."
        );
        var shifted = FittedRates.shift(
            model,
            FittedRates.weatherOver(weather, first, usual.Length),
            plan.Degrees,
            plan.Millimetres,
            usual
        );
        notes.Add(
            "The shift in the weather changes the biting rate in "
                + $"{shifted.Zip(usual).Count(week => week.First != week.Second)} weeks, and its mean from "
                + $"{Cell.Short(Sample.mean(usual))} to {Cell.Short(Sample.mean(shifted))}. It rests on a "
                + "regression that explains "
                + $"{1 - Sample.variance(model.Fit.Residuals) / Sample.variance(fitted):0.0%} of the rate's "
                + "variance, and shows association, not cause."
        );
        return shifted;
    }
}
