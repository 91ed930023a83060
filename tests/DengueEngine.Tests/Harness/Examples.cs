using DengueEngine.Data;

namespace DengueEngine.Tests;

/// <summary>Small cuts of the simulated data.</summary>
internal static class Examples
{
    private static readonly Lazy<Panel> Whole = new(() => DataSets.Load("simulated").Panel);

    public static Panel Panel(int locations = 3, int periods = 216) =>
        Whole.Value.Select([.. Enumerable.Range(0, locations)]).Slice(0, periods);

    public static string Save(this Sandbox box, Panel panel, string name = "cases.csv")
    {
        using var text = new StringWriter();
        TidyWriter.Write(panel, text);
        return box.Write(name, text.ToString());
    }

    /// <summary>
    /// The panel with every count, population and covariate passed through a function of location, period and value.
    /// </summary>
    public static Panel Change(
        this Panel panel,
        Func<int, int, double, double> cases,
        Func<int, int, double, double>? others = null
    )
    {
        double[][] Map(Func<int, double[]> series, Func<int, int, double, double> change) =>
            [
                .. panel.Locations.Select(
                    (_, location) =>
                        series(location).Select((value, period) => change(location, period, value)).ToArray()
                ),
            ];
        others ??= (_, _, value) => value;
        return panel.Covariates.Aggregate(
            panel.WithCases(Map(panel.Cases, cases)).WithPopulation(Map(panel.Population, others)),
            (sofar, name) => sofar.WithCovariate(name, Map(location => panel.Covariate(name, location), others))
        );
    }
}
