using System.CommandLine.Parsing;
using DengueEngine.Cli.Commands;
using DengueEngine.Cli.ExperimentFiles;

namespace DengueEngine.Cli;

/// <summary>The dengue command. Exit 0 is success, 2 is bad input or usage, and 1 is anything else.</summary>
internal static class CommandLine
{
    public static Command Root()
    {
        var root = new RootCommand(
            "Reproduce published dengue studies, compare models honestly, and forecast outbreaks."
        )
        {
            new ReproduceCommand(),
            new BacktestCommand(),
            new CompareCommand(),
            new ForecastCommand(),
            new NowcastCommand(),
            new FitCommand(),
            new ExploreCommand(),
            new ScoreCommand(),
            new RunCommand(),
            new SimulateCommand(),
            new SystemCommand(),
            new Command("data", "List, fetch, check and convert data.")
            {
                new DataListCommand(),
                new DataFetchCommand(),
                new DataCheckCommand(),
                new DataConvertCommand(),
            },
            new ModelsCommand(),
            new ChallengeCommand(),
            new LearnCommand(),
            new Command("chap", "Serve as a model in DHIS2 CHAP.") { new ChapTrainCommand(), new ChapPredictCommand() },
        };
        CommonOptions.AddTo(root);
        return root;
    }

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        try
        {
            return Invoke(
                new Experiment(args.Length == 0 ? ["--help"] : args, [], new Dictionary<string, string>()),
                output,
                error
            );
        }
        catch (InputException problem)
        {
            error.WriteLine($"dengue: {problem.Message}");
            return 2;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            error.WriteLine($"dengue: {problem.Message}");
            return 1;
        }
        catch (Exception problem)
        {
            error.WriteLine($"dengue: a fault in the program; please report it.\n{problem}");
            return 1;
        }
    }

    /// <summary>Parses and runs a command line, typed or read from an experiment file.</summary>
    public static int Invoke(Experiment experiment, TextWriter output, TextWriter error)
    {
        var parsed = Root().Parse(experiment.Arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            string Place(SymbolResult? result) =>
                result is ArgumentResult { Parent: OptionResult parent } ? Place(parent)
                : result is OptionResult given && experiment.Places.TryGetValue(given.Option.Name, out var place)
                    ? $"{place}: "
                : "";
            var problems = parsed.Errors.Select(problem => Place(problem.SymbolResult) + problem.Message);
            throw new InputException($"{string.Join(' ', problems)} See --help.");
        }

        return parsed.Invoke(
            new JobConfiguration(experiment.Settings)
            {
                Output = output,
                Error = error,
                EnableDefaultExceptionHandler = false,
            }
        );
    }
}
