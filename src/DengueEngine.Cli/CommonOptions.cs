namespace DengueEngine.Cli;

/// <summary>The options that every command takes, and makers of the kinds of option that several need.</summary>
internal static class CommonOptions
{
    public const string Seed = "--seed";
    public const string Threads = "--threads";
    public const string Locations = "--locations";

    public static void AddTo(Command root)
    {
        root.Add(
            new Option<long>(Seed)
            {
                Description = "The seed of every random stream.",
                HelpName = "N",
                DefaultValueFactory = _ => 1,
                Recursive = true,
            }
        );
        root.Add(
            new Option<int?>(Threads)
            {
                Description = "How many threads to use; results do not depend on it. [default: all processors]",
                HelpName = "N",
                Recursive = true,
            }
        );
        root.Add(
            new ListOption(Locations, ValueKind.Text) { Description = "Keep these locations alone.", Recursive = true }
        );
    }

    public static Option<DateOnly?> Date(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "DATE",
            CustomParser = given =>
            {
                if (Cell.Date(given.Tokens[0].Value) is { } date)
                {
                    return date;
                }

                given.AddError($"{name} takes a date as YYYY-MM-DD, not \"{given.Tokens[0].Value}\".");
                return null;
            },
        };

    public static Option<int?> Integer(string name, string description) =>
        new(name) { Description = description, HelpName = "N" };

    public static Option<string> Baseline() =>
        new("--baseline")
        {
            Description = "The model that skill is relative to. [default: flat, or else the first]",
            HelpName = "NAME",
        };

    public static string[] Split(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
}
