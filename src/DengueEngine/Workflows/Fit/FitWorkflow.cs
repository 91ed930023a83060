using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>A Bayesian fit of one model, with its report.</summary>
internal static class FitWorkflow
{
    /// <summary>Gives the table of parameters.</summary>
    public static Table Run(FitRequest request, Job job)
    {
        var named = ArealModels.Find(request.Model);
        var (chosen, sampler) = job.SettingsOf([named.Name], job.Run.Threads)[0]
            .Build(settings =>
                (
                    ArealModels.WithPriors(named, settings),
                    Fitting.Sampler(named, settings, request.Chains, request.Draws)
                )
            );
        var set = job.Load(request.Data);
        var selection = request.Design.Apply(job, set.Panel);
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
