namespace DengueEngine.Studies.Selangor;

/// <summary>What Lu et al. 2024 report, on their own data for Selangor from 2014 to 2020.</summary>
internal static class SelangorPaper
{
    /// <summary>The last week before Malaysia's Movement Control Order.</summary>
    public const int Split = 324;

    /// <summary>The first forecast week of each window.</summary>
    public static readonly int[] Windows = [262, 276, 290, 314];

    /// <summary>Tables 2 to 4. The first p of Table 4 is printed as "less than 2.2e-16".</summary>
    public static readonly (double R, double P)[] Cases = [(0.1189, 0.0232), (-0.0899, 0.0862), (-0.0898, 0.0868)],
        BitingRate = [(-0.3128, 1.06e-9), (0.3778, 8.525e-14), (0.0356, 0.4979)],
        Weather = [(-0.6932, 2.2e-16), (-0.2448, 2.213e-6), (0.1885, 0.0003)];

    /// <summary>Equation 14: the dry weeks' coefficients, then the wet weeks'.</summary>
    public static readonly double[] Coefficients = [-3.23, 0.139, 0.058, -0.002, 0.308, 0.002, 0.008, -0.000078];

    /// <summary>Tables 5 to 9, by model and first forecast week: the errors up to the split, and after it.</summary>
    private static readonly Dictionary<(string Model, int Window), (double Mae, double Mape)[]> Errors = new()
    {
        [("mlr", 262)] = [(471.77, 29.57), (393.75, 79.41)],
        [("lstm", 262)] = [(270.80, 17.53), (479.38, 92.36)],
        [("mlr-lstm", 262)] = [(313.85, 20.03), (418.17, 88.28)],
        [("mlr-lstm-sisir", 262)] = [(204.36, 13.97), (434.02, 87.03)],
        [("mlr-lstm-sisir", 276)] = [(169.03, 13.12), (539.46, 105.58)],
        [("mlr-lstm-sisir", 290)] = [(237.75, 17.09), (274.56, 52.26)],
        [("mlr-lstm-sisir", 314)] = [(256.94, 16.93), (398.02, 37.38)],
    };

    /// <summary>
    /// The paper's errors for a forecast as published, if it starts and is scored on the paper's own weeks.
    /// </summary>
    public static (double Mae, double Mape)? ErrorsOf(Entry entry, WeekRange weeks, Panel panel)
    {
        int Own(int week) => LuSeries.Weeks.In(panel, week);
        var window = Array.Find(Windows, week => Own(week) == entry.Window.First);
        WeekRange[] parts = [new(entry.Window.First, Own(Split)), new(Own(Split + 1), Own(LuSeries.Weeks.Count))];
        return entry.Protocol == Protocol.AsPublished && Array.IndexOf(parts, weeks) is >= 0 and var part
            ? Errors.GetValueOrDefault((entry.Model, window))?[part]
            : null;
    }
}
