namespace DengueEngine.Benchmarks;

/// <summary>A panel to develop on, from an origin on. Its weight is its say in the defaults.</summary>
internal sealed record Trial(string Kind, string Source, Panel Panel, int FirstOrigin, double Weight);

/// <summary>
/// Cuts of the public panels in which no origin and no target lies inside a window of peers/windows.tsv:
/// long and short, weekly and monthly, many locations and one.
/// </summary>
internal static class Development
{
    public static IReadOnlyList<Trial> Trials(Func<string, Panel> load)
    {
        var lanka = load("sri-lanka");
        var early = Cut(lanka, "2007-01-06", "2015-01-03");
        var juan = Cut(load("san-juan"), "1990-04-30", "2005-04-30");
        var malaysia = Cut(load("malaysia"), "2010-02-21", "2013-01-06");
        var vietnam = Cut(load("vietnam"), "1998-01-01", "2006-01-01");
        var busiest = Enumerable
            .Range(0, vietnam.Locations.Count)
            .OrderByDescending(k => Sample.present(vietnam.Cases(k)).Sum())
            .ToArray();
        (string, Panel, string)[] Both(Func<Panel, Panel> change) =>
            [("sri-lanka", change(early), "2011-01-01"), ("sri-lanka", change(lanka), "2020-01-01")];
        string[] districts = ["Colombo", "Kandy", "Jaffna", "Batticaloa"];
        int[] ranks = [0, 5, 10, 20];
        int[] starts = [1991, 1994, 1997, 2000];
        return
        [
            .. Kind("sri-lanka", 1.2, Both(panel => panel)),
            .. Kind("sri-lanka by month", 0.6, Both(Monthly)),
            .. Kind("san-juan", 1, ("san-juan", juan, "1996-01-01")),
            .. Kind("iquitos", 0.7, ("iquitos", Cut(load("iquitos"), "2000-07-01", "2007-07-02"), "2004-01-01")),
            .. Kind("malaysia", 0.7, ("malaysia", malaysia, "2011-09-01")),
            .. Kind("vietnam", 1, ("vietnam", vietnam, "2002-01-01")),
            .. Kind(
                "one district",
                0.4,
                [.. districts.SelectMany(name => Both(panel => panel.Select([panel.IndexOf(name)])))]
            ),
            .. Kind(
                "one monthly series",
                0.5,
                [
                    ("san-juan", Monthly(juan), "1996-01-01"),
                    .. Both(panel => Total(Monthly(panel))),
                    .. ranks.Select(rank => ("vietnam", vietnam.Select([busiest[rank]]), "2002-01-01")),
                ]
            ),
            .. Kind(
                "short panel",
                0.6,
                ("sri-lanka", Cut(early, "2007-01-06", "2011-04-01"), "2009-01-01"),
                ("sri-lanka", Cut(early, "2010-01-01", "2015-01-03"), "2012-06-01"),
                ("sri-lanka", Cut(lanka, "2023-01-01", "2025-12-20"), "2024-09-01")
            ),
            .. Kind(
                "short series",
                0.5,
                [
                    .. starts.Select(year =>
                        ("san-juan", Cut(juan, $"{year}-01-01", $"{year + 5}-01-01"), $"{year + 2}-06-01")
                    ),
                ]
            ),
            .. Kind("national total", 0.5, [.. Both(Total), ("malaysia", Total(malaysia), "2011-06-01")]),
        ];
    }

    private static IEnumerable<Trial> Kind(
        string kind,
        double weight,
        params (string Source, Panel Panel, string From)[] cuts
    ) => cuts.Select(cut => new Trial(kind, cut.Source, cut.Panel, Period(cut.Panel, cut.From), weight / cuts.Length));

    private static int Period(Panel panel, string date) =>
        panel.Calendar.FirstFrom(DateOnly.Parse(date, System.Globalization.CultureInfo.InvariantCulture));

    private static Panel Cut(Panel panel, string from, string before) =>
        panel.Slice(Period(panel, from), Period(panel, before) - Period(panel, from));

    private static Panel Total(Panel panel)
    {
        double[][] Sum(Func<int, double[]> series) =>
            [
                Enumerable
                    .Range(0, panel.Locations.Count)
                    .Select(series)
                    .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]),
            ];
        return panel.Covariates.Aggregate(new Panel(panel.Calendar, ["all"], Sum(panel.Cases)), (total, name) =>
            total.WithCovariate(name, Sum(k => panel.Covariate(name, k)))
        );
    }

    /// <summary>The mean of the weeks whose middle lies in each whole month, with counts scaled to a month's length.</summary>
    private static Panel Monthly(Panel panel)
    {
        var months = Enumerable
            .Range(0, panel.Periods)
            .GroupBy(t => panel.Calendar.Start(t).AddDays(3) is var middle ? middle.AddDays(1 - middle.Day) : default)
            .Skip(1)
            .SkipLast(1)
            .ToList();
        var locations = Enumerable.Range(0, panel.Locations.Count).ToArray();
        double[][] Means(Func<int, double[]> series, Func<double, double> finish) =>
            [
                .. locations
                    .Select(series)
                    .Select(values => months.Select(month => finish(month.Average(t => values[t]))).ToArray()),
            ];
        var counts = new Panel(
            new PeriodCalendar(PeriodKind.Month, months[0].Key),
            panel.Locations,
            Means(panel.Cases, mean => Math.Round(4.35 * mean))
        );
        return panel.Covariates.Aggregate(counts.WithNeighbours([.. locations.Select(panel.Neighbours)]), (all, name) =>
            all.WithCovariate(name, Means(k => panel.Covariate(name, k), mean => mean))
        );
    }
}
