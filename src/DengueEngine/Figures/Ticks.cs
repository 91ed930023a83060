using System.Globalization;
using ScottPlot.TickGenerators;

namespace DengueEngine.Figures;

/// <summary>Axis labels that fall on round dates and round values, the same in every locale.</summary>
internal static class Ticks
{
    private static readonly int[] MonthSteps = [1, 2, 3, 4, 6, 12, 24, 60, 120, 240, 600, 1200];

    /// <summary>As many dates as fit a chart of this width, between two day numbers.</summary>
    public static NumericManual Dates(double from, double to, int width)
    {
        var first = DateOnly.FromDayNumber((int)Math.Max(0, Math.Ceiling(from)));
        var ticks = new NumericManual();
        var room = Math.Max(2, (width - 80) / 78.0);
        if (to - from < 75)
        {
            for (
                var day = first;
                day.DayNumber <= to;
                day = day.AddDays(7 * (int)Math.Ceiling((to - from + 1) / 7 / Math.Max(2, 0.8 * room)))
            )
            {
                ticks.AddMajor(day.DayNumber, day.ToString("d MMM yyyy", CultureInfo.InvariantCulture));
            }

            return ticks;
        }

        var step = MonthSteps.FirstOrDefault(
            months => (to - from) / 30.4 / months <= room * (months < 12 ? 1 : 1.5),
            MonthSteps[^1]
        );
        for (var month = new DateOnly(first.Year, 1, 1); month.DayNumber <= to; month = month.AddMonths(1))
        {
            if (month >= first && (12 * month.Year + month.Month - 1) % step == 0)
            {
                ticks.AddMajor(
                    month.DayNumber,
                    month.ToString(step < 12 ? "MMM yyyy" : "yyyy", CultureInfo.InvariantCulture)
                );
            }
        }

        return ticks;
    }

    /// <summary>Round values on an axis that runs between two base-10 logarithms.</summary>
    public static NumericManual Logarithms(double from, double to)
    {
        double[] multiples = (to - from) switch
        {
            < 0.8 => [1, 1.25, 1.5, 2, 3, 4, 5, 6, 8],
            < 2.6 => [1, 2, 5],
            _ => [1],
        };
        var ticks = new NumericManual();
        for (var power = Math.Floor(from); power <= to; power += Math.Ceiling((to - from) / 8))
        {
            foreach (var value in multiples.Select(multiple => multiple * Math.Pow(10, power)))
            {
                ticks.AddMajor(Math.Log10(value), Cell.Short(value));
            }
        }

        return ticks;
    }

    /// <summary>A name cut to the room of an axis or a title. Its end stays, as that tells variants apart.</summary>
    public static string Shorten(string name) =>
        new StringInfo(name) is { LengthInTextElements: > 28 and var length } letters
            ? $"{letters.SubstringByTextElements(0, 11)}…{letters.SubstringByTextElements(length - 16)}"
            : name;
}
