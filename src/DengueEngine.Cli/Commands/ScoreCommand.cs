using DengueEngine.Exchange;
using DengueEngine.Reports;
using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class ScoreCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly Argument<string[]> forecasts = new KindArgument<string[]>("FORECASTS", ValueKind.Path)
    {
        Description = "Files laid out as forecasts.csv or as a hubverse hub's, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> baseline;
    private readonly Option<string> target;

    public ScoreCommand()
        : base("score", "Score anyone's forecasts against the counts.")
    {
        data = TakeData();
        Add(forecasts);
        baseline = Take(CommonOptions.Baseline());
        target = Take(
            new Option<string>("--target")
            {
                Description = "The target to score, where hub files have several.",
                HelpName = "NAME",
            }
        );
        TakeOut();
    }

    protected override void Execute(ParsedJob job)
    {
        var narrowed = job.Parsed.GetValue<string>(CommonOptions.Locations) is not null;
        new ScoreWorkflow(job.Get(data), job.Get(forecasts), job.Get(baseline), job.Get(target), narrowed)
            .Run(job)
            .WriteText(job.Output);
    }
}
