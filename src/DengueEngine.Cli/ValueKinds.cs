namespace DengueEngine.Cli;

/// <summary>
/// What an argument's or option's value stands for, which tells an experiment file where its paths are.
/// </summary>
internal enum ValueKind
{
    Text,
    Path,

    /// <summary>A path, unless it names one of the engine's data sets.</summary>
    Data,

    /// <summary>A model's name, which may hold a path.</summary>
    Model,

    /// <summary>A setting's name and several values, which are paths if it names a file.</summary>
    Grid,
}

/// <summary>An argument or option that knows its kind of value. Any other holds plain text.</summary>
internal interface IHasKind
{
    ValueKind Kind { get; }
}

internal sealed class KindArgument<T>(string name, ValueKind kind) : Argument<T>(name), IHasKind
{
    public ValueKind Kind => kind;
}

internal class KindOption<T>(string name, ValueKind kind) : Option<T>(name), IHasKind
{
    public ValueKind Kind => kind;
}

/// <summary>An option whose value is one text of items separated by commas.</summary>
internal sealed class ListOption : KindOption<string>
{
    public ListOption(string name, ValueKind kind)
        : base(name, kind) => HelpName = "a,b";
}
