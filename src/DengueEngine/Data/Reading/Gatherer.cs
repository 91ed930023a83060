using DengueEngine.Data.Time;

namespace DengueEngine.Data.Reading;

/// <summary>How the rows of one location and time become one value.</summary>
internal enum Combine
{
    Sum,
    Mean,

    /// <summary>Rows that repeat one figure give that figure, and other rows are parts to add.</summary>
    SumOfParts,

    /// <summary>The last row's figure.</summary>
    Last,
}

/// <summary>
/// Makes series from a value for each row: rows of one time are combined, then days go up to periods.
/// </summary>
internal sealed class Gatherer(RowDates dates, Schedule schedule, bool isDaily)
{
    private readonly DailyValues? daily = isDaily ? new DailyValues(schedule.Calendar, schedule.Periods) : null;

    /// <summary>The periods that some series has only some days of.</summary>
    public SortedSet<int> Partial { get; } = [];

    /// <summary>Each row's day in a daily table, and else its period.</summary>
    public int[] Times => isDaily ? dates.Days : schedule.PeriodOfRow;

    /// <summary>The number of periods that have none of these rows.</summary>
    public int CountAbsent(int[] rows)
    {
        var hasRow = new bool[schedule.Periods];
        Array.ForEach(rows, row => hasRow[schedule.PeriodOfRow[row]] = true);
        return hasRow.AsSpan().Count(false);
    }

    /// <summary>
    /// One series. Between the first and the last of the <paramref name="zeros"/>, a time without a row is zero.
    /// </summary>
    public double[] Series(
        int[] rows,
        double[] values,
        Combine combine,
        bool summed,
        (int First, int Last)? zeros = null
    )
    {
        var (series, offset) = (daily?.Values ?? new double[schedule.Periods], daily?.FirstDay ?? 0);
        var (times, met, areParts) = (Times, new int[series.Length], new bool[series.Length]);
        Array.Fill(series, double.NaN);
        if (zeros is var (first, last))
        {
            series.AsSpan(first - offset, last - first + 1).Clear();
        }

        foreach (var row in rows)
        {
            var (slot, value) = (times[row] - offset, values[row]);
            if (combine == Combine.SumOfParts && met[slot] > 0 && !areParts[slot] && value != series[slot])
            {
                // The equal figures so far were parts too.
                (series[slot], areParts[slot]) = (series[slot] * met[slot], true);
            }

            series[slot] =
                met[slot]++ == 0 ? value
                : combine == Combine.Mean ? series[slot] + ((value - series[slot]) / met[slot])
                : combine == Combine.Sum || areParts[slot] ? series[slot] + value
                : value;
        }

        // A population holds on the days that have no row, too.
        return (combine >= Combine.SumOfParts ? daily?.MeanByPeriod() : daily?.ByPeriod(summed, Partial)) ?? series;
    }
}
