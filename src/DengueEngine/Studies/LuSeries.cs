using DengueEngine.Data;
using DengueEngine.Models;

namespace DengueEngine.Studies;

/// <summary>The data of both studies by Lu et al.: one weekly series, and the SI-SIR model's values for it.</summary>
/// <param name="settings">The study's settings.</param>
/// <param name="place">The paper's place.</param>
/// <param name="paperPopulation">The paper's N_H, where it gives one.</param>
internal sealed class LuSeries(Settings settings, PaperPlace place, double? paperPopulation = null)
{
    public const int FewestTrainingWeeks = 52;

    /// <summary>From epidemiological week 1 of 2014, which holds 4 January, to week 52 of 2020.</summary>
    public static readonly PaperWeeks Weeks = new(new DateOnly(2014, 1, 4), 365);

    private const int LeastWeeks = 104;

    private readonly string study = settings.Owner;
    private readonly string choice = settings.Text("series", "auto", "auto", "sum", "busiest");
    private readonly double? population = settings.Chosen("n_h", key => settings.Number(key, 0, 1));

    /// <summary>
    /// Colombo over the papers' years, so that week numbers are the same; then Selangor's shorter series.
    /// </summary>
    public static IReadOnlyList<DataSet> Public(Func<string, DataSet> load)
    {
        var colombo = load("sri-lanka").Select(["Colombo"]);
        return colombo.IsCutByUser ? [colombo] : [Weeks.Through(colombo, Weeks.Count), load("selangor")];
    }

    /// <summary>
    /// The week, counted from 1, that lies as far through this series as the given one through the papers'.
    /// </summary>
    public static int Scale(int paperWeek, Panel panel) =>
        (int)Math.Round((double)paperWeek * panel.Periods / Weeks.Count);

    /// <summary>Whether the data hold a year to train on up to one of the papers' weeks, and reach another.</summary>
    public static bool Covers(Panel panel, int origin, int last) =>
        Weeks.In(panel, origin) >= FewestTrainingWeeks && Weeks.In(panel, last) <= panel.Periods;

    /// <summary>
    /// The study's one series. <paramref name="lastWeek"/> gives the papers' week at which to end it, or null to keep
    /// all its weeks. Data that the user has cut keep theirs.
    /// </summary>
    public DataSet Prepare(DataSet data, string[] covariates, Func<Panel, int?> lastWeek)
    {
        Needs.weeks(study, data.Panel);
        Needs.covariates(study, covariates, data.Panel);
        var series = choice switch
        {
            "sum" => PaperPlace.Sum(data, $"{data.Panel.Locations.Count} locations summed"),
            "busiest" => data.Busiest(),
            _ => place.Series(data),
        };
        series = !data.IsCutByUser && lastWeek(series.Panel) is { } last ? Weeks.Through(series, last) : series;
        var panel = series.Panel;
        var isUnknown = panel.Population(0).All(double.IsNaN);
        if ((population ?? (isUnknown && IsPapers(series) ? paperPopulation : null)) is { } people)
        {
            panel = panel.WithPopulation([
                [.. Enumerable.Repeat(people, panel.Periods)],
            ]);
        }

        Check(panel, covariates);
        return series.With(panel);
    }

    /// <summary>What prepared data have of the paper's place, weeks, population and Table 1.</summary>
    public PaperInputs Inputs(DataSet data, CaseCoupling.Options coupling)
    {
        var panel = data.Panel;
        var (name, people) = (panel.Locations[0], Sample.mean(panel.Population(0)));
        var inputs = new PaperInputs()
            .UsedIf(place.Is(name), "place", $"{name}; the paper's is {place.Name}.")
            .UsedIf(
                Weeks.AreAllOf(panel),
                "weeks",
                $"Weeks 1 to {panel.Periods} are {PaperInputs.Span(panel.Calendar, 0, panel.Periods - 1)}; "
                    + $"the paper has {Weeks.Count}, from the first of 2014."
            )
            .UsedIf(
                people == paperPopulation,
                "population",
                double.IsNaN(people) ? CaseCoupling.AssumedPopulationNote
                    : people == paperPopulation ? $"The paper's {Cell.Text(people)}."
                    : $"{Cell.Text(Math.Round(people))}, from {(population is null ? "the data" : "n_h")}."
            )
            .UsedIf(
                coupling.PerHuman.Equals(SiSir.parameters(1)),
                "Table 1",
                coupling.PerHuman.Equals(SiSir.parameters(1)) ? "The paper's rates." : "Rates from the settings."
            )
            .Assumed("smoothing", $"A centred mean of {coupling.Smoothing} weeks; the paper gives no width.");
        return TimeSeries.countMissing(panel.Cases(0)) is > 0 and var gaps
            ? inputs.Lacked("counts", $"{gaps} weeks have none. They are interpolated, and never scored.")
            : inputs;
    }

    /// <summary>A file without a column of locations is taken for the paper's if it has the paper's weeks.</summary>
    private bool IsPapers(DataSet series) =>
        place.Is(series.Panel.Locations[0])
        || (series.Panel.Locations[0] == series.Name && Weeks.AreAllOf(series.Panel));

    private void Check(Panel panel, string[] covariates)
    {
        var name = panel.Locations[0];
        foreach (var covariate in covariates)
        {
            Require.that(
                Sample.varies(panel.Covariate(covariate, 0)),
                $"{study} needs values that vary in the \"{covariate}\" column of {name}."
            );
        }

        var counts = Sample.present(panel.Cases(0));
        Require.that(
            counts.Length >= LeastWeeks,
            $"The history is too short: {study} needs {LeastWeeks} weeks with counts, and {name} has {counts.Length} "
                + $"from {PaperInputs.Span(panel.Calendar, 0, panel.Periods - 1)}. --from and --to choose other weeks."
        );
        Require.that(Sample.varies(counts), $"{study} needs counts that vary, and those of {name} never change.");
        Require.that(
            counts.Sum() < CaseCoupling.populationOrAssumed(Sample.mean(panel.Population(0))),
            $"{name} has more cases than people, who are infected only once in the model of {study}. "
                + "Check the population, or give it with --population."
        );
    }
}
