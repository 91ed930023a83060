using DengueEngine.Data.Tables;
using DengueEngine.Data.Text;

namespace DengueEngine.Data.Reading;

/// <summary>Warns of locations that may be one place spelt in two ways.</summary>
internal static class NearNames
{
    /// <summary>Shorter names often differ by one letter and are still two places.</summary>
    private const int Shortest = 6;
    private const int Longest = 40;

    /// <summary>In a line list, a misspelling has at most this share of the rows of the right name.</summary>
    private const double Rare = 0.05;

    /// <summary>
    /// Names that are a letter apart, within one parent, and never share a time or are far rarer than the other.
    /// </summary>
    public static void Warn(
        RawTable table,
        Places places,
        IReadOnlyDictionary<string, string> parents,
        int[] times,
        bool isList,
        ReadContext context
    )
    {
        bool MayBeOne(int[] rare, int[] common) =>
            isList
                ? rare.Length <= Rare * common.Length
                : !rare.Select(row => times[row]).Intersect(common.Select(row => times[row])).Any();

        // Two names are a letter apart if they become the same when each loses at most one.
        var pairs = places
            .Names.Select(
                (name, place) => (Place: place, Key: Words.Key(name), Parent: parents.GetValueOrDefault(name))
            )
            .Where(name => name.Key.Length is >= Shortest and <= Longest && !name.Key.Any(char.IsDigit))
            .Where(name => !Vocabulary.IsUnknown(places.Names[name.Place]))
            .SelectMany(name =>
                name.Key.Select((_, at) => name.Key.Remove(at, 1))
                    .Append(name.Key)
                    .Distinct()
                    .Select(form => (Form: (form, name.Parent), name.Place))
            )
            .GroupBy(name => name.Form, name => name.Place)
            .Where(alike => alike.Count() == 2)
            .Select(alike => alike.OrderBy(place => places.Rows[place].Length).ToList())
            .Select(two => (Rare: two[0], Common: two[1]))
            .Distinct()
            .Where(pair => MayBeOne(places.Rows[pair.Rare], places.Rows[pair.Common]))
            .ToList();
        if (pairs.Count > 0)
        {
            var listing = Phrase.List(pairs, pair =>
                $"{Phrase.Quote(places.Names[pair.Rare])} ({table.LinesOf(places.Rows[pair.Rare].Take(1))}) and "
                + $"{Phrase.Quote(places.Names[pair.Common])}"
            );
            context.Warn(
                table.Name,
                $"kept apart, though their names nearly match: {listing}. If two are one place, "
                    + "--rename OLD=NEW joins them."
            );
        }
    }
}
