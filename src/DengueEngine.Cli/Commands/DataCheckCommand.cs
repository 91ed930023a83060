using DengueEngine.Data;
using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class DataCheckCommand : JobCommand
{
    public DataCheckCommand()
        : base("check", "Say how the data were understood, what looks wrong, and which models they can support.") =>
        TakeData();

    // The reader's warnings are part of the result here, so they go to standard output with the rest.
    protected override void Execute(ParsedJob job) =>
        DataCheck.Write(DataSets.LoadAll(DataOptions.Paths(job.Parsed), DataOptions.Read(job.Parsed)), job.Output);
}
