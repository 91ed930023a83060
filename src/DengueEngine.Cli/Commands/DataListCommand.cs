using DengueEngine.Data;
using DengueEngine.Data.Catalogue;

namespace DengueEngine.Cli.Commands;

internal sealed class DataListCommand()
    : JobCommand("list", "List the data sets that go by a name, with their credit and terms.")
{
    protected override void Execute(ParsedJob job)
    {
        var files = RawFiles.Default;
        foreach (var (name, extent) in SimulatedData.Extents)
        {
            job.Output.WriteLine(
                $"{name}\n  {extent}\n  Made by the engine, offline. "
                    + $"Every result from it says \"{SimulatedData.Source}\".\n"
            );
        }

        foreach (var entry in PublicData.Entries)
        {
            var state = File.Exists(
                entry.IsExtract ? files.PathOf(entry.Files.Single()) : PanelCache.PathOf(entry, files)
            )
                ? "fetched"
                : $"{Cell.Text(Math.Round(entry.Files.Sum(file => file.Bytes) / 1e6, 1))} MB to fetch";
            job.Output.WriteLine(
                $"{entry.Name} ({state})\n  {entry.Extent}\n  Credit and terms: {entry.Credit}\n  Known faults: "
                    + $"{entry.Faults}\n"
            );
        }

        job.Output.WriteLine($"Fetched files are kept in {files.Home}. DENGUE_DATA_HOME names another folder.");
    }
}
