namespace DengueEngine.Data;

/// <summary>Writes a panel as tidy CSV: time_period, location, disease_cases, then population and covariates.</summary>
internal static class TidyWriter
{
    /// <summary>
    /// The form for people and spreadsheets: periods by their first day, and formula-like names guarded.
    /// </summary>
    public static void Write(Panel panel, TextWriter writer) =>
        Write(panel, writer, period => Dates.iso(panel.Calendar.Start(period)), Cell.Csv);

    /// <summary>
    /// The form that CHAP and its models read: names unchanged, and periods as <see cref="ChapPeriod"/> has them.
    /// </summary>
    public static void WriteForChap(Panel panel, TextWriter writer) =>
        Write(panel, writer, period => ChapPeriod(panel.Calendar, period), Cell.Quote);

    /// <summary>A month as 2023-01, and a week as 2023-01-02/2023-01-08.</summary>
    public static string ChapPeriod(PeriodCalendar calendar, int period) =>
        calendar.IsMonthly
            ? Dates.iso(calendar.Start(period))[..7]
            : $"{Dates.iso(calendar.Start(period))}/{Dates.iso(calendar.End(period))}";

    /// <summary>The numeric columns, each as a function from a location to its series.</summary>
    public static List<(string Name, Func<int, double[]> Series)> Series(Panel panel)
    {
        List<(string Name, Func<int, double[]> Series)> columns = [("disease_cases", panel.Cases)];
        if (panel.HasPopulation)
        {
            columns.Add(("population", panel.Population));
        }

        // One order, whatever the file's: the usual weather, then the rest by name.
        string[] usual = [CovariateNames.Rainfall, CovariateNames.Temperature, CovariateNames.Humidity];
        var covariates = usual.Where(panel.HasCovariate).Union(panel.Covariates.Order(StringComparer.Ordinal));
        columns.AddRange(
            covariates.Select(name => (name, (Func<int, double[]>)(location => panel.Covariate(name, location))))
        );
        return columns;
    }

    /// <summary>Any form: the caller names the periods and turns text into a CSV field.</summary>
    private static void Write(Panel panel, TextWriter writer, Func<int, string> periodName, Func<string, string> field)
    {
        var columns = Series(panel);
        writer.Write(
            $"{string.Join(',', ["time_period", "location", .. columns.Select(column => field(column.Name))])}\n"
        );
        var periods = Enumerable.Range(0, panel.Periods).Select(periodName).ToArray();
        foreach (var (location, name) in panel.Locations.Index())
        {
            var (place, values) = ($",{field(name)}", columns.ConvertAll(column => column.Series(location)));
            for (var period = 0; period < periods.Length; period++)
            {
                writer.Write(periods[period]);
                writer.Write(place);
                foreach (var series in values)
                {
                    writer.Write(',');
                    writer.Write(Cell.Text(series[period]));
                }

                writer.Write('\n');
            }
        }
    }
}
