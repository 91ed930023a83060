using DengueEngine.Cli.Commands;

namespace DengueEngine.Cli;

internal static partial class CommandLine
{
    static partial void AddData(RootCommand root) => root.Add(new Command("data", "List, fetch, check and convert data.")
    {
        new DataListCommand(),
        new DataFetchCommand(),
        new DataCheckCommand(),
        new DataConvertCommand(),
    });
}
