using DengueEngine.Experiments;
using DengueEngine.Models;

namespace DengueEngine.Cli.Commands;

internal sealed class ModelsCommand() : JobCommand("models", "List the forecasting models, with their settings and defaults.")
{
    protected override void Execute(Job job)
    {
        var width = ModelRegistry.Names.Max(name => name.Length) + 2;
        foreach (var entry in ModelRegistry.Entries)
        {
            var settings = Settings.Defaults(entry.Name);
            entry.Create(settings);
            job.Output.WriteLine(entry.Name.PadRight(width) + entry.Description);
            if (settings.Used.Count > 0)
            {
                job.Output.WriteLine("".PadRight(width) + string.Join(' ', settings.Used.Select(setting => $"{setting.Key}={setting.Value}")));
            }
        }
    }
}
