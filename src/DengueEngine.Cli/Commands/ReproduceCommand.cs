using DengueEngine.Studies;

namespace DengueEngine.Cli.Commands;

internal sealed class ReproduceCommand : JobCommand
{
    private readonly Argument<string[]> studies = new("STUDY")
    {
        Description = $"Any of {string.Join(", ", StudyRegistry.Names)}, or a plug-in's. [default: all]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> data;
    private readonly Option<DateOnly?> from;
    private readonly Option<DateOnly?> to;

    public ReproduceCommand()
        : base("reproduce", "Make the tables and figures of the published studies.")
    {
        Add(studies);
        data = Take(
            new KindOption<string>("--data", ValueKind.Data)
            {
                Description = "simulated, public (each study's data from the catalogue), or a file.",
                HelpName = "DATA",
                DefaultValueFactory = _ => "simulated",
            }
        );
        from = Take(CommonOptions.Date("--from", "A day of the first period to use. [default: each paper's own]"));
        to = Take(CommonOptions.Date("--to", "A day of the last period to use. [default: each paper's own]"));
        TakeQuick();
        TakeOut();
        TakeSettings("A study's setting, such as penang.horizon=6.");
        TakePlugins("studies");
        DataOptions.AddTo(this);
    }

    protected override void Execute(ParsedJob job) =>
        new ReproduceWorkflow(job.Get(studies), job.Get(data)!, job.Get(from), job.Get(to)).Run(job);
}
