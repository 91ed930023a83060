namespace DengueEngine.Support;

/// <summary>Helps a user who mistyped a name.</summary>
internal static class Spelling
{
    /// <summary>The known name that takes the fewest edits to reach, ignoring case; null when there is none.</summary>
    public static string? Nearest(string name, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(name.ToUpperInvariant(), candidate.ToUpperInvariant()));

    /// <summary>A sentence that offers the nearest name, with a space before it; empty when no name is known.</summary>
    public static string Suggest(string name, IEnumerable<string> known) =>
        Nearest(name, known) is { } nearest ? $" Did you mean \"{nearest}\"?" : "";

    /// <summary>The error for a name that is not among a few known ones, such as a model's.</summary>
    public static InputException Unknown(string what, string name, IReadOnlyCollection<string> known) =>
        new(
            $"Unknown {what} \"{name}\".{Suggest(name, known)}"
                + (known.Count is > 1 and <= 30 ? $" The choices are: {string.Join(", ", known)}." : "")
        );

    /// <summary>Levenshtein's distance, on at most the first 100 characters.</summary>
    private static int Distance(string from, string to)
    {
        var row = Enumerable.Range(0, Math.Min(to.Length, 100) + 1).ToArray();
        foreach (var letter in from.Take(100))
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
            {
                var replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
