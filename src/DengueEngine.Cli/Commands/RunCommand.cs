using DengueEngine.Cli.ExperimentFiles;

namespace DengueEngine.Cli.Commands;

internal sealed class RunCommand : Command
{
    public RunCommand()
        : base(
            "run",
            "Run an experiment kept in a TOML file. Options after the file, such as --out, take the place of its own."
        )
    {
        var file = new Argument<string>("FILE") { Description = "The experiment file. Every result folder holds one." };
        Add(file);
        TreatUnmatchedTokensAsErrors = false;
        SetAction(parsed =>
        {
            var own = parsed.GetResult(file)!.Tokens.Append(parsed.CommandResult.IdentifierToken).ToList();
            var overrides = parsed
                .Tokens.Where(token => !own.Exists(mine => ReferenceEquals(mine, token)))
                .Select(token => token.Value);
            var experiment = new ExperimentReader(parsed.GetValue(file)!).Read(
                parsed.RootCommandResult.Command,
                [.. overrides]
            );
            return CommandLine.Invoke(
                experiment,
                parsed.InvocationConfiguration.Output,
                parsed.InvocationConfiguration.Error
            );
        });
    }
}
