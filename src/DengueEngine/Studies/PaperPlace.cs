using DengueEngine.Data;
using DengueEngine.Data.Text;

namespace DengueEngine.Studies;

/// <summary>The place that a paper studied, and how to find its series in a file.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Spellings">Its names as <see cref="Words.Key"/> gives them, the most exact first.</param>
/// <param name="Districts">The spellings of each of its districts.</param>
internal sealed record PaperPlace(string Name, string[] Spellings, string[][] Districts)
{
    public static readonly PaperPlace Penang = new(
        "Penang",
        ["penang", "pulaupinang", "ppinang"],
        [
            ["timurlaut", "northeast", "dtl"],
            ["baratdaya", "southwest", "dbd"],
            ["peraiutara", "praiutara", "northseberang", "spu"],
            ["peraitengah", "praitengah", "centralseberang", "spt"],
            ["peraiselatan", "praiselatan", "southseberang", "sps"],
        ]
    );

    public static readonly PaperPlace Selangor = new(
        "Selangor",
        ["selangor"],
        [
            ["gombak"],
            ["ululangat"],
            ["uluselangor"],
            ["klang", "kelang"],
            ["kualalangat"],
            ["kualaselangor"],
            ["petaling"],
            ["sabakbernam"],
            ["sepang"],
        ]
    );

    public static readonly PaperPlace Colombo = new("Colombo", ["colombomunicipal", "colombomc", "cmc", "colombo"], []);

    /// <summary>A spelling of up to so many letters is an abbreviation, which counts only as a whole word.</summary>
    private const int LongestAbbreviation = 3;

    /// <summary>Whether a name holds one of the spellings, whatever its case, accents and punctuation.</summary>
    public static bool Spells(string name, params IEnumerable<string> spellings) =>
        spellings.Any(spelling =>
            spelling.Length > LongestAbbreviation
                ? Words.Key(name).Contains(spelling, StringComparison.Ordinal)
                : Words.Key(name) == spelling || Words.Split(name).Contains(spelling)
        );

    /// <summary>Whether a location is the whole place, and not one of its districts.</summary>
    public bool Is(string location) => Spells(location, Spellings) && !IsDistrict(location);

    public bool HasDistricts(Panel panel) => panel.Locations.Count(IsDistrict) == Districts.Length;

    /// <summary>The location that is the place, or else the one with the most cases.</summary>
    public string Location(DataSet data) => Find(data.Panel) ?? data.Busiest().Panel.Locations[0];

    /// <summary>
    /// The sum of the place's districts where the data give them and not the place; else one location.
    /// </summary>
    public DataSet Series(DataSet data)
    {
        var names = data.Panel.Locations;
        var districts = names.Where(IsDistrict).ToList();

        // A file of no more locations than the place has districts, most of them known, is the place however it spells
        // the rest. Among other locations, every district must be there.
        var parts =
            Find(data.Panel) is not null ? []
            : names.Count <= Districts.Length && 2 * districts.Count > Districts.Length ? names
            : HasDistricts(data.Panel) ? districts
            : [];
        return parts.Count > 1
            ? Sum(data.Select(parts), $"{Name} ({parts.Count} districts)")
            : data.Select([Location(data)]);
    }

    /// <summary>
    /// All locations as one. A count is missing where any location's is, and a covariate is the mean of those known.
    /// </summary>
    public static DataSet Sum(DataSet data, string name)
    {
        var panel = data.Panel;
        double[][] Across(Func<int, double[]> series, Func<double[], double> combine)
        {
            var all = Enumerable.Range(0, panel.Locations.Count).Select(series).ToList();
            return
            [
                [.. Enumerable.Range(0, panel.Periods).Select(t => combine([.. all.Select(one => one[t])]))],
            ];
        }

        var whole = new Panel(panel.Calendar, [name], Across(panel.Cases, Enumerable.Sum));
        whole = panel.HasPopulation ? whole.WithPopulation(Across(panel.Population, Enumerable.Sum)) : whole;
        return data.With(
            panel.Covariates.Aggregate(whole, (sofar, covariate) =>
                sofar.WithCovariate(covariate, Across(place => panel.Covariate(covariate, place), Sample.mean))
            )
        );
    }

    private bool IsDistrict(string location) => Districts.Any(spellings => Spells(location, spellings));

    private string? Find(Panel panel) =>
        Spellings
            .SelectMany(spelling => panel.Locations.Where(name => Spells(name, spelling)).OrderBy(name => name.Length))
            .FirstOrDefault(Is);
}
