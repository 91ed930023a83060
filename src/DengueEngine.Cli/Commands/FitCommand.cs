using DengueEngine.Models;
using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class FitCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly Option<string> model;
    private readonly DesignOptions design;
    private readonly Option<int?> chains;
    private readonly Option<int?> draws;

    public FitCommand()
        : base(
            "fit",
            "Fit a Bayesian spatio-temporal model, with relative risks, diagnostics and leave-one-out scores."
        )
    {
        data = TakeData();
        model = Take(
            new KindOption<string>("--model", ValueKind.Model)
            {
                Description = $"One of {string.Join(", ", ArealModels.Names)}.",
                HelpName = "NAME",
                DefaultValueFactory = _ => "nb",
            }
        );
        design = new DesignOptions(this);
        chains = Take(CommonOptions.Integer("--chains", "The number of chains. [default: 4]"));
        draws = Take(
            CommonOptions.Integer(
                "--draws",
                "The draws that each chain keeps. [default: 2500, or 1000 for a dynamic model]"
            )
        );
        TakeSettings("A setting of the sampler: warmup, target_acceptance or max_depth.");
        TakeQuick();
        TakeOut();
    }

    protected override void Execute(ParsedJob job)
    {
        new FitWorkflow(job.Get(data), job.Get(model)!, design.Read(job), job.Get(chains), job.Get(draws))
            .Run(job)
            .WriteText(job.Output);
    }
}
