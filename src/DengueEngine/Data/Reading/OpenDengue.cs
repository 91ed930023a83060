using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>
/// OpenDengue's extracts, in which one country's cases come at several grains that must never be added.
/// </summary>
internal static class OpenDengue
{
    private static readonly string[] Required =
    [
        "adm_0_name",
        "calendar_start_date",
        "calendar_end_date",
        "dengue_total",
        "S_res",
        "T_res",
    ];

    public static bool Is(RawTable table) => Required.All(header => table.Find(header) is not null);

    /// <summary>The rows of one grain in space and time, with the columns that matter.</summary>
    public static RawTable OneGrain(RawTable table, ReadContext context)
    {
        var (space, time) = (table.Find("S_res")!.Cells, table.Find("T_res")!.Cells);
        var grains = Enumerable
            .Range(0, table.Rows)
            .CountBy(row => (Space: Words.Key(space[row]), Time: Words.Key(time[row])))
            .OrderByDescending(grain => grain.Value)
            .ToList();
        var wanted = context.Options.Period?.ToString().ToLowerInvariant();
        var usable = grains.FindAll(grain =>
            grain.Key.Time is "week" or "month" && (wanted ?? grain.Key.Time) == grain.Key.Time
        );
        var listing = Phrase.List(
            grains,
            grain =>
                $"{Phrase.Quote(grain.Key.Space)} by {Phrase.Quote(grain.Key.Time)} "
                + $"({Phrase.Count(grain.Value, "row")})",
            most: 9
        );
        Require.that(
            usable.Count > 0,
            $"{table.Name} has no rows by the {wanted ?? "week or month"}: it has {listing}."
        );
        var chosen = usable[0].Key;
        Require.that(
            usable.Count == 1,
            $"{table.Name} mixes grains that overlap: {listing}. "
                + (
                    table.Find("adm_0_name")!.Cells is { EntryCount: > 1 } countries
                        ? "First choose a country with --where adm_0_name=NAME: "
                            + $"{Phrase.Names(countries.Entries, most: 60)}."
                        : $"Choose one, as with --where S_res={chosen.Space} --where T_res={chosen.Time}."
                )
        );
        if (grains.Count > 1)
        {
            context.Warn(table.Name, $"of {listing}, only {Phrase.Quote(chosen.Space)} by {chosen.Time} was read.");
        }

        context.Note(table.Name, "an OpenDengue extract.");
        var level = chosen.Space switch
        {
            "admin2" => 2,
            "admin1" => 1,
            _ => 0,
        };
        var units = Enumerable
            .Range(0, level + 1)
            .Reverse()
            .Select(unit => $"adm_{unit}_name")
            .Where(header => table.Find(header) is not null);
        table = table.Where("S_res", chosen.Space).Where("T_res", chosen.Time);
        WarnOfDefinitions(table, context);
        return table.Only([
            ("calendar_start_date", Role.Date),
            ("calendar_end_date", Role.End),
            ("dengue_total", Role.Cases),
            .. units.Select(header => (header, Role.Location)),
        ]);
    }

    /// <summary>A change from suspected to confirmed cases is a step in the counts that no epidemic made.</summary>
    private static void WarnOfDefinitions(RawTable table, ReadContext context)
    {
        if (table.Find("case_definition_standardised")?.Cells is not { EntryCount: > 1 } definition)
        {
            return;
        }

        var (country, start) = (table.Find("adm_0_name")!.Cells, table.Find("calendar_start_date")!.Cells);
        string Span(IGrouping<string, string> dates) =>
            $"{Phrase.Quote(dates.Key)} from {dates.Min(StringComparer.Ordinal)} to "
            + $"{dates.Max(StringComparer.Ordinal)}";
        var changes = Enumerable
            .Range(0, table.Rows)
            .GroupBy(
                row => country[row],
                (name, rows) => (Name: name, Kinds: rows.GroupBy(row => definition[row], row => start[row]).ToList())
            )
            .Where(one => one.Kinds.Count > 1)
            .ToList();
        if (changes.Count > 0)
        {
            var listing = Phrase.List(
                changes,
                one => $"{Phrase.Quote(one.Name)} has {string.Join(" and ", one.Kinds.Select(Span))}",
                most: 3
            );
            context.Warn(table.Name, $"the case definition changes, so the counts may not be comparable: {listing}.");
        }
    }
}
