using DengueEngine.Cli.Commands;

namespace DengueEngine.Cli;

internal static partial class CommandLine
{
    static partial void AddCentralRegion(RootCommand root)
    {
        root.Add(new FitCommand());
        root.Add(new ExploreCommand());
    }
}
