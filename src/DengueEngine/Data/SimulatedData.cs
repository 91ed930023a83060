using NetTopologySuite.Geometries;

namespace DengueEngine.Data;

/// <summary>The example data that the engine makes itself. They are the same in every run, whatever its seed.</summary>
internal static class SimulatedData
{
    public const string Name = "simulated";
    public const string Source = "simulated data";
    private const string LateName = "simulated-late";
    private const long Seed = 2007;

    /// <summary>The weeks of the data with late reports. They end as an epidemic is taking off.</summary>
    private const int LateWeeks = 545;

    /// <summary>What each simulated data set holds, by its name.</summary>
    public static IReadOnlyDictionary<string, string> Extents { get; } =
        new OrderedDictionary<string, string>
        {
            [Name] =
                "11 districts, 730 weeks from 2007-01-06, with shapes; "
                + "rain, temperature, humidity, Niño 1+2 and 4, ozone, omega",
            [LateName] = $"The first {LateWeeks} weeks of {Name}, with each case reported some weeks late",
        };

    /// <summary>One of the data sets in <see cref="Extents"/>.</summary>
    public static DataSet Make(string name)
    {
        var random = new RandomStream(Seed);
        var panel = Epidemic.simulate(random);
        var vintages = name == LateName ? LateReports.simulate(panel.Slice(0, LateWeeks), random.Derive(name)) : null;
        return new(name, vintages?.AsOf(vintages.Latest, panel) ?? panel, Source)
        {
            IsSimulated = true,
            LazyShapes = new(Shapes),
            Vintages = vintages,
        };
    }

    /// <summary>Whether a file's panel has the simulated districts alone, so that it keeps its label.</summary>
    public static bool Made(Panel panel) =>
        panel.Locations.All(name => name.StartsWith(Island.NamePrefix, StringComparison.Ordinal));

    private static Dictionary<string, Geometry> Shapes() =>
        Island
            .names.Index()
            .ToDictionary(
                district => district.Item,
                Geometry (district) =>
                    new Polygon(
                        new LinearRing([
                            .. Island.outline(district.Index).Select(point => new Coordinate(point.Item1, point.Item2)),
                        ])
                    )
            );
}
