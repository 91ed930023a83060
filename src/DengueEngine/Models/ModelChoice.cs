using System.Text.RegularExpressions;
using DengueEngine.Models.Outside;

namespace DengueEngine.Models;

/// <summary>One item of a list of models, NAME=MODEL+MODEL, of which only the first MODEL is needed.</summary>
/// <param name="Name">What the results call it, if not by its own name.</param>
/// <param name="Parts">One model, or the members of a stacked ensemble.</param>
internal sealed partial record ModelChoice(string? Name, IReadOnlyList<string> Parts)
{
    public static ModelChoice Parse(string text)
    {
        // A path that stands alone may hold any sign.
        if (text.StartsWith(MlProject.Prefix, StringComparison.Ordinal) || File.Exists(text))
        {
            return new(null, [text]);
        }

        var named = Named().Match(text);
        var parts = text[named.Length..].Split('+', StringSplitOptions.TrimEntries);
        Require.that(!parts.Contains(""), $"\"{text}\" lacks a model. Write MODEL, NAME=MODEL or NAME=MODEL+MODEL.");
        return new(named.Success ? named.Groups["name"].Value : null, parts);
    }

    /// <summary>The item's text, with each of its models changed.</summary>
    public string Map(Func<string, string> change) =>
        (Name is null ? "" : $"{Name}=") + string.Join('+', Parts.Select(change));

    [GeneratedRegex(@"^(?<name>\w[\w .-]*?) *=")]
    private static partial Regex Named();
}
