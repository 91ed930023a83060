using DengueEngine.Experiments;

namespace DengueEngine.Cli.Commands;

internal sealed class ModelsCommand : JobCommand
{
    public ModelsCommand()
        : base("models", "List the forecasting models, with their settings and defaults.") => TakeOutsideModels();

    protected override void Execute(ParsedJob job)
    {
        var width = job.Chooser.Entries.Max(entry => entry.Name.Length) + 2;
        foreach (var entry in job.Chooser.Entries)
        {
            var settings = Settings.Defaults(entry.Name);
            entry.Create(settings);
            job.Output.WriteLine(entry.Name.PadRight(width) + entry.Description);
            if (settings.Used.Count > 0)
            {
                job.Output.WriteLine(
                    "".PadRight(width)
                        + string.Join(' ', settings.Used.Select(setting => $"{setting.Key}={setting.Value}"))
                );
            }
        }
    }
}
