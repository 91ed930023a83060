using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;
using DengueEngine.Data.Time;
using MathNet.Numerics.Distributions;

namespace DengueEngine.Data.Reading;

/// <summary>
/// Knows running totals by their values, and takes their differences. Each series is the rows of one place.
/// </summary>
internal sealed class RunningTotals(RowDates dates, int[][] series)
{
    /// <summary>So many series are enough to judge a table by.</summary>
    private const int MostJudged = 50;

    /// <summary>Corrections make a running total fall, at most once for so many rises.</summary>
    private const int RisesForAFall = 10;

    /// <summary>A total that starts again in mid-year has run for at least so many days.</summary>
    private const int ShortestSeason = 180;

    /// <summary>The noise of real counts beyond Poisson's, as a share of their level.</summary>
    private const double Noise = 0.1;

    /// <summary>Whether one column rises from row to row by the counts of another.</summary>
    public bool Accumulates(double[] totals, double[] counts)
    {
        var steps = series
            .OrderByDescending(rows => rows.Length)
            .Take(MostJudged)
            .SelectMany(rows =>
                Steps(rows, totals).Zip(Points(rows, counts).Skip(1), (step, point) => (step, point.Value))
            )
            .Where(pair => pair.step.Before > 0 && !pair.step.Restarts && pair.Value > 0)
            .ToList();
        return steps.Count >= 2 && steps.Count(pair => pair.step.Rise == pair.Value) >= 0.8 * steps.Count;
    }

    /// <summary>
    /// Takes the differences if the user said to. Else it refuses, or warns of, counts that never fall.
    /// </summary>
    public void Settle(Column column, double[] counts, ReadContext context)
    {
        if (context.Options.Counts == CountKind.Cumulative)
        {
            Difference(column, counts, context);
        }

        if (context.Options.Counts is not null)
        {
            return;
        }

        var steps = series
            .OrderByDescending(rows => rows.Length)
            .Take(MostJudged)
            .Select(rows =>
                Steps(rows, counts).FindAll(step => !step.Restarts && step.Before > 0 && !double.IsNaN(step.Rise))
            )
            .ToList();
        var rises = steps.SelectMany(place => place).Where(step => step.Rise > 0).Select(step => step.Rise).ToList();
        var falls = steps.Sum(place => place.Count(step => step.Rise < 0));
        var isEvenRamp = steps.TrueForAll(place => place.DistinctBy(step => step.Rise).Count() < 3);
        if (RisesForAFall * falls > rises.Count || (isEvenRamp && !column.Says("running")))
        {
            return;
        }

        // The log of the odds against new cases that fall so seldom. A total's name, or a long run, needs less of it.
        const double Certain = 7;
        const double Likely = 2;
        const int LongRun = 20;
        var evidence = steps.Sum(Surprise) - (falls * Math.Log(RisesForAFall));
        var isHinted = column.Says("total") || steps.Exists(place => place.Count(step => step.Rise > 0) >= LongRun);
        var isRunning = column.Says("running") || evidence >= (isHinted ? Likely : Certain);
        var finding =
            $"{column.Quoted} looks like a running total, as it hardly ever falls. --counts cumulative takes "
            + "its differences";
        Require.that(
            !isRunning || column.Certainty == Certainty.Tidy,
            $"{dates.Table.Name}: {finding}. If these really are each period's own cases, give --counts new instead."
        );
        if (isRunning || evidence >= Likely)
        {
            context.Warn(dates.Table.Name, $"{finding}; it was read as each period's own cases.");
        }
    }

    /// <summary>Minus the log of the chance that noisy counts with this trend would not fall.</summary>
    private static double Surprise(List<Step> steps) =>
        steps
            .Select(
                (step, at) =>
                {
                    var trend = steps[Math.Max(0, at - 1)..Math.Min(steps.Count, at + 2)]
                        .Average(near => Math.Max(0, near.Rise));
                    var spread = Math.Sqrt(2 * (step.Before + Math.Pow(Noise * step.Before, 2)));
                    return step.Rise < 0 ? 0 : -Math.Log(Normal.CDF(0, spread, trend + 0.5));
                }
            )
            .Sum();

    private int YearOf(int day) => DateOnly.FromDayNumber(dates.Grain == Grain.Week ? day + 3 : day).Year;

