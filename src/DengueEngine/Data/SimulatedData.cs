using NetTopologySuite.Geometries;

namespace DengueEngine.Data;

/// <summary>The example data that the engine makes itself. They are the same in every run, whatever its seed.</summary>
internal static class SimulatedData
{
    public const string Name = "simulated";
    public const string Source = "simulated data";
    public const string Extent =
        "11 districts, 730 weeks from 2007-01-06, with shapes; rain, temperature, humidity, Niño 1+2 and 4, ozone, omega";
    private const long Seed = 2007;

    public static DataSet Make() =>
        new(Name, Epidemic.simulate(new RandomStream(Seed)), Source) { IsSimulated = true, LazyShapes = new(Shapes) };

    /// <summary>Whether a panel read from a file has the simulated districts alone, so that it keeps its label.</summary>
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
