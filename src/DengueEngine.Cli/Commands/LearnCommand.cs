using DengueEngine.Models;
using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class LearnCommand : JobCommand
{
    private readonly Option<string> file;
    private readonly Option<string> without;

    public LearnCommand()
        : base("learn", "Learn the ensemble's network again from the catalogue, for the setting network_file.")
    {
        file = Take(
            new KindOption<string>("--to", ValueKind.Path)
            {
                Description = "The file to write.",
                HelpName = "FILE",
                DefaultValueFactory = _ => PooledModels.NetworkFile,
            }
        );
        without = Take(
            new Option<string>("--without")
            {
                Description = "Countries to leave out, such as brazil,sri-lanka.",
                HelpName = "LIST",
            }
        );
        TakeQuick();
    }

    protected override void Execute(ParsedJob job) =>
        LearnWorkflow.Run(job.Run, job.Get(file)!, CommonOptions.Split(job.Get(without))).WriteText(job.Output);
}
