namespace DengueEngine.Data.Tables;

/// <summary>Rows that have no place in a panel. None is left out without a word.</summary>
internal static class Incomplete
{
    /// <summary>
    /// The rows to keep: not totals, and not those that lack <paramref name="what"/>, which are refused beyond a
    /// <paramref name="bearable"/> number unless the user said to skip them.
    /// </summary>
    public static int[] Rows(
        RawTable table,
        Column column,
        string what,
        Func<int, bool> lacks,
        Func<int, bool> isTotal,
        ReadContext context,
        int bearable = 0
    )
    {
        var kinds = Enumerable
            .Range(0, table.Rows)
            .ToLookup(row =>
                isTotal(row) ? "total"
                : lacks(row) ? "lacking"
                : "kept"
            );
        if (kinds["lacking"].Any())
        {
            var lines = table.LinesOf(kinds["lacking"]);
            Require.that(
                context.Options.SkipIncomplete || kinds["lacking"].Count() <= bearable,
                $"{table.Name}, {lines}: there is no {what} in {column.Quoted}. Fill it in, "
                    + "leave such rows out with --skip-incomplete, "
                    + $"or take another column with --column {what}=NAME."
            );
            context.Warn(table.Name, $"left out for want of a {what}: {table.Loss([.. kinds["lacking"]])}.");
        }

        if (kinds["total"].Any())
        {
            context.Warn(table.Name, $"left out as totals: {table.LinesOf(kinds["total"])}.");
        }

        Require.that(kinds["kept"].Any(), $"{table.Name} has no row with a {what}.");
        return [.. kinds["kept"]];
    }
}
