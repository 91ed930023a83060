using DengueEngine.Studies;

namespace DengueEngine.Cli.Commands;

internal sealed class ReproduceCommand : JobCommand
{
    private readonly Argument<string[]> studies = new("STUDY")
    {
        Description = $"Any of {string.Join(", ", StudyRegistry.Names)}. [default: all]",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> data;

    public ReproduceCommand()
        : base("reproduce", "Make the tables and figures of the published studies.")
    {
        Add(studies);
        data = Take(
            new KindOption<string>("--data", ValueKind.Data)
            {
                Description = "simulated, public (each study's data from the catalogue), or a file.",
                HelpName = "DATA",
                DefaultValueFactory = _ => "simulated",
            }
        );
        TakeQuick();
        TakeOut();
        TakeSettings("A study's setting, such as penang.horizon=6.");
        DataOptions.AddTo(this);
    }

    protected override void Execute(ParsedJob job)
    {
        var (named, source) = (job.Get(studies), job.Get(data)!);
        job.Run.Say($"Preparing the data: {source}");
        var plans = job.SettingsOf(named.Length > 0 ? [.. named.Distinct()] : StudyRegistry.Names)
            .Select(settings => Reproduction.Prepare(settings, source, job.Load, optional: named.Length == 0))
            .ToList();
        var report = job.Open(
            string.Join('-', [Path.GetFileNameWithoutExtension(source), .. named]),
            "Published dengue studies, reproduced"
        );
        job.Manifest.Set("studies", string.Join(',', plans.Select(plan => plan.Name)));
        plans.ForEach(plan => plan.Run(job.Run, report));
    }
}
