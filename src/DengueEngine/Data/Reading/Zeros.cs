using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>Zeros that a table writes as dashes or leaves out, where its own figures show it.</summary>
internal static class Zeros
{
    /// <summary>Where so many counts, and this share of them, are 1, some others must be 0.</summary>
    private const int ManyOnes = 20;
    private const double ShareOfOnes = 0.1;

    /// <summary>
    /// Makes dashes zero if the user says so, or if the totals add up and no zero is written otherwise.
    /// </summary>
    public static bool FillDashes(RawTable table, Column column, double[] counts, bool balances, ReadContext context)
    {
        var options = context.Options;
        var isDash = column.Cells.Map(cell => Vocabulary.IsDash(cell) && !options.MissingValues.Contains(cell));
        var dashes = isDash.AsSpan().Count(true);
        if (dashes == 0 || options.Dashes == DashMeaning.Missing)
        {
            return false;
        }

        var writesZeros = column.Cells.Entries.Any(entry => NumberText.Count(entry) == 0);
        if (options.Dashes is null && (writesZeros || !balances))
        {
            var advice = writesZeros
                ? "as the table writes its zeros as 0"
                : "as no total shows what they mean. If they are zeros, give --dashes zero";
            context.Warn(table.Name, $"dashes in {Phrase.Count(dashes, "cell")} were taken as missing, {advice}.");
            return false;
        }

        for (var row = 0; row < counts.Length; row++)
        {
            counts[row] = isDash[row] ? 0 : counts[row];
        }

        if (options.Dashes is null)
        {
            context.Warn(
                table.Name,
                "dashes were taken as zeros, as the counts then add up to the table's own totals."
            );
        }

        return true;
    }

    /// <summary>Whether the counts show that rows without cases were left out: many ones, and never a zero.</summary>
    public static bool AreOmitted(double[] counts) =>
        !counts.Contains(0) && counts.AsSpan().Count(1) >= Math.Max(ManyOnes, ShareOfOnes * counts.Length);

    /// <summary>
    /// The periods that a table without zeros does not cover: runs of at least <paramref name="shortest"/> with no row
    /// at all, between periods so busy that they cannot have been free of cases, or for a year where most periods have
    /// some.
    /// </summary>
    public static List<int> Uncovered(
        PeriodCalendar calendar,
        int periods,
        int[] periodOfRow,
        double[] counts,
        int shortest
    )
    {
        var (cases, hasRow) = (new double[periods], new bool[periods]);
        for (var row = 0; row < counts.Length; row++)
        {
            cases[periodOfRow[row]] += double.IsNaN(counts[row]) ? 0 : counts[row];
            hasRow[periodOfRow[row]] = true;
        }

        var filled = Enumerable.Range(0, periods).Where(period => hasRow[period]).ToList();
        var gaps = filled
            .Zip(filled.Skip(1), (period, next) => (First: period + 1, Length: next - period - 1))
            .Where(gap => gap.Length > 0)
            .ToList();
        bool IsYear(int length) => length >= calendar.PeriodsPerYear - 2;
        var isSteady = gaps.Where(gap => !IsYear(gap.Length)).Sum(gap => gap.Length) < filled.Count / 4.0;
        var suspicious = SeriesFaults.suspiciousZeros(cases).Select(run => run.First).ToHashSet();
        return
        [
            .. gaps.Where(gap =>
                    (gap.Length >= shortest && suspicious.Contains(gap.First)) || (isSteady && IsYear(gap.Length))
                )
                .SelectMany(gap => Enumerable.Range(gap.First, gap.Length)),
        ];
    }
}
