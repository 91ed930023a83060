using DengueEngine.Workflows;

namespace DengueEngine.Cli;

/// <summary>The options that choose a regression's periods and lagged covariates.</summary>
internal sealed class DesignOptions
{
    private readonly Option<string> covariates = new("--covariates")
    {
        Description =
            "Covariates with their lags in periods, none, "
            + "or paper for those of the Central Region study that the data have.",
        HelpName = "NAME[:LAG],…",
        DefaultValueFactory = _ => TermModule.Paper,
    };

    private readonly Option<DateOnly?> from = CommonOptions.Date(
        "--from",
        "The first period. Lags reach back before it. [default: the first that they allow]"
    );
    private readonly Option<DateOnly?> to = CommonOptions.Date("--to", "The last period. [default: the data's last]");

    public DesignOptions(Command command)
    {
        command.Add(covariates);
        command.Add(from);
        command.Add(to);
    }

    public DesignChoice Read(ParsedJob job) => new(job.Get(covariates)!, job.Get(from), job.Get(to));
}
