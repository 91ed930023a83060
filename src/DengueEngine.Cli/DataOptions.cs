using DengueEngine.Data;

namespace DengueEngine.Cli;

/// <summary>The options that say how to read data, the same in every command that takes some.</summary>
internal static class DataOptions
{
    /// <summary>The DATA argument.</summary>
    public static Argument<string> Argument() => new("DATA") { Description = "A file, a catalogue name such as sri-lanka, or simulated." };

    public static void AddTo(Command command) => _ = command;

    public static ReadOptions Read(ParseResult parsed) => new() { Locations = CommonOptions.Split(parsed.GetValue<string>(CommonOptions.Locations)) };
}
