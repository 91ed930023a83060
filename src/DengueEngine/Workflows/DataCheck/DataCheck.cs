using DengueEngine.Data;
using DengueEngine.Data.Text;
using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>
/// What <c>data check</c> prints: how the data were understood, what looks wrong, and which models can run.
/// </summary>
internal static class DataCheck
{
    private const int MostShown = 8;

    public static void Write(DataSet data, TextWriter writer)
    {
        void Section(string title, IEnumerable<string> lines) =>
            writer.WriteLine($"{title}\n{string.Concat(lines.DefaultIfEmpty("None.").Select(line => $"  {line}\n"))}");

        var panel = data.Panel;
        writer.WriteLine($"{data.Summary}\n");
        Section($"{data.Name} ({data.Source})", [.. Summary(panel, data.Outlook), .. Extras(data)]);
        if (data.Reading.Count > 0)
        {
            Section("How it was read", data.Reading);
        }

        Section("Warnings, duplicates and unmatched names", data.Warnings);
        Section("Gaps", Findings(panel, SeriesFaults.gaps, (run, _) => "missing"));
        Section("Outliers", Findings(panel, SeriesFaults.outliers, Beside));
        Section("Suspicious zeros", Findings(panel, SeriesFaults.suspiciousZeros, Beside));
        Section(
            $"Repeated {panel.Calendar.Unit}s",
            [
                .. RepeatedPeriods(panel),
                .. Findings(panel, SeriesFaults.repeats, (run, cases) => $"{Cell.Text(cases[run.First])} each time"),
            ]
        );
        Section(
            "Counts that look cumulative",
            Findings(panel, SeriesFaults.cumulative, (run, cases) =>
                $"never falling, up to {Cell.Text(cases[run.First + run.Length - 1])}"
            )
        );
        Section("Covariates", panel.Covariates.Select(name => Describe(name, panel)));
        Section("Models", ModelRegistry.Entries.Select(entry => $"{entry.Name}: {Support(entry, panel)}"));
    }

    private static string Beside(SeriesFaults.Run run, double[] cases) =>
        $"{Cell.Text(cases[run.First])} beside counts of about {Cell.Text(Math.Round(run.Around))}";

    private static IEnumerable<string> Summary(Panel panel, Panel? outlook)
    {
        var (calendar, locations) = (panel.Calendar, Enumerable.Range(0, panel.Locations.Count).ToList());
        yield return "Calendar: "
            + calendar.Kind switch
            {
                PeriodKind.Month => "monthly",
                PeriodKind.WeekOfYear => "weekly, 52 weeks a year from each 1 January",
                _ => $"weekly, from {calendar.First.DayOfWeek}",
            };
        yield return $"Span: {Phrase.Count(panel.Periods, calendar.Unit)}, {Dates.iso(calendar.First)} to "
            + $"{Dates.iso(panel.Last)}";
        yield return $"Locations: {panel.Locations.Count} ({Phrase.Names(panel.Locations, most: 30)})";
        var cases = locations.Sum(location => Sample.present(panel.Cases(location)).Sum());
        yield return $"Cases: {Cell.Text(cases)} in all, "
            + $"with {locations.Sum(location => (long)TimeSeries.countMissing(panel.Cases(location)))} of "
            + $"{(long)locations.Count * panel.Periods} counts missing";
        var peopled = locations.Count(location => TimeSeries.lastPresent(panel.Population(location)) >= 0);
        yield return $"Population: {(peopled > 0 ? $"known for {Phrase.Count(peopled, "location")}" : "none")}";
        var islands = locations
            .Where(location => panel.Neighbours(location).Length == 0)
            .Select(location => panel.Locations[location])
            .ToList();
        yield return !panel.HasNeighbours
            ? "Borders: not known (see --shapes and --neighbours)"
            : $"Borders: {locations.Sum(location => panel.Neighbours(location).Length) / 2}"
                + (islands.Count > 0 ? $"; none for {Phrase.Names(islands)}" : "");
        if (outlook is not null)
        {
            yield return $"Weather after the last count: {Phrase.Count(outlook.Periods, calendar.Unit)}";
        }
    }

