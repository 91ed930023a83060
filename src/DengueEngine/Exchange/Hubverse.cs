using System.Security.Cryptography;
using System.Text;
using DengueEngine.Experiments;

namespace DengueEngine.Exchange;

/// <summary>Writes forecasts and counts as a hubverse hub. A round is named by its origin's last day.</summary>
internal static class Hubverse
{
    /// <summary>The most sample paths that a forecast exports.</summary>
    public const int Samples = 100;

    public const string Team = "DengueEngine";
    public const string Target = "inc dengue case";

    /// <summary>The longest name of a team or a model that the hubverse's template allows.</summary>
    public const int LongestName = 16;

    public static void Write(ResultFolder folder, Panel panel, IReadOnlyList<IssuedForecast> forecasts)
    {
        foreach (var model in forecasts.GroupBy(issued => $"{Team}-{Abbreviation(issued.Model)}"))
        {
            Require.that(
                model.DistinctBy(issued => issued.Model).Count() == 1,
                $"Two models would both be {model.Key} in the hub: rename one."
            );
            HubConfig.WriteModel(folder, $"hub/model-metadata/{model.Key}.yml", model.First().Model, panel);
            foreach (var round in model.GroupBy(issued => panel.Calendar.IndexOf(issued.Origin)))
            {
                folder.WriteText(
                    $"hub/model-output/{model.Key}/{Dates.iso(panel.Calendar.End(round.Key))}-{model.Key}.csv",
                    writer => WriteRound(writer, panel.Calendar, round.Key, round)
                );
            }
        }

        folder.WriteText("hub/target-data/time-series.csv", writer => WriteTruth(writer, panel));
        if (forecasts.Count > 0)
        {
            HubConfig.Write(folder, "hub", panel.Calendar, forecasts);
        }
    }

    /// <summary>Letters, digits and underscores. A long name is cut, and ends in a hash that keeps it apart.</summary>
    public static string Abbreviation(string model)
    {
        var plain = string.Concat(model.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(model)), 0, 2);
        return plain.Length <= LongestName ? plain : $"{plain[..(LongestName - hash.Length - 1)]}_{hash}";
    }

    private static void WriteRound(
        TextWriter writer,
        PeriodCalendar calendar,
        int origin,
        IEnumerable<IssuedForecast> forecasts
    )
    {
        writer.Write("reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n");
        var firstId = 1;
        foreach (var issued in forecasts)
        {
            var draws = Math.Min(Samples, issued.Forecast.PathCount);
            for (var horizon = 1; horizon <= issued.Forecast.Horizon; horizon++)
            {
                var start =
                    $"{Dates.iso(calendar.End(origin))},{Target},{horizon},"
                    + $"{Dates.iso(calendar.End(origin + horizon))},{Cell.Csv(issued.Location)}";
                foreach (var (level, value) in Forecast.Levels.Zip(issued.Forecast.Quantiles(horizon)))
                {
                    writer.Write($"{start},quantile,{Cell.Text(level)},{ForecastsFile.Count(value)}\n");
                }

                foreach (var (draw, value) in issued.Forecast.Samples(horizon).Take(draws).Index())
                {
                    writer.Write($"{start},sample,{firstId + draw},{ForecastsFile.Count(value)}\n");
                }
            }

            // One id is one location's path through the horizons.
            firstId += draws;
        }
    }

    private static void WriteTruth(TextWriter writer, Panel panel)
    {
        writer.Write("target_end_date,target,location,observation\n");
        foreach (var (location, name) in panel.Locations.Index())
        {
            foreach (var (period, count) in panel.Cases(location).Index().Where(entry => !double.IsNaN(entry.Item)))
            {
                Table.WriteRow(writer, panel.Calendar.End(period), Target, name, count);
            }
        }
    }
}
