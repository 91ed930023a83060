using DengueEngine.Data;

namespace DengueEngine.Tests.Reading;

/// <summary>
/// A known panel, written with subtotals, a Total row, running totals and namesakes, comes back or is refused.
/// </summary>
public sealed class ArithmeticPropertyTests : ReadingTest
{
    private const int Seeds = 120;
    private static readonly PeriodCalendar Weeks = new(PeriodKind.Week, new DateOnly(2022, 10, 2));

    [Fact]
    public void A_known_panel_comes_back_or_is_refused_but_never_another()
    {
        var read = 0;
        Assert.All(Enumerable.Range(0, Seeds), seed =>
        {
            var sheet = new Sheet(new RandomStream(seed));
            var path = Save("sheet.csv", sheet.Text());
            var (plain, told) = (
                Try(path, new ReadOptions()),
                sheet.IsRunning ? Try(path, new ReadOptions { Counts = CountKind.Cumulative }) : null
            );
            read += (told ?? plain) is null ? 0 : 1;
            foreach (var panel in new[] { plain, told }.OfType<Panel>())
            {
                var found = panel.Locations.Select((name, place) => Describe(name.Split(" (")[0], panel.Cases(place)));
                var known = sheet.Towns.Select(town => Describe(town.Name, town.Cases));
                Assert.True(
                    panel.Calendar.First == Weeks.First && known.Order().SequenceEqual(found.Order()),
                    $"Seed {seed}: {sheet.Text()}"
                );
            }
        });
        Assert.InRange(read, 0.7 * Seeds, Seeds);
    }

    private static string Describe(string name, double[] cases) => $"{name}: {string.Join(' ', cases)}";

    private static Panel? Try(string path, ReadOptions options)
    {
        try
        {
            return DataSets.Load(path, options).Panel;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private sealed record Row(string Region, string Name, double[] Cases);

    private sealed class Sheet
    {
        private readonly List<Row> rows = [];
        private readonly int periods;
        private readonly bool isWide;
        private readonly bool hasRegionColumn;
        private readonly bool hasDashes;
        private readonly bool hasNewCases;

        public Sheet(RandomStream random)
        {
            bool Toss(int outOf = 2) => random.Next(outOf) == 0;
            (periods, isWide, hasRegionColumn, IsRunning) = (26 + random.Next(20), Toss(), Toss(), Toss(3));
            var (hasSubtotals, areBelow, areNamed, hasTotal, hasNamesakes) = (
                !Toss(4),
                Toss(),
                Toss(),
                !Toss(4),
                Toss()
            );
            (hasDashes, hasNewCases) = (hasTotal && !IsRunning && Toss(), IsRunning && !isWide && Toss());
            foreach (var region in new[] { "North", "South", "East", "West" }.Take(2 + random.Next(3)))
            {
                var towns = Enumerable
                    .Range(0, (region == "West" ? 1 : 2) + random.Next(3))
                    .Select(town =>
                    {
                        var most = town == 0 ? 10 + random.Next(200) : 2 + random.Next(20);
                        double[] cases = [.. Enumerable.Range(0, periods).Select(_ => (double)random.Next(most))];
                        cases[0] = Math.Min(cases[0], 3);
                        return new Row(
                            region,
                            town == 0 && hasNamesakes ? "Capital" : $"{region[0]}town {(char)('A' + town)}",
                            cases
                        );
                    })
                    .ToList();
                Row[] subtotal = hasSubtotals ? [Sum(region, areNamed ? region : $"Total {region}", towns)] : [];
                Towns.AddRange(towns);
                rows.AddRange(areBelow ? towns.Concat(subtotal) : subtotal.Concat(towns));
            }

            rows.InsertRange(Toss() ? 0 : rows.Count, hasTotal ? [Sum("Total", "Total", Towns)] : []);
        }

        public List<Row> Towns { get; } = [];

        /// <summary>Whether the counts are running totals, with or without the new cases beside them.</summary>
        public bool IsRunning { get; }

        public string Text()
        {
            var weeks = Enumerable.Range(0, periods).ToList();
            string Place(Row row) => hasRegionColumn ? $"{row.Region},{row.Name}" : row.Name;
            string Count(double cases) => cases == 0 && hasDashes ? "-" : Cell.Text(cases);
            string Value(Row row, int week) => Count(IsRunning ? row.Cases.Take(week + 1).Sum() : row.Cases[week]);
            string Date(int week) => Dates.iso(Weeks.Start(week));
            var places = hasRegionColumn ? "region,district" : "district";
            return string.Join(
                '|',
                isWide
                    ? rows.Select(row =>
                            $"{Place(row)},{string.Join(',', weeks.Select(week => Value(row, week)))},"
                            + $"{Count(row.Cases.Sum())}"
                        )
                        .Prepend($"{places},{string.Join(',', weeks.Select(Date))},Total")
                    : weeks
                        .SelectMany(week =>
                            rows.Select(row =>
                                $"{Date(week)},{Place(row)},{Value(row, week)}"
                                + (hasNewCases ? $",{row.Cases[week]}" : "")
                            )
                        )
                        .Prepend($"date,{places},cases{(hasNewCases ? ",new_cases" : "")}")
            );
        }

        private Row Sum(string region, string name, List<Row> parts) =>
            new(region, name, [.. Enumerable.Range(0, periods).Select(week => parts.Sum(part => part.Cases[week]))]);
    }
}
