using DengueEngine.Data;

namespace DengueEngine.Studies;

/// <summary>The data of both studies by Lu et al.: one weekly series, of 365 weeks in the papers.</summary>
internal static class LuSeries
{
    public const int PaperWeeks = 365;

    private const int LeastWeeks = 104;
    private static readonly DateOnly PaperStart = new(2014, 1, 4);

    /// <summary>Colombo over the papers' years, so that week numbers are the same; then Selangor's shorter series.</summary>
    public static IReadOnlyList<DataSet> Public(Func<string, DataSet> load) =>
        [load("sri-lanka").Select(["Colombo"]).Slice(PaperStart, PaperWeeks), load("selangor")];

    /// <summary>The location with the most cases; of the simulated data, the papers' years alone.</summary>
    public static DataSet Prepare(string study, DataSet data, params string[] covariates)
    {
        var series = data.Busiest();
        var panel = series.Panel;
        Needs.weeks(study, panel);
        Needs.covariates(study, covariates, panel);
        foreach (var name in covariates)
        {
            Require.that(
                Sample.varies(panel.Covariate(name, 0)),
                $"{study} needs values that vary in the \"{name}\" column of {panel.Locations[0]}."
            );
        }

        var counts = Sample.present(panel.Cases(0));
        Require.that(
            counts.Length >= LeastWeeks,
            $"The history is too short: {study} needs {LeastWeeks} weeks with counts, and {panel.Locations[0]} has {counts.Length}."
        );
        Require.that(
            Sample.varies(counts),
            $"{study} needs counts that vary, and those of {panel.Locations[0]} never change."
        );
        Require.that(
            counts.Sum() < CaseCoupling.populationOrAssumed(Sample.mean(panel.Population(0))),
            $"{panel.Locations[0]} has more cases than people, who are infected only once in the model of {study}. Check the population, or give it with --population."
        );
        var first = panel.Calendar.IndexOf(PaperStart);
        return data.IsSimulated && first >= 0 && first + PaperWeeks <= panel.Periods
            ? series.Slice(PaperStart, PaperWeeks)
            : series;
    }

    /// <summary>The week, counted from 1, that lies as far through this series as the given one lies through the papers'.</summary>
    public static int Scale(int paperWeek, Panel panel) =>
        (int)Math.Round((double)paperWeek * panel.Periods / PaperWeeks);
}
