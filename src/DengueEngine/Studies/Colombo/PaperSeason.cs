using System.Globalization;

namespace DengueEngine.Studies.Colombo;

/// <summary>
/// A row of the paper's Table 3. Its numbers are for the municipal area, whose counts are not public.
/// </summary>
internal sealed record PaperSeason(RainSeasons.Season Season, double A, double Lower, double Upper, double Sse)
{
    /// <summary>The first day of the paper's week 1.</summary>
    public static readonly DateOnly Start = new(2009, 3, 28);

    /// <summary>The paper's weeks, found by the middle day of its first.</summary>
    public static readonly PaperWeeks Weeks = new(Start.AddDays(3), 700);

    public static IReadOnlyList<PaperSeason> All { get; } =
    [
        .. from line in Product.Resource("colombo-table-3.tsv").Split('\n')
        where line is [>= '0' and <= '9', ..]
        let cells = Array.ConvertAll(line.Split('\t'), cell => double.Parse(cell, CultureInfo.InvariantCulture))
        select new PaperSeason(new((int)cells[1] - 1, (int)cells[2] - 1), cells[3], cells[4], cells[5], cells[6]),
    ];
}
