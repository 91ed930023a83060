using DengueEngine.Data.Reading;
using DengueEngine.Data.Text;
using NetTopologySuite.Geometries;

namespace DengueEngine.Data;

/// <summary>A checked panel, with where it came from.</summary>
public sealed class DataSet
{
    internal DataSet(string name, Panel panel, string source)
    {
        Name = name;
        Panel = panel;
        Source = source;
    }

    /// <summary>The catalogue name, or the file's name without its ending.</summary>
    public string Name { get; }

    /// <summary>The counts, population, covariates and neighbours.</summary>
    public Panel Panel { get; }

    /// <summary>The short credit that figures and tables carry. For simulated data it is "simulated data".</summary>
    public string Source { get; }

    /// <summary>Whether the engine made these data up.</summary>
    public bool IsSimulated { get; internal init; }

    /// <summary>What the user should know about how the data were read.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// The counts as known at each date, where the data have snapshots or report dates; else null. They are matched to
    /// <see cref="Panel"/>, which holds the latest, by name and date, and may reach beyond it.
    /// </summary>
    public Vintages? Vintages { get; internal init; }

    /// <summary>The region or state of each location for which the data name one, by the location's name.</summary>
    internal IReadOnlyDictionary<string, string> Parents { get; init; } = new Dictionary<string, string>();

    /// <summary>Names in words, for readers, of the locations that go by a code.</summary>
    internal Lazy<Dictionary<string, string>> Labels { get; init; } = new(() => []);

    /// <summary>
    /// Outlines in degrees of longitude and latitude, by the panel's location names; empty without a map.
    /// </summary>
    internal IReadOnlyDictionary<string, Geometry> Shapes
    {
        get => LazyShapes.Value;
        init => LazyShapes = new(value);
    }

    /// <summary>The outlines, which most runs never need and so never decode.</summary>
    internal Lazy<IReadOnlyDictionary<string, Geometry>> LazyShapes { get; init; } = NoShapes;

    internal static Lazy<IReadOnlyDictionary<string, Geometry>> NoShapes { get; } =
        new(() => new Dictionary<string, Geometry>());

    /// <summary>
    /// Covariates for the periods after the panel's last, where weather files reach that far. It has no counts.
    /// </summary>
    internal Panel? Outlook { get; init; }

    /// <summary>Covariates from before the first period, by location and date, for a study's lags.</summary>
    internal Panel? Earlier { get; init; }

    /// <summary>Whether the user chose the periods, so that a study must not narrow them to its paper's.</summary>
    internal bool IsCutByUser { get; private init; }

    /// <summary>How the files were understood, a sentence each: what was taken for what.</summary>
    internal IReadOnlyList<string> Reading { get; init; } = [];

    /// <summary>The columns that gave the counts, times and places; null for a data set that goes by a name.</summary>
    internal string? Basis { get; init; }

    /// <summary>What was understood, in one line.</summary>
    internal string Summary
    {
        get
        {
            var cases = Enumerable.Range(0, Panel.Locations.Count).Sum(place => Subtotals.Sum(Panel.Cases(place)));
            return $"{Name}: {Phrase.Cases(cases)} in {Phrase.Count(Panel.Locations.Count, "location")} and "
                + $"{Phrase.Count(Panel.Periods, Panel.Calendar.Unit)}, {Dates.iso(Panel.Calendar.First)} to "
                + $"{Dates.iso(Panel.Last)}"
                + (Vintages is null ? "" : $", as known on {Dates.iso(Vintages.Latest)}")
                + $"; {Basis ?? Source}.";
        }
    }

    /// <summary>The SHA-256 of each file that the data were read from, by file name.</summary>
    internal IReadOnlyDictionary<string, string> Inputs { get; init; } = new Dictionary<string, string>();

    /// <summary>The same source with another panel, such as a cut of this one.</summary>
    internal DataSet With(Panel panel) => With(panel, Earlier, IsCutByUser);

    internal DataSet With(Panel panel, Panel? earlier, bool isCutByUser) =>
        new(Name, panel, Source)
        {
            IsSimulated = IsSimulated,
            Warnings = Warnings,
            LazyShapes = LazyShapes,
            Outlook = Outlook,
            Earlier = earlier,
            IsCutByUser = isCutByUser,
            Vintages = Vintages?.Select(panel.Locations),
            Parents = Parents,
            Labels = Labels,
            Reading = Reading,
            Basis = Basis,
            Inputs = Inputs,
        };

    /// <summary>The named locations alone, in the given order.</summary>
    /// <exception cref="InputException">A name is not among the locations.</exception>
    public DataSet Select(IEnumerable<string> locations) =>
        With(
            Panel.Select([
                .. locations
                    .Distinct()
                    .Select(name =>
                        Panel.IndexOf(name) is >= 0 and var index
                            ? index
                            : throw Spelling.Unknown("location", name, Panel.Locations)
                    ),
            ])
        );

    /// <summary>The location with the most cases, for work on one series.</summary>
    internal DataSet Busiest() =>
        With(
            Panel.Select([
                Enumerable
                    .Range(0, Panel.Locations.Count)
                    .MaxBy(location => Sample.present(Panel.Cases(location)).Sum()),
            ])
        );

    /// <summary>The given number of periods, from the one that holds the date.</summary>
    /// <exception cref="InputException">The periods reach beyond the data.</exception>
    public DataSet Slice(DateOnly first, int periods) => With(Panel.Slice(Panel.Calendar.IndexOf(first), periods));
}
