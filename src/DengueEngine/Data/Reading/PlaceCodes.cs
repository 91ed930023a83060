namespace DengueEngine.Data.Reading;

/// <summary>What the official code in a location's name says.</summary>
internal static class PlaceCodes
{
    private const int ShortestCode = 5;

    /// <summary>IBGE's codes of Brazil's states, with which those of their municipalities start.</summary>
    private static readonly Dictionary<string, string> States = (
        "11RO 12AC 13AM 14RR 15PA 16AP 17TO 21MA 22PI 23CE 24RN 25PB 26PE 27AL 28SE 29BA "
        + "31MG 32ES 33RJ 35SP 41PR 42SC 43RS 50MS 51MT 52GO 53DF"
    )
        .Split(' ')
        .ToDictionary(state => state[..2], state => state[2..]);

    public static IEnumerable<string> StateNames => States.Values;

    /// <summary>The two parts of a label such as "355030 SAO PAULO"; null for any other.</summary>
    public static (string Code, string Name)? Split(string label) =>
        label.Split(' ', 2) is [{ Length: >= ShortestCode } code, [not '(', ..] name] && code.All(char.IsAsciiDigit)
            ? (code, name)
            : null;

    /// <summary>
    /// Each municipality's state, if nearly all go by IBGE's codes of six or seven digits; else none.
    /// </summary>
    public static Dictionary<string, string> BrazilianStates(IReadOnlyList<string> towns)
    {
        var coded = towns
            .Select(town => (Town: town, Code: Split(town)?.Code ?? town))
            .Where(town =>
                town.Code.Length is 6 or 7 && town.Code.All(char.IsAsciiDigit) && States.ContainsKey(town.Code[..2])
            )
            .ToDictionary(town => town.Town, town => States[town.Code[..2]]);
        return coded.Count >= 0.9 * towns.Count ? coded : [];
    }
}
