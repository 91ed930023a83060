using DengueEngine.Workflows;

namespace DengueEngine.Cli.Commands;

internal sealed class ChallengeCommand : JobCommand
{
    private const string Sprint = "sprint";

    private readonly Argument<string> challenge = new Argument<string>("CHALLENGE")
    {
        Description = "The forecasting project of 2015, or Brazil's Infodengue-Mosqlimate sprint of 2025.",
        DefaultValueFactory = _ => "2015",
    }.AcceptOnlyFromAmong("2015", Sprint);
    private readonly Option<string> models;
    private readonly Option<string> seasons;

    public ChallengeCommand()
        : base("challenge", "Enter models in a past forecasting challenge, and score them beside its teams.")
    {
        Add(challenge);
        models = Take(
            new ListOption("--models", ValueKind.Model)
            {
                Description = "The models to enter. For 2015 they must give sample paths.",
                DefaultValueFactory = _ => "ensemble",
            }
        );
        seasons = Take(
            new Option<string>("--seasons")
            {
                Description = "For 2015: the test seasons, 2009/10 to 2012/13, or the four training seasons before.",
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
            $"The challenge has its own locations: leave out {CommonOptions.Locations}."
        );
        var (entrants, sprint) = (CommonOptions.Split(job.Get(models)), job.Get(challenge) == Sprint);
        Require.that(!sprint || job.Get(seasons) == "test", "The sprint has no training seasons: leave out --seasons.");
        var leaderboard = sprint
            ? new SprintWorkflow(entrants).Run(job)
            : new ChallengeWorkflow(entrants, job.Get(seasons)!).Run(job);
        leaderboard.WriteText(job.Output);
    }
}
