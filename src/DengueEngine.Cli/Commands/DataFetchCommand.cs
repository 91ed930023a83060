using DengueEngine.Data.Catalogue;

namespace DengueEngine.Cli.Commands;

internal sealed class DataFetchCommand : JobCommand
{
    private const string Everything = "public";
    private readonly Argument<string[]> names = new("NAME")
    {
        Description = $"Catalogue names, or {Everything} for all. [default: all]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public DataFetchCommand()
        : base("fetch", "Download public data, check them by hash and keep them for use offline.") => Add(names);

    protected override void Execute(ParsedJob job)
    {
        var (named, cache) = (job.Get(names), RawFiles.Default.Telling(job.Run.Say));
        var all = named is [] or [Everything];
        var entries = all
            ? PublicData.Entries
            :
            [
                .. named
                    .Distinct()
                    .Select(name =>
                        PublicData.Find(name)
                        ?? throw Spelling.Unknown(
                            "catalogue name",
                            name,
                            [.. PublicData.Entries.Select(entry => entry.Name)]
                        )
                    ),
            ];
        var files = (all ? RawFiles.All : entries.SelectMany(entry => entry.Files).Distinct()).ToList();
        files.ForEach(file => cache.Fetch(file));
        foreach (var entry in entries)
        {
            if (!entry.IsExtract)
            {
                PublicData.Load(entry, cache);
            }

            job.Output.WriteLine($"{entry.Name}: {entry.Extent}\n  {entry.Credit}");
        }

        job.Output.WriteLine($"They are kept in {cache.Home}.");
    }
}
