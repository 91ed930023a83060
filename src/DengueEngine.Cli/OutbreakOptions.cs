using DengueEngine.Workflows;

namespace DengueEngine.Cli;

/// <summary>The options that say what an outbreak is, for a bulletin and for the scores of alerts alike.</summary>
internal static class OutbreakOptions
{
    public const string Rule = "--outbreak-rule";
    public const string Cases = "--outbreak-cases";
    public const string Incidence = "--outbreak-incidence";

    public static void AddTo(Command command)
    {
        command.Add(
            new Option<string>(Rule)
            {
                Description =
                    "An outbreak's threshold: twice the smooth seasonal median plus --outbreak-cases, the mean + 2 SD "
                    + "of Yip et al., the upper quartile, or a fixed incidence. [default: seasonal]",
            }.AcceptOnlyFromAmong([.. OutbreakRules.Names])
        );
        command.Add(
            CommonOptions.Integer(Cases, "An outbreak has more cases than this in 4 weeks or a month. [default: 20]")
        );
        command.Add(
            new Option<double?>(Incidence)
            {
                Description = "The fixed incidence: cases per 100,000 people in 4 weeks or a month. [default: 100]",
                HelpName = "RATE",
            }
        );
    }
}
