using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>
/// Joins censuses or estimates to a panel: straight lines between the given years, and the nearest value beyond them.
/// </summary>
internal static class PopulationJoin
{
    public static Panel Apply(Cases cases, RawTable table, ReadContext context)
    {
        var panel = cases.Panel;
        table = WithRowPerYear(table, context);
        var column = CountColumn.Find(table, Role.Population)
            ?? (
                table.Best(Role.Cases) is [{ Certainty: Certainty.Weak } vague]
                    ? vague with
                    {
                        Role = Role.Population,
                    }
                    : null
            )
            ?? throw new InputException(
                $"{table.Name} has no column of population. Name it with --column population=NAME. {table.Listing}"
            );
        var (years, sizes) = (Years(table, context), CountColumn.Population(table, column, context));
        var places = Places.Read(table, years, context);
        RequireYearly(table, places, years, context);
        places = Duplicates.Settle(
            table,
            places,
            years,
            sizes,
            row => years[row] > 0 ? $"{years[row]}" : "the table",
            context
        );
        Require.that(
            !places.IsUnnamed || panel.Locations.Count == 1,
            $"{table.Name} has no column of locations, and the cases have {panel.Locations.Count}. "
                + $"Name it with --column location=NAME. {table.Listing}"
        );

        var positions = places.IsUnnamed ? [0] : places.MatchTo(cases.Index, table.Name, "population", context);
        var rowsAt = positions.Zip(places.Rows).ToLookup(place => place.First, place => place.Second);
        var population = panel
            .Locations.Select(
                (_, location) =>
                {
                    var censuses = rowsAt[location]
                        .SelectMany(rows => rows)
                        .GroupBy(row => years[row], row => sizes[row])
                        .Select(year => (Year: year.Key, Size: year.Sum()))
                        .Where(census => !double.IsNaN(census.Size))
                        .Order()
                        .ToList();
                    return censuses.Count == 0
                        ? panel.Population(location)
                        :
                        [
                            .. Enumerable
                                .Range(0, panel.Periods)
                                .Select(period => In(panel.Calendar.Start(period).Year, censuses)),
                        ];
                }
            )
            .ToArray();
        if (
            panel.Locations.Where((_, location) => TimeSeries.lastPresent(population[location]) < 0).ToList()
            is [_, ..] lacking
        )
        {
            context.Warn(table.Name, $"there is no population for {Phrase.Names(lacking)}.");
        }

        return panel.WithPopulation(population);
    }

    /// <summary>
    /// The months of a year are not parts of its population, so they must never be added as duplicates.
    /// </summary>
    private static void RequireYearly(RawTable table, Places places, int[] years, ReadContext context)
    {
        if (context.Options.Duplicates is DuplicateRows.First or DuplicateRows.Missing)
        {
            return;
        }

        var times = table.Columns.Where(column => Roles.IsTime(column.Role) && column.Role != Role.Year).ToList();
        foreach (var (first, later, place) in Duplicates.Find(places, years))
        {
            if (times.Exists(column => column.Cells[first] != column.Cells[later]))
            {
                throw table.Fault(
                    later,
                    $"{Phrase.Quote(place)} has a second date in one year, but population is read by the year. "
                        + "Keep one row for each year, or give --duplicates first."
                );
            }
        }
    }

    private static double In(int year, List<(int Year, double Size)> censuses)
    {
        var next = censuses.FindIndex(census => census.Year >= year);
        if (next <= 0 || censuses[next].Year == year)
        {
            return censuses[next < 0 ? ^1 : next].Size;
        }

        var (before, after) = (censuses[next - 1], censuses[next]);
        return Math.Max(
            1,
            Math.Round(before.Size + ((after.Size - before.Size) * (year - before.Year) / (after.Year - before.Year)))
        );
    }

    /// <summary>Stacks columns such as 2010 or Population_2012.</summary>
    private static RawTable WithRowPerYear(RawTable table, ReadContext context)
    {
        static string YearOf(string header) =>
            HeaderRow.YearIn([string.Concat(header.Select(letter => char.IsAsciiDigit(letter) ? letter : ' '))]) ?? "";
        var yearly = table
            .Columns.Where(column =>
                YearOf(column.Header).Length > 0
                && column.IsMostlyNumbers
                && column.Role is Role.None or Role.Population
            )
            .ToList();
        yearly = yearly.Exists(column => column.Role == Role.Population)
            ? yearly.FindAll(column => column.Role == Role.Population)
            : yearly;
        return
            yearly.Count == 0
            || table.All(Role.Year).Count > 0
            || table.Best(Role.Population) is [{ Certainty: <= Certainty.Name }, ..]
            ? table
            : WideTable.Melt(
                table,
                yearly,
                new Column("year", new TextCells(), Role.Year),
                Role.Population,
                context,
                YearOf
            );
    }

    /// <summary>Each row's year; 0 in a table without years.</summary>
    private static int[] Years(RawTable table, ReadContext context)
    {
        if ((table.Best(Role.Year).FirstOrDefault() ?? table.Best(Role.Date).FirstOrDefault()) is not { } column)
        {
            return new int[table.Rows];
        }

        return column.Cells.Spread(
            TimeColumns.HasDates(column)
                ? Array.ConvertAll(new LabelReader(table, column, context).Days(), day =>
                    DateOnly.FromDayNumber(day).Year
                )
                :
                [
                    .. column.Cells.Entries.Select(
                        (text, entry) =>
                            HeaderRow.IsYear(text)
                                ? PeriodLabel.Parse(text).Year
                                : throw table.Fault(column, entry, "is not a year.")
                    ),
                ]
        );
    }
}
