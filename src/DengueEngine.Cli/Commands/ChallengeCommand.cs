using DengueEngine.Data;
using DengueEngine.Data.Catalogue;
using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class ChallengeCommand : JobCommand
{
    private readonly Option<string> models;
    private readonly Option<string> seasons;

    public ChallengeCommand()
        : base(
            "challenge",
            "Enter models in the 2015 dengue forecasting challenge, and score them beside its 16 teams."
        )
    {
        models = Take(
            new ListOption("--models", ValueKind.Model)
            {
                Description = "Models that give sample paths.",
                DefaultValueFactory = _ => "ensemble",
            }
        );
        seasons = Take(
            new Option<string>("--seasons")
            {
                Description = "The test seasons, 2009/10 to 2012/13, or the four training seasons before them.",
                DefaultValueFactory = _ => "test",
            }.AcceptOnlyFromAmong("test", "training")
        );
        TakeSettings("A model's setting, such as ensemble.paths=10000.");
        TakeQuick();
        TakeOut();
        TakeOutsideModels();
    }

    protected override void Execute(ParsedJob job)
    {
        Require.that(
            job.Parsed.GetValue<string>(CommonOptions.Locations) is null,
            $"The challenge has its own two cities: leave out {CommonOptions.Locations}."
        );
        new ChallengeWorkflow(CommonOptions.Split(job.Get(models)), job.Get(seasons)!).Run(job).WriteText(job.Output);
    }
}
