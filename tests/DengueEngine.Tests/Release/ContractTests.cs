using System.CommandLine;
using DengueEngine.Cli;
using DengueEngine.Experiments;
using DengueEngine.Models;
using DengueEngine.Studies;
using DengueEngine.Workflows;
using PublicApiGenerator;

namespace DengueEngine.Tests;

/// <summary>
/// Records what users build on. A line that goes or changes is a break; after an addition, run the tests
/// with DENGUE_RECORD=1 and commit the new record.
/// </summary>
public class ContractTests
{
    [Theory]
    [InlineData(typeof(Panel))]
    [InlineData(typeof(Backtest))]
    public void The_public_API_is_as_recorded(Type member) =>
        AssertRecorded(
            $"tests/DengueEngine.Tests/Release/{member.Assembly.GetName().Name}.api.txt",
            member.Assembly.GeneratePublicApi(
                new ApiGeneratorOptions
                {
                    IncludeAssemblyAttributes = false,
                    ExcludeAttributes = ["Microsoft.FSharp.Core.CompilationMappingAttribute"],
                }
            )
        );

    [Fact]
    public void The_command_line_and_its_settings_are_as_the_reference_records_them()
    {
        var root = CommandLine.Root();
        string[] lines =
        [
            "# Command reference",
            "",
            "Results go to standard output and the result folder; progress and warnings go to standard error. "
                + "The exit code is 0 for",
            "success, 2 for bad input or usage, and 1 for anything else, failed tasks included. "
                + "A test writes this page from the program.",
            .. Section("Every command", "", root.Options.Where(option => option.Recursive)),
            .. Section(
                "Reading data",
                "Every command that takes data has these; see [Your data](your-data.md).",
                DataOptionsOf()
            ),
            .. root.Subcommands.SelectMany(command => Describe(command, "dengue")),
            "",
            "## Settings",
            "",
            "Give one as `--set OWNER.NAME=VALUE`, or as `--set NAME=VALUE` when the command has one owner. "
                + "These are the defaults.",
            .. SettingsOf("Model", ModelRegistry.Names, ModelRegistry.Create),
            .. SettingsOf("Study", StudyRegistry.Names, StudyRegistry.Create),
            .. SettingsOf("System", SimulationRegistry.Names, SimulationRegistry.Create),
        ];
        AssertRecorded("docs/commands.md", string.Join('\n', lines));
    }

    private static IList<Option> DataOptionsOf()
    {
        var holder = new Command("holder");
        DataOptions.AddTo(holder);
        return holder.Options;
    }

    private static IEnumerable<string> Describe(Command command, string parent)
    {
        var shared = DataOptionsOf().Select(option => option.Name).ToList();
        var usage = string.Concat(
            command.Arguments.Select(argument =>
                (argument.Arity.MinimumNumberOfValues, argument.Arity.MaximumNumberOfValues > 1) switch
                {
                    (0, true) => $" [{argument.Name}…]",
                    (_, true) => $" {argument.Name}…",
                    _ => $" {argument.Name}",
                }
            )
        );
        return command.Subcommands.Count > 0
            ? command.Subcommands.SelectMany(inner => Describe(inner, $"{parent} {command.Name}"))
            : Section(
                $"{parent} {command.Name}{usage}",
                command.Description
                    + (
                        command.Options.Any(option => shared.Contains(option.Name))
                            ? " Takes the options for reading data."
                            : ""
                    ),
                [.. command.Arguments, .. command.Options.Where(option => !shared.Contains(option.Name))]
            );
    }

    private static IEnumerable<string> Section(string title, string text, IEnumerable<Symbol> symbols)
    {
        static string Row(Symbol symbol)
        {
            var option = symbol as Option;
            var choices = option
                ?.GetCompletions(System.CommandLine.Completions.CompletionContext.Empty)
                .Select(choice => choice.Label)
                ?? [];
            var value =
                option is null || option.ValueType == typeof(bool) || option.Action is not null
                    ? ""
                    : $" {option.HelpName ?? string.Join('|', choices)}";
            var fallback =
                option is { HasDefaultValue: true } && option.GetDefaultValue() is not (null or false) and var given
                    ? $" [default: {Cell.Text(given)}]"
                    : "";
            return $"| {$"`{symbol.Name}{value}`".Replace("|", "\\|", StringComparison.Ordinal)} | {symbol.Description?.Replace("|", "\\|", StringComparison.Ordinal)}{fallback} |";
        }

        List<string> rows = [.. symbols.Select(Row)];
        return
        [
            "",
            $"## {title}",
            .. text.Length > 0 ? ["", text] : Array.Empty<string>(),
            .. rows.Count > 0 ? ["", "| Argument | Meaning |", "| --- | --- |", .. rows] : Array.Empty<string>(),
        ];
    }

    private static IEnumerable<string> SettingsOf(
        string kind,
        IEnumerable<string> names,
        Func<Settings, object> create
    ) =>
        [
            "",
            $"| {kind} | Settings |",
            "| --- | --- |",
            .. names.Select(name =>
            {
                var settings = Settings.Defaults(name);
                create(settings);
                return $"| `{name}` | {string.Join(' ', settings.Used.Select(setting => $"`{setting.Key}={setting.Value}`"))} |";
            }),
        ];

    private static void AssertRecorded(string file, string now)
    {
        var (path, text) = (Path.Combine(Sandbox.Repository, file), now.ReplaceLineEndings("\n").TrimEnd() + "\n");
        if (Environment.GetEnvironmentVariable("DENGUE_RECORD") == "1")
        {
            File.WriteAllText(path, text);
        }

        Assert.Equal(File.ReadAllText(path), text);
    }
}
