using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>A Bayesian fit of one model, with its report.</summary>
internal sealed record FitWorkflow(string Data, string Model, DesignChoice Design, int? Chains, int? Draws)
{
    /// <summary>Gives the table of parameters.</summary>
    public Table Run(Job job)
    {
        var chosen = ArealModels.Find(Model);
        var sampler = job.SettingsOf([chosen.Name], job.Run.Threads)[0]
            .Build(settings => Fitting.Sampler(chosen, settings, Chains, Draws));
        var set = job.Load(Data);
        var selection = Design.Apply(job, set.Panel);
        ArealFitting.check(chosen, set.Panel);
        var rows = selection.Design();
        job.Manifest.Set("model", chosen.Name);
        job.Manifest.Set("chains", sampler.Chains);
        job.Manifest.Set("draws", sampler.Draws);
        var report = job.Open(set.Name, $"{chosen.Name} fitted to {set.Name}").About(set);
        var fit = Fitting.Run(chosen, rows, sampler, job.Run);
        return FitReport.Write(fit, selection, set.IsSimulated, job.Run, report);
    }
}
