using DengueEngine.Exchange;

namespace DengueEngine.Cli;

/// <summary>The options that write forecasts in other projects' layouts too.</summary>
internal static class ExportOptions
{
    private const string Hubverse = "--hubverse";
    private const string Mosqlimate = "--mosqlimate";

    public static void AddTo(Command command)
    {
        command.Add(
            new Option<bool>(Hubverse)
            {
                Description = "Also write quantiles, samples and counts under hub/, as a hubverse hub has them.",
            }
        );
        command.Add(
            new Option<bool>(Mosqlimate)
            {
                Description = "Also write mosqlimate.csv, with the median and intervals that Mosqlimate takes.",
            }
        );
    }

    public static Exports Read(ParseResult parsed) =>
        new(parsed.GetValue<bool>(Hubverse), parsed.GetValue<bool>(Mosqlimate));
}
