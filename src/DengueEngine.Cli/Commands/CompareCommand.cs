using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class CompareCommand : TrialCommand
{
    private readonly KindArgument<string[]> data = new("DATA", ValueKind.Data)
    {
        Description = "The data sets, each a file, a folder, a pattern or a name from the catalogue.",
        Arity = ArgumentArity.OneOrMore,
    };

    public CompareCommand()
        : base("compare", "Run one backtest on each of several data sets, and rank the models across them.")
    {
        Add(data);
        DataOptions.AddTo(this);
    }

    protected override void Execute(ParsedJob job) =>
        new CompareWorkflow(job.Get(data), Workflow(job)).Run(job)?.WriteText(job.Output);
}
