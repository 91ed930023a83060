using DengueEngine.Cli.Commands;

namespace DengueEngine.Cli;

internal static partial class CommandLine
{
    static partial void AddForecast(RootCommand root)
    {
        root.Add(new ForecastCommand());
        root.Add(new ChallengeCommand());
    }
}