    private static IEnumerable<string> Extras(DataSet data)
    {
        var parents = data.Panel.Locations.Select(data.Parents.GetValueOrDefault).OfType<string>().Distinct().ToList();
        if (parents.Count > 0)
        {
            yield return $"Parents: {parents.Count} ({Phrase.Names(parents.Order(StringComparer.Ordinal))})";
        }

        if (data.Vintages is { } known)
        {
            yield return $"Late reports: the counts as known from {Dates.iso(known.Earliest)} to "
                + $"{Dates.iso(known.Latest)}";
        }
    }

    /// <summary>The longest runs first. Locations that have the same finding share a line.</summary>
    private static IEnumerable<string> Findings(
        Panel panel,
        Func<double[], SeriesFaults.Run[]> find,
        Func<SeriesFaults.Run, double[], string> describe
    )
    {
        var found = panel
            .Locations.SelectMany(
                (name, location) =>
                {
                    var cases = panel.Cases(location);
                    return find(cases)
                        .Select(run => (Key: (run.First, run.Length, What: describe(run, cases)), Name: name));
                }
            )
            .GroupBy(finding => finding.Key, finding => finding.Name)
            .OrderByDescending(same => (long)same.Key.Length * same.Count())
            .ToList();
        string Where(List<string> names) =>
            names.Count == panel.Locations.Count && names.Count > 1 ? "Every location" : Phrase.Names(names, most: 3);
        return Shorten(found, same =>
            $"{Where([.. same])}, {When(panel, same.Key.First, same.Key.Length)}: {same.Key.What}"
        );
    }

    private static IEnumerable<string> RepeatedPeriods(Panel panel) =>
        Shorten(SeriesFaults.copiedPeriods(panel), period =>
            $"Every location, {When(panel, period, 1)}: the same counts as the {panel.Calendar.Unit} before"
        );

    private static IEnumerable<string> Shorten<T>(IReadOnlyCollection<T> items, Func<T, string> line) =>
        items
            .Take(MostShown)
            .Select(line)
            .Concat(
                items.Count > MostShown ? [$"And {items.Count - MostShown} more; --locations narrows the list."] : []
            );

    private static string When(Panel panel, int first, int length) =>
        Dates.iso(panel.Calendar.Start(first))
        + (
            length > 1
                ? $" to {Dates.iso(panel.Calendar.Start(first + length - 1))} ({length} {panel.Calendar.Unit}s)"
                : ""
        );

    private static string Describe(string name, Panel panel)
    {
        var (least, most, missing) = (double.PositiveInfinity, double.NegativeInfinity, 0L);
        for (var location = 0; location < panel.Locations.Count; location++)
        {
            foreach (var value in panel.Covariate(name, location))
            {
                (least, most, missing) = double.IsNaN(value)
                    ? (least, most, missing + 1)
                    : (Math.Min(least, value), Math.Max(most, value), missing);
            }
        }

        var doubt = name switch
        {
            CovariateNames.Rainfall when least < -0.01 => " Rain cannot be negative.",
            CovariateNames.Temperature when least < -40 || most > 50 => " That is not °C.",
            CovariateNames.Humidity when least < 0 || most is > 101 or <= 1 => " That is not per cent.",
            _ => "",
        };
        return least > most
            ? $"{name}: all missing."
            : $"{name}: {Cell.Short(least)} to {Cell.Short(most)}, with {missing} missing.{doubt}";
    }

    private static string Support(ModelEntry entry, Panel panel)
    {
        try
        {
            Needs.suitable(entry.Create(new Settings(entry.Name, [])), panel);
            return "yes";
        }
        catch (InputException reason)
        {
            return $"no. {reason.Message}";
        }
    }
}
