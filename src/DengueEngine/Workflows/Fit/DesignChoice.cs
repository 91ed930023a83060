namespace DengueEngine.Workflows;

/// <summary>A regression's lagged covariates and periods, as the user asked for them.</summary>
internal sealed record DesignChoice(string Covariates, DateOnly? From, DateOnly? To)
{
    /// <summary>Checks the choice against the data, and records it in the manifest.</summary>
    public Selection Apply(Job job, Panel panel)
    {
        var selection = Selection.Of(panel, Covariates, From, To);
        job.Manifest.Set("covariates", TermModule.format(selection.Terms));
        job.Manifest.Set("from", selection.Window.Calendar.First);
        job.Manifest.Set("to", selection.Window.Last);
        return selection;
    }
}
