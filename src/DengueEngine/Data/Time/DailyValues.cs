namespace DengueEngine.Data.Time;

/// <summary>One series by the day, over a calendar's first periods. NaN stands for a day with no value.</summary>
internal sealed class DailyValues
{
    private readonly int[] starts;

    public DailyValues(PeriodCalendar calendar, int periods)
    {
        starts = [.. Enumerable.Range(0, periods + 1).Select(period => calendar.Start(period).DayNumber)];
        Values = new double[starts[^1] - starts[0]];
        Clear();
    }

    /// <summary>The day number of <c>Values[0]</c>.</summary>
    public int FirstDay => starts[0];

    public double[] Values { get; }

    public void Clear() => Array.Fill(Values, double.NaN);

    /// <summary>
    /// Each period's sum or mean. A period with some of its days is missing, never summed short, and is added to
    /// <paramref name="partial"/>.
    /// </summary>
    public double[] ByPeriod(bool summed, ISet<int> partial)
    {
        var series = new double[starts.Length - 1];
        for (var period = 0; period < series.Length; period++)
        {
            var (sum, known) = Sum(period);
            var days = starts[period + 1] - starts[period];
            series[period] =
                known < days ? double.NaN
                : summed ? sum
                : sum / days;
            if (known > 0 && known < days)
            {
                partial.Add(period);
            }
        }

        return series;
    }

    /// <summary>The mean of whatever days each period has.</summary>
    public double[] MeanByPeriod() =>
        [.. Enumerable.Range(0, starts.Length - 1).Select(Sum).Select(period => period.Total / period.Known)];

    private (double Total, int Known) Sum(int period)
    {
        var (sum, known) = (0.0, 0);
        foreach (var value in Values.AsSpan(starts[period] - FirstDay, starts[period + 1] - starts[period]))
        {
            (sum, known) = double.IsNaN(value) ? (sum, known) : (sum + value, known + 1);
        }

        return (sum, known);
    }
}
