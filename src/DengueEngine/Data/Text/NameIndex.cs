namespace DengueEngine.Data.Text;

/// <summary>
/// Finds a location by a name from another file: exactly, else without regard to case, spaces and accents.
/// </summary>
internal sealed class NameIndex
{
    private readonly Dictionary<string, int> exact = [];
    private readonly Dictionary<string, int> loose = [];

    /// <summary>An alias is a location's other name, such as the name beside its code.</summary>
    public NameIndex(IReadOnlyList<string> names, IEnumerable<(string Alias, string Name)>? aliases = null)
    {
        Names = names;
        for (var position = 0; position < names.Count; position++)
        {
            exact[names[position]] = position;
            AddLoosely(names[position], position);
        }

        foreach (var (alias, name) in aliases ?? [])
        {
            if (exact.TryGetValue(name, out var position))
            {
                AddLoosely(alias, position);
            }
        }
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>The location's position; -1 when the name fits none, or several.</summary>
    public int Find(string name) =>
        exact.TryGetValue(name, out var position) ? position : loose.GetValueOrDefault(Words.Key(name), -1);

    /// <summary>
    /// The location with the longest name that is some words of a file's name, such as Kandy in weather_kandy_2020; or
    /// -1.
    /// </summary>
    public int FindWithin(string fileName)
    {
        var words = Words.Split(fileName).Take(20).ToArray();
        var runs =
            from length in Enumerable.Range(1, words.Length).Reverse()
            from start in Enumerable.Range(0, words.Length - length + 1)
            let run = string.Concat(words[start..(start + length)])
            where run.Length >= 3
            select run;

        // A code of one or two characters could be any stray word, so it counts only as in rain_KL or KL_rain, letter
        // for letter.
        var codes = fileName.Split('_', '-', ' ') is { Length: 2 } halves ? halves.Where(exact.ContainsKey) : [];
        return runs.Prepend(fileName).Concat(codes).Select(Find).FirstOrDefault(position => position >= 0, -1);
    }

    private void AddLoosely(string name, int position)
    {
        var key = Words.Key(name);
        loose[key] = loose.GetValueOrDefault(key, position) == position ? position : -1;
    }
}
