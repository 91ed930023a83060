using DengueEngine.Models;

namespace DengueEngine.Cli.Commands;

internal sealed class SystemCommand : JobCommand
{
    private readonly Argument<string> system = new("SYSTEM")
    {
        Description = "A system's .toml file, or one of the papers': seir, si-sir, rainfall-sir.",
    };

    public SystemCommand()
        : base("system", "Check a compartmental system and print it as a file, to copy and change.")
    {
        Add(system);
        TakeSettings("A parameter's value or prior.");
    }

    protected override void Execute(ParsedJob job)
    {
        var found = SystemModels.Find(job.Get(system));
        var changed = job.SettingsOf([found.Name])[0].Build(settings => SystemModels.Configure(found, settings));
        job.Output.Write(changed);
        if (changed.Covariates.Count > 0)
        {
            job.Run.Say($"The data must supply: {string.Join(", ", changed.Covariates)}.");
        }
    }
}
