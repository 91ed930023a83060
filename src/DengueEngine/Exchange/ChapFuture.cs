using DengueEngine.Data;
using DengueEngine.Data.Reading;
using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>The rows that CHAP asks for, and their covariates as a panel that starts after the history.</summary>
internal sealed record ChapFuture(IReadOnlyList<ChapFuture.Row> Rows, Panel Outlook)
{
    private const int HalfWeek = 3;

    /// <summary>Reads the future file with the roles, names, units and missing values of the history.</summary>
    public static ChapFuture Read(string path, Panel history, ReadContext context)
    {
        var table = TableFile.Read(path, context);
        Require.that(table.Rows > 0, $"{table.Name} has no rows.");
        var calendar = history.Calendar.From(history.Periods);
        var time = TimeColumns.Demand(table, context);
        var days = time.Cells.Spread(new LabelReader(table, time, context).Days());
        var (locations, place) = (LocationOfRows(table, days, history, context), table.Find("location"));

        // A week goes to the one that holds its middle, as in a history whose weeks were moved.
        var toMiddle =
            calendar.IsMonthly ? 0
            : time.Role == Role.End ? -HalfWeek
            : HalfWeek;
        List<Row> rows =
        [
            .. days.Select(
                (day, row) =>
                    new Row(
                        time.Cells[row],
                        place?.Cells[row] ?? history.Locations[locations[row]],
                        locations[row],
                        calendar.IndexOf(DateOnly.FromDayNumber(day + toMiddle))
                    )
            ),
        ];
        if (rows.FindIndex(row => row.Ahead < 0) is >= 0 and var early)
        {
            throw table.Fault(
                early,
                $"{rows[early].PeriodText} is not after the historic data, which end with {Dates.iso(history.Last)}."
            );
        }

        var given = Covariate.Read(table, [time, .. table.All(Role.Cases), .. table.All(Role.Population)], context);
        if (history.Covariates.Except(given.Select(covariate => covariate.Name)).ToList() is [_, ..] lacking)
        {
            context.Warn(table.Name, $"without {Phrase.Names(lacking)}, the means for the time of year were taken.");
        }

        var known = given.Where(covariate => history.HasCovariate(covariate.Name));
        return new ChapFuture(rows, Gather(rows, known, calendar, history.Locations));
    }

    private static int[] LocationOfRows(RawTable table, int[] days, Panel history, ReadContext context)
    {
        var (places, index) = (Places.Read(table, days, context), new NameIndex(history.Locations));
        var locations = new int[table.Rows];
        Require.that(places.Rows.Sum(rows => rows.Length) == table.Rows, $"{table.Name} has rows without a location.");
        foreach (var (name, rows) in places.Names.Zip(places.Rows))
        {
            var location = places.IsUnnamed && history.Locations.Count == 1 ? 0 : index.Find(name);
            if (location < 0)
            {
                var hint = Spelling.Suggest(name, history.Locations);
                throw table.Fault(rows[0], $"the historic data have no location \"{name}\".{hint}");
            }

            Array.ForEach(rows, row => locations[row] = location);
        }

        return locations;
    }

    private static Panel Gather(
        List<Row> rows,
        IEnumerable<Covariate> covariates,
        PeriodCalendar calendar,
        IReadOnlyList<string> locations
    )
    {
        var horizon = ForecastPlan.HorizonOrDefault(calendar, rows.Max(row => row.Ahead) + 1);
        double[][] Blank() => [.. locations.Select(_ => Enumerable.Repeat(double.NaN, horizon).ToArray())];
        return covariates.Aggregate(new Panel(calendar, locations, Blank()), (outlook, covariate) =>
        {
            var values = Blank();
            foreach (var (row, value) in rows.Zip(covariate.Values))
            {
                values[row.Location][row.Ahead] = value;
            }

            return outlook.WithCovariate(covariate.Name, values);
        });
    }

    /// <summary>A row as the file wrote it, with its location in the history and its periods after the first.</summary>
    internal sealed record Row(string PeriodText, string LocationText, int Location, int Ahead);
}
