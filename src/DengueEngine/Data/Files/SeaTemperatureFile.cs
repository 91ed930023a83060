using System.Text.RegularExpressions;

namespace DengueEngine.Data.Files;

/// <summary>
/// NOAA CPC's weekly sea surface temperatures: fixed width, with a negative anomaly touching the value before it.
/// </summary>
internal static partial class SeaTemperatureFile
{
    public static bool Is(TextProfile profile) =>
        profile.Opening.Contains("Nino1+2  ", StringComparison.Ordinal)
        && profile.Opening.Contains("SST SSTA", StringComparison.Ordinal);

    /// <summary>
    /// The four regions' anomalies as a plain table, with each week by its first day rather than its Wednesday.
    /// </summary>
    public static RowReader Read(InputFile file, TextProfile profile)
    {
        using var text = new TextRows(file, profile);
        List<TextRow> rows = [];
        while (text.Read())
        {
            var line = text[0].ToString();
            if (line.StartsWith("Week ", StringComparison.Ordinal))
            {
                rows.Add(new TextRow(text.Line, ["date", "nino12", "nino3", "nino34", "nino4"]));
            }
            else if (rows.Count > 0)
            {
                var week = WeekLine().Match(line);
                var wednesday = Text.PeriodLabel.Parse(week.Groups["date"].Value).ToDate(null) is { Year: > 1 } date
                    ? date
                    : throw new InputException(
                        $"{file.Name}, line {text.Line}: this is not a date and four pairs of a temperature and "
                            + "its anomaly."
                    );
                rows.Add(
                    new TextRow(
                        text.Line,
                        [
                            Dates.iso(wednesday.AddDays(-3)),
                            .. week.Groups["anomaly"].Captures.Select(capture => capture.Value),
                        ]
                    )
                );
            }
        }

        return new ListedRows(file.Name, rows);
    }

    [GeneratedRegex(@"^(?<date>\d\d[A-Za-z]{3}\d{4})(\s+\d+\.\d\s*(?<anomaly>-?\d+\.\d)){4}$")]
    private static partial Regex WeekLine();
}
