using DengueEngine.Cli.Commands;

namespace DengueEngine.Cli;

/// <summary>The dengue command. Exit 0 is success, 2 is bad input or usage, and 1 is anything else.</summary>
internal static partial class CommandLine
{
    public static Command Root()
    {
        var root = new RootCommand("Reproduce published dengue studies, compare models honestly, and forecast outbreaks.")
        {
            new ReproduceCommand(),
            new BacktestCommand(),
            new SimulateCommand(),
            new ModelsCommand(),
        };
        AddData(root);
        AddCentralRegion(root);
        AddForecast(root);
        CommonOptions.AddTo(root);
        return root;
    }

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        try
        {
            var parsed = Root().Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
            {
                throw new InputException($"{string.Join(' ', parsed.Errors.Select(problem => problem.Message))} See --help.");
            }

            return parsed.Invoke(new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false });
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

    static partial void AddData(RootCommand root);

    static partial void AddCentralRegion(RootCommand root);

    static partial void AddForecast(RootCommand root);
}
