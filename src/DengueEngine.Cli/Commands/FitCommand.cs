using DengueEngine.Analysis;
using DengueEngine.Models;

namespace DengueEngine.Cli.Commands;

internal sealed class FitCommand : JobCommand
{
    private readonly Argument<string> data;
    private readonly Option<string> model;
    private readonly DesignOptions design;
    private readonly Option<int?> chains;
    private readonly Option<int?> draws;

    public FitCommand()
        : base("fit", "Fit a Bayesian spatio-temporal model, with relative risks, diagnostics and leave-one-out scores.")
    {
        data = TakeData();
        model = Take(new Option<string>("--model")
        {
            Description = $"One of {string.Join(", ", ArealModels.Names)}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "nb",
        });
        design = new DesignOptions(this);
        chains = Take(CommonOptions.Integer("--chains", "The number of chains. [default: 4]"));
        draws = Take(CommonOptions.Integer("--draws", "The draws that each chain keeps. [default: 2500, or 1000 for a dynamic model]"));
        TakeSettings("A setting of the sampler: warmup, target_acceptance or max_depth.");
        TakeQuick();
        TakeOut();
    }

    protected override void Execute(Job job)
    {
        var chosen = ArealModels.Find(job.Get(model)!);
        var sampler = job.SettingsOf([chosen.Name], job.Run.Threads)[0]
            .Build(settings => Fitting.Sampler(chosen, settings, job.Get(chains), job.Get(draws)));
        var set = job.Load(job.Get(data));
        var selection = design.Read(job, set.Panel);
        ArealFitting.check(chosen, set.Panel);
        var rows = selection.Design();
        job.Manifest.Set("model", chosen.Name);
        job.Manifest.Set("chains", sampler.Chains);
        job.Manifest.Set("draws", sampler.Draws);
        var report = job.Open(set.Name, $"{chosen.Name} fitted to {set.Name}").About(set);
        var fit = Fitting.Run(chosen, rows, sampler, job.Run);
        FitReport.Write(fit, selection, set.IsSimulated, job.Run, report).WriteText(job.Output);
    }
}
