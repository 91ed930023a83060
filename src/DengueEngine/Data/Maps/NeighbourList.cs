using DengueEngine.Data.Files;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Maps;

/// <summary>Borders from a table with two locations in each row, with or without a header.</summary>
internal static class NeighbourList
{
    public static int[][] Read(string path, NameIndex locations, ReadContext context)
    {
        using var file = DelimitedFile.Open(path, context);
        Require.that(file.Header.Count >= 2, $"{file.Name} needs two columns: a location and its neighbour.");
        List<string[]> pairs =
        [
            [file.Header[0], file.Header[1]],
        ];
        while (file.Read())
        {
            pairs.Add([file[0], file[1]]);
        }

        int Find(string name) => locations.Find(context.Renamed(name));
        pairs = pairs[(pairs[0].Any(name => Find(name) >= 0) && !pairs[0].Contains("") ? 0 : 1)..];
        var borders = pairs
            .Select(pair => (Here: Find(pair[0]), There: Find(pair[1])))
            .Where(pair => pair is (>= 0, >= 0) && pair.Here != pair.There)
            .ToLookup(pair => pair.Here, pair => pair.There);
        var unknown = pairs
            .SelectMany(pair => pair)
            .Where(name => name.Length > 0 && Find(name) < 0)
            .Distinct()
            .ToList();
        var unmatched =
            unknown.Count > 0 ? $"no location of the cases matches {Phrase.Unmatched(unknown, locations.Names)}." : "";
        Require.that(
            borders.Count > 0,
            $"{file.Name} has no row with two of the data's locations{(unknown.Count > 0 ? $": {unmatched}" : ".")}"
        );
        if (unknown.Count > 0)
        {
            context.Warn(file.Name, $"{unmatched} Their borders were left out.");
        }

        context.Note(file.Name, "each row gives a border.");
        return [.. locations.Names.Select((_, here) => borders[here].ToArray())];
    }
}
