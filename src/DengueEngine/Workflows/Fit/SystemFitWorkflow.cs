using DengueEngine.Models;

namespace DengueEngine.Workflows;

/// <summary>A Bayesian fit of the system in a file to one series, with its report.</summary>
internal static class SystemFitWorkflow
{
    /// <summary>Gives the table of parameters.</summary>
    public static Table Run(FitRequest request, Job job)
    {
        Require.that(
            request.Design.Covariates == TermModule.Paper,
            "--covariates is not for a system, whose expressions name their own."
        );
        var written = SystemFile.Load(request.Model);
        var (system, options) = job.SettingsOf([written.Name], job.Run.Threads)[0]
            .Build(settings => (SystemModels.Configure(written, settings), Options(request, written, settings)));
        List<string> notes = [];
        var set = OneSeries.Of(job.Load(request.Data), notes);
        var selection = (request.Design with { Covariates = "none" }).Apply(job, set.Panel);
        var problem = SystemFitting.pose(system.Equations, selection.Panel, options);
        var (window, sampling) = (selection.Window, options.Sampling);
        notes.Add(
            $"The fit takes {Sample.present(window.Cases(0)).Length} counts from {window.Locations[0]}, "
                + $"{Dates.iso(window.Calendar.First)} (time 0) to {Dates.iso(window.Last)}."
        );
        job.Manifest.AddInput(request.Model);
        job.Manifest.Set("model", system.Name);
        job.Manifest.Set("chains", sampling.Chains);
        job.Manifest.Set("draws", sampling.Draws);
        var report = job.Open(set.Name, $"{system.Name} fitted to {set.Name}").About(set);
        SystemFit? fit = null;
        job.Run.Track($"Sampling {system.Name}", sampling.Chains * (sampling.Warmup + sampling.Draws), step =>
            fit = SystemFitting.run(problem, options, job.Run.Random($"fit {system.Name}"), step)
        );
        return new SystemFitReport(system, fit!, window, report).Write(notes, set.IsSimulated, job.Run);
    }

    private static SystemFitSettings Options(FitRequest request, CompartmentalSystem system, Settings settings)
    {
        var walks = system.Equations.Walking.Length > 0;
        var options = new SystemFitSettings { From = request.Design.From };
        options.Sampler = Enum.Parse<SystemSampler>(settings.Text("sampler", "nuts", "nuts", "dram"), ignoreCase: true);
        options.Tolerance = settings.Number("tolerance", options.Tolerance, 1e-12, 1e-2);
        var filtered = walks && options.Sampler == SystemSampler.Dram;
        if (filtered)
        {
            options.Particles = SystemModels.Particles(settings, options.Particles);
        }

        options.Sampling = Fitting.Sampler(
            settings,
            options.Sampling.TargetAcceptance,
            filtered ? 250 : Fitting.UsualDraws(latent: walks),
            request.Chains,
            request.Draws
        );
        return options;
    }
}