    /// <summary>A series' times in order, each with the sum of its rows.</summary>
    private List<Point> Points(int[] rows, double[] values) =>
        [
            .. rows.GroupBy(row => dates.Days[row])
                .OrderBy(day => day.Key)
                .Select(day => new Point(day.Key, day.Sum(row => values[row]), [.. day])),
        ];

    /// <summary>From each time to the next, passing over missing values.</summary>
    private List<Step> Steps(int[] rows, double[] values)
    {
        var points = Points(rows, values);
        var (last, start, steps) = (points[0], points[0].Day, new List<Step>());
        foreach (var point in points.Skip(1))
        {
            var turnsYear = YearOf(point.Day) > YearOf(last.Day);
            var restarts = turnsYear
                ? point.Value < last.Value / 2 || (point.Value < last.Value && last.Value < RisesForAFall)
                : point.Value < last.Value / 2 && point.Day - start >= ShortestSeason;
            steps.Add(new Step(point, last.Value, point.Day - last.Day, turnsYear, restarts));
            (last, start) = (double.IsNaN(point.Value) ? last : point, restarts ? point.Day : start);
        }

        return steps;
    }

    /// <summary>
    /// A total that falls is a correction, which is taken from the next rises. What gathered over a gap has no period.
    /// </summary>
    private void Difference(Column column, double[] counts, ReadContext context)
    {
        var table = dates.Table;
        var longest = dates.Grain switch
        {
            Grain.Day => 1,
            Grain.Week => 9,
            _ => 31,
        };
        var all = Array.ConvertAll(series, rows => (First: Points(rows, counts)[0], Steps: Steps(rows, counts)));
        var restarts = all.SelectMany(place => place.Steps).Where(step => step.Restarts).ToList();
        var isYearly = restarts.Count > 0 && restarts.TrueForAll(step => step.TurnsYear);
        int Changes(int sign) => all.Sum(place => place.Steps.Count(step => !step.Restarts && sign * step.Rise > 0));
        Require.that(
            Changes(-1) <= Math.Max(2, Changes(1) / 3),
            $"{table.Name}: {column.Quoted} falls {Changes(-1)} times, so it is no running total. Leave out --counts."
        );
        var (undated, corrections) = (0.0, new List<int>());
        void Set(Point point, double cases, bool isDated)
        {
            Array.ForEach(point.Rows, row => counts[row] = 0);
            counts[point.Rows[0]] = isDated || cases == 0 ? cases : double.NaN;
            undated += isDated || double.IsNaN(cases) ? 0 : cases;
        }

        bool OpensYear(Point point) =>
            YearOf(point.Day) > YearOf(point.Day - Math.Min(longest, dates.Grain == Grain.Week ? 7 : 28));
        foreach (var (first, steps) in all)
        {
            // The first total is one period's cases only if it is of the size of those that follow.
            const int Ahead = 4;
            var usual = steps.Take(Ahead).Select(step => step.Rise).Where(double.IsFinite).DefaultIfEmpty().Max();
            Set(first, first.Value, OpensYear(first) || first.Value <= Ahead * (usual + 1));
            var reached = double.IsNaN(first.Value) ? 0 : first.Value;
            foreach (var step in steps)
            {
                var restarted = step.Restarts || (isYearly && step.TurnsYear);
                reached = restarted ? 0 : reached;
                corrections.AddRange(!restarted && step.Rise < 0 ? step.To.Rows : []);
                Set(
                    step.To,
                    Math.Max(0, step.To.Value - reached),
                    (step.Days <= longest && !double.IsNaN(step.Before)) || (restarted && OpensYear(step.To))
                );
                reached = double.MaxNumber(reached, step.To.Value);
            }
        }

        context.Note(table.Name, $"{column.Quoted} is a running total, of which the differences were taken.");
        if (corrections.Count > 0)
        {
            context.Warn(
                table.Name,
                $"the running total falls on {table.LinesOf(corrections)}. The counts are 0 until it has caught up."
            );
        }

        if (undated > 0)
        {
            context.LeaveOut(
                table.Name,
                "for want of a period, as the running total had gathered them before its first row or in a gap",
                undated
            );
        }
    }

    private sealed record Point(int Day, double Value, int[] Rows);

    private sealed record Step(Point To, double Before, int Days, bool TurnsYear, bool Restarts)
    {
        public double Rise => To.Value - Before;
    }
}
