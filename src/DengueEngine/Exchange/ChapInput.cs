using System.Globalization;
using DengueEngine.Data;

namespace DengueEngine.Exchange;

/// <summary>A history or a future as CHAP hands it to a model: a tidy panel after a column of row numbers.</summary>
/// <param name="adapters">Further columns, each a copy of another or one of <see cref="TimeParts"/>.</param>
/// <param name="parents">The larger unit of each location that has one.</param>
internal sealed class ChapInput(
    IReadOnlyList<(string Name, string Source)> adapters,
    IReadOnlyDictionary<string, string> parents
)
{
    public const string Cases = "disease_cases";

    private const string NoParent = "-";

    private delegate string Field(int period);

    public static IReadOnlyList<string> TimeParts { get; } = ["year", "month", "week"];

    /// <summary>The columns of a history, before any adapter.</summary>
    public static IEnumerable<string> Names(Panel history) => Columns(history, 0, NoParent, withCases: true).Keys;

    /// <summary>The future as a panel without counts, with each location's last known population.</summary>
    public static Panel AsPanel(Panel history, Future future)
    {
        double[][] Each(Func<int, double[]> series) => [.. Enumerable.Range(0, history.Locations.Count).Select(series)];
        double[] Constant(double value) => [.. Enumerable.Repeat(value, future.Horizon)];
        var panel = history.Covariates.Aggregate(
            new Panel(future.Calendar, history.Locations, Each(_ => Constant(double.NaN))),
            (sofar, name) => sofar.WithCovariate(name, Each(location => future.Covariate(name, location)))
        );
        return history.HasPopulation
            ? panel.WithPopulation(Each(location => Constant(TimeSeries.interpolate(history.Population(location))[^1])))
            : panel;
    }

    public void Write(string path, Panel panel, bool withCases)
    {
        using var writer = new StreamWriter(path) { NewLine = "\n" };
        var row = 0;
        foreach (var (location, name) in panel.Locations.Index())
        {
            var columns = Columns(panel, location, parents.GetValueOrDefault(name, NoParent), withCases);
            Adapt(columns, panel.Calendar);
            if (location == 0)
            {
                writer.WriteLine($",{string.Join(',', columns.Keys.Select(Cell.Quote))}");
            }

            for (var period = 0; period < panel.Periods; period++)
            {
                writer.WriteLine($"{row++},{string.Join(',', columns.Values.Select(column => column(period)))}");
            }
        }
    }

    private static OrderedDictionary<string, Field> Columns(Panel panel, int location, string parent, bool withCases)
    {
        OrderedDictionary<string, Field> columns = new()
        {
            ["time_period"] = period => TidyWriter.ChapPeriod(panel.Calendar, period),
            ["location"] = _ => Cell.Quote(panel.Locations[location]),
        };
        foreach (var (name, series) in TidyWriter.Series(panel).Where(column => withCases || column.Name != Cases))
        {
            var values = series(location);
            columns[name] = period => Cell.Text(values[period]);
        }

        columns.TryAdd("parent", _ => Cell.Quote(parent));
        return columns;
    }

    /// <summary>As in CHAP, weeks get no month, months no week, and the future no copy of the cases.</summary>
    private void Adapt(OrderedDictionary<string, Field> columns, PeriodCalendar calendar)
    {
        foreach (var (name, source) in adapters)
        {
            if (source == "year")
            {
                columns[name] = period => Cell.Text(Numbers(calendar, period).Year);
            }
            else if (source == calendar.Unit)
            {
                columns[name] = period => Cell.Text(Numbers(calendar, period).Within);
            }
            else if (columns.TryGetValue(source, out var copied))
            {
                columns[name] = copied;
            }
        }
    }

    /// <summary>A period's year, and its number in that year. A week has the ISO number of its last day.</summary>
    private static (int Year, int Within) Numbers(PeriodCalendar calendar, int period)
    {
        var (first, last) = (calendar.Start(period), calendar.End(period));
        return calendar.Kind switch
        {
            PeriodKind.Month => (first.Year, first.Month),
            PeriodKind.WeekOfYear => (first.Year, first.DayOfYear / 7 + 1),
            _ => (ISOWeek.GetYear(last), ISOWeek.GetWeekOfYear(last)),
        };
    }
}
